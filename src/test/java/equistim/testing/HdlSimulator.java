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
      return verilate(folder, Tools.program("verilator"), arguments);
    }
  };

  /** Builds with the Verilator of bin/install-tools, which has classes, and fewer faults. */
  public static List<String> buildWithNewVerilator(Path folder, Object... arguments) {
    Tools.installed("verilator");
    return verilate(
        folder,
        Tools.ROOT.resolve("bin/verilate").toString(),
        List.of("--quiet", "--timescale", "1ns/1ps", "--output-groups", 2, "-CFLAGS", "-std=c++20"),
        List.of(arguments));
  }

  /** Has slang elaborate files beside the UVM library. It is stricter than the simulators. */
  public static Outcome elaborateWithUvm(Object... arguments) {
    Path uvm = Path.of(Tools.installed("uvm/src"));
    return Tools.python(
        "elaborate.py",
        List.of("--timescale", "1ns/1ps", "-Wnone", "-I", uvm, uvm.resolve("uvm_pkg.sv")),
        List.of(arguments));
  }

  /** With ccache, Verilator's run-time library is compiled once for all tests. */
  public static Map<String, String> compilerCache() {
    return Map.of(
        "OBJCACHE",
        Tools.program("ccache"),
        "CCACHE_DIR",
        Tools.ROOT.resolve(".tools/ccache").toString());
  }

  private static List<String> verilate(Path folder, String program, Object... arguments) {
    Tools.run(
            folder,
            compilerCache(),
            program,
            List.of("--binary", "-j", 2, "-o", "sim", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"),
            List.of(arguments))
        .ok();
    return List.of(folder.resolve("obj_dir/sim").toString());
  }

  /** Compiles in a folder, and returns the command that simulates there. */
  public abstract List<String> build(Path folder, Object... arguments);

  public Outcome simulate(Path folder, Object... arguments) {
    return Tools.run(folder, build(folder, arguments));
  }
}
