package equistim.internal.recover;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Recorder;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.internal.read.Netlists;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
  @TempDir Path folder;

  @Test
  void bothMethodsGiveTheSameInputs() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(Rng.mix(seed));
      ToyCircuit circuit = new ToyCircuit(4 + random.nextInt(9), 6);
      circuit.addRandomGates(random, 60);
      Arrays.setAll(
          circuit.next, l -> circuit.xor(circuit.anyLiteral(random), circuit.anyLiteral(random)));
      Path file = Tools.write(folder.resolve("toy.aag"), circuit.aag());
      assertEquals(
          csv(file, "--traces", 70, "--recover", "sat"),
          csv(file, "--traces", 70, "--recover", "auto"),
          "seed " + seed);
      assertEquals(70, new BruteForce(circuit, 8).replayed(Csv.read(folder)).size());
    }
  }

  /** Parity defeats propagation, so these transitions fall through to Sat4j. */
  @Test
  void hardTransitionsAreRecoveredToo() {
    ToyCircuit circuit = new ToyCircuit(12, 10);
    Random random = new Random(1);
    Arrays.setAll(
        circuit.next,
        l ->
            IntStream.range(0, 12)
                .filter(i -> i == 11 || random.nextBoolean())
                .map(circuit::input)
                .reduce(0, circuit::xor));
    Path file = Tools.write(folder.resolve("parity.aag"), circuit.aag());
    assertEquals(
        csv(file, "--traces", 20, "--recover", "sat"),
        csv(file, "--traces", 20, "--recover", "auto"));
    assertEquals(20, new BruteForce(circuit, 8).replayed(Csv.read(folder)).size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"sat", "auto"})
  void openInputsAreFair(String method) {
    Path file =
        Tools.write(
            folder.resolve("open.bench"),
            "INPUT(a)\nINPUT(b)\nINPUT(unused)\nq = DFF(d)\nd = XOR(a, b)\n");
    csv(file, "--traces", 500, "--recover", method);
    Csv csv = Csv.read(folder);
    for (int cycle : new int[] {0, 4, 8}) {
      List<Long> vectors =
          csv.traces().stream()
              .map(trace -> trace.get(cycle))
              .map(row -> row[2] + 2 * row[3] + 4 * row[4])
              .toList();
      assertTrue(
          ChiSquare.of(
                  LongStream.range(0, 8).boxed().collect(Collectors.toMap(v -> v, v -> 1.0)),
                  vectors)
              .passes());
    }
  }

  @ParameterizedTest
  @EnumSource(Recovery.Method.class)
  void aTraceThatTheCircuitCannotFollowIsABug(Recovery.Method method) {
    Budget budget = Budget.unlimited();
    Circuit circuit = Netlists.read(Tools.PAPER, Io.read(Tools.PAPER), budget, warning -> {});
    Constrained constrained = Constrained.of(circuit, List.of(), null);
    Recovery recovery =
        new Recovery(
            constrained.problem(constrained.registers(), List.of(), 1),
            new int[] {0, 1},
            method,
            new Recorder.Probes(circuit.inputs(), false));
    BitRows zeroToTwo = new BitRows(2, 2);
    zeroToTwo.set(1, 1, true);
    Recovery.Worker worker = recovery.new Worker(budget);
    List<BitRows[]> parts = Collections.singletonList(new BitRows[] {zeroToTwo});
    Rng[] streams = {new Rng(1, 0, 0)};
    assertTrue(
        assertThrows(IllegalStateException.class, () -> worker.recover(parts, streams))
            .getMessage()
            .contains("cycle 0"));
  }

  private String csv(Path file, Object... options) {
    Cli.run("sample", file, "--cycles", 8, "--emit", "csv", "--out", folder, List.of(options)).ok();
    return Tools.read(folder.resolve("traces.csv"));
  }
}
