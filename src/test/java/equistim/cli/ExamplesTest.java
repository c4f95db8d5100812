package equistim.cli;

import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each example's own command, replayed on its own RTL. */
class ExamplesTest {
  @ParameterizedTest
  @CsvSource({"fifo, fifo.sv", "arbiter, arbiter.sv", "bus, apb_timer.sv", "cache, cache.sv"})
  void replaysInBothSimulators(String example, String source, @TempDir Path folder) {
    Tools.slang();
    Path home = Tools.ROOT.resolve("examples").resolve(example);
    Tools.run(folder, home.resolve("run"), "--out", folder).ok();
    for (HdlSimulator simulator : HdlSimulator.values()) {
      simulator.simulate(folder, home.resolve(source), "tb.sv").ok().says("EQUISTIM PASS 100");
    }
  }
}
