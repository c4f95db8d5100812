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

  /**
   * The first cycle picks a branch. One captures free inputs in the first half of the trace and the
   * other in the second, so midway their futures differ by 2^2555 while each has half the traces.
   */
  @EveryEngine
  void neitherTheEarlyNorTheLateBranchIsLost(String engine) {
    int counter = 10;
    int data = 5;
    ToyCircuit circuit = new ToyCircuit(1 + data, 2 + counter + data);
    int started = circuit.latch(0);
    int late = circuit.latch(1);
    circuit.next[0] = 1;
    circuit.next[1] = circuit.or(late, circuit.and(started ^ 1, circuit.input(0)));
    int carry = started;
    for (int bit = 2; bit < 2 + counter; bit++) {
      circuit.next[bit] = circuit.xor(circuit.latch(bit), carry);
      carry = circuit.and(circuit.latch(bit), carry);
    }
    int choosing = circuit.and(started, circuit.xor(late, circuit.latch(1 + counter)) ^ 1);
    for (int bit = 0; bit < data; bit++) {
      circuit.next[2 + counter + bit] = circuit.and(choosing, circuit.input(1 + bit));
    }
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
    assertEquals((1 + 512 * data) * Math.log10(2), run.log10Count(), 1e-9);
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
