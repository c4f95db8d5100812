package equistim.internal.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.EveryEngine;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts far beyond a double. */
class MagnitudeTest {
  @TempDir Path folder;

  @EveryEngine
  void neitherTheEarlyNorTheLateBranchIsLost(String engine) {
    ToyCircuit circuit = ToyCircuit.earlyOrLate();
    Outcome run =
        Cli.run(
                "sample",
                Tools.write(folder.resolve("two.aag"), circuit.aag()),
                "--cycles",
                1025,
                "--traces",
                200,
                "--engine",
                engine,
                "--emit",
                "csv",
                "--json",
                "--out",
                folder)
            .ok();
    assertEquals((1 + 512 * 5) * Math.log10(2), run.log10Count(), 1e-9);
    Csv csv = Csv.read(folder);
    List<Long> branches =
        csv.traces().stream().map(trace -> csv.values(trace, "l1").get(1)).toList();
    assertTrue(ChiSquare.of(Map.of(0L, 1.0, 1L, 1.0), branches).passes());
  }

  @ParameterizedTest
  @ValueSource(strings = {"layers", "squaring"})
  void oneStepMayHaveMoreSuccessorsThanADoubleHolds(String engine) {
    ToyCircuit circuit = new ToyCircuit(1100, 1100);
    Arrays.setAll(circuit.next, circuit::input);
    Outcome run =
        Cli.run(
                "sample",
                Tools.write(folder.resolve("wide.aag"), circuit.aag()),
                "--cycles",
                4,
                "--engine",
                engine,
                "--reduce",
                "off",
                "--emit",
                "none",
                "--json",
                "--out",
                folder)
            .ok();
    assertEquals(4400 * Math.log10(2), run.log10Count(), 1e-9);
  }
}
