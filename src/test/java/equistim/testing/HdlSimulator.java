package equistim.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The real simulators, behind one interface. */
public enum HdlSimulator {
  ICARUS {
    @Override
    public List<String> build(Path folder, Object... arguments) {
      Tools.run(folder, Tools.program("iverilog"), "-g2012", "-o", "sim", List.of(arguments)).ok();
      return List.of(Tools.program("vvp"), "-n", "sim");
    }
  },
  VERILATOR {
    @Override
    public List<String> build(Path folder, Object... arguments) {
      // With ccache, Verilator's run-time library is compiled once for all tests.
      Map<String, String> cache =
          Map.of(
              "OBJCACHE",
              Tools.program("ccache"),
              "CCACHE_DIR",
              Tools.ROOT.resolve(".tools/ccache").toString());
      Tools.run(
              folder,
              cache,
              Tools.program("verilator"),
              "--binary",
              "-j",
              "2",
              "-o",
              "sim",
              "-MAKEFLAGS",
              "OPT_FAST=-O0 OPT_GLOBAL=-O0",
              List.of(arguments))
          .ok();
      return List.of(folder.resolve("obj_dir/sim").toString());
    }
  };

  /** Compiles in a folder, and returns the command that simulates there. */
  public abstract List<String> build(Path folder, Object... arguments);

  public Outcome simulate(Path folder, Object... arguments) {
    return Tools.run(folder, build(folder, arguments));
  }
}
