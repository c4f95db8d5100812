package equistim.testing;

import equistim.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The two ways in which RTL is read. */
public enum FrontEnd {
  SLANG,
  /** The system's Yosys, which has no slang. */
  YOSYS;

  public Outcome run(Object... words) {
    if (this == SLANG) {
      Tools.slang();
      return Cli.run(words);
    }
    return withEnvironment(Map.of("EQUISTIM_YOSYS", Tools.program("yosys")), words);
  }

  /** Runs the classes under test in a process of their own, with no launcher. */
  public static Outcome withEnvironment(Map<String, String> variables, Object... words) {
    return Tools.run(
        Tools.ROOT,
        variables,
        Path.of(System.getProperty("java.home"), "bin", "java"),
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path")),
        "equistim.cli.Main",
        List.of(words));
  }
}
