package equistim.testing;

import equistim.cli.Cli;
import java.util.List;
import java.util.Map;

/** The two versions of Yosys that RTL is read with. */
public enum YosysVersion {
  SYSTEM,
  PYPI;

  public Outcome run(Object... words) {
    if (this == SYSTEM) {
      Tools.program("yosys");
      return Cli.run(words);
    }
    return Tools.run(
        Tools.ROOT, Map.of("EQUISTIM_YOSYS", Tools.newYosys()), Tools.LAUNCHER, List.of(words));
  }
}
