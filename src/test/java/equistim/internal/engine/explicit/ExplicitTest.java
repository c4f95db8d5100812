package equistim.internal.engine.explicit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.constrain.Constrained;
import equistim.internal.engine.Engine;
import equistim.internal.engine.Sampler;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import equistim.internal.numbers.Rng;
import equistim.internal.read.Netlists;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplicitTest {
  @TempDir Path folder;

  @Test
  void recomputedLayersGiveTheVerySameTraces() {
    Budget budget = Budget.unlimited();
    for (int seed = 0; seed < 120; seed++) {
      Path file =
          Tools.write(
              folder.resolve("toy.aag"), ToyCircuit.random(new Random(Rng.mix(seed))).aag());
      Constrained constrained =
          Constrained.of(
              Netlists.read(file, Io.read(file), budget, warning -> {}), List.of(), null);
      Problem problem =
          constrained.problem(constrained.registers(), constrained.items(), seed % 41);
      assertEquals(
          draws(new Explicit(), problem),
          draws(new Explicit(0, Long.MAX_VALUE), problem),
          "seed " + seed);
    }
  }

  @Test
  void settledLayersGiveTheCountAndTheTracesOfTheFullPass() {
    Budget budget = Budget.unlimited();
    int settled = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(Rng.mix(seed));
      Path file = Tools.write(folder.resolve("toy.aag"), ToyCircuit.random(random).aag());
      Constrained constrained =
          Constrained.of(
              Netlists.read(file, Io.read(file), budget, warning -> {}), List.of(), null);
      Problem plain =
          constrained.problem(constrained.registers(), constrained.items(), 3000 + seed);
      int bit = plain.registers().isEmpty() ? Aig.TRUE : plain.registerLiterals()[0];
      Problem problem =
          new Problem(
              plain.aig(),
              plain.inputs(),
              plain.registers(),
              plain.initial(),
              plain.assumption(),
              seed % 3 == 0 ? bit : plain.target(),
              seed % 2 == 0 ? List.of(new Problem.Weight(bit, 0.3)) : List.of(),
              plain.cycles(),
              plain.observed(),
              plain.biases());
      Engine.Result full = sample(new Explicit(), problem);
      Engine.Result brief = sample(new Explicit(100_000, 0), problem);
      assertEquals(full.total().isZero(), brief.total().isZero(), "seed " + seed);
      if (brief.sampler() instanceof Walks walks) {
        settled += walks.futures().interval() == 1 ? 1 : 0;
        assertEquals(
            1,
            brief.total().over(full.total()),
            problem.cycles() * Settled.TOLERANCE,
            "seed " + seed);
        assertEquals(draws(new Explicit(), problem), draws(new Explicit(100_000, 0), problem));
      }
    }
    assertTrue(settled >= 50, settled + " settled");
  }

  /** Class 0 has 2^50 + k futures, which grow by less than the tolerance. */
  @Test
  void aCountThatADoubleHoldsIsNeverExtrapolated() {
    Chain chain =
        new Chain(new int[] {0, 2, 3, 4}, new int[] {0, 1, 1, 0}, new int[] {1, 1, 1, 1}, null);
    Layer last = new Layer(3);
    last.set(0, Magnitude.of(1, 50));
    last.set(1, Magnitude.ONE);
    assertNull(Settled.find(chain, last, 1000, 100, Budget.unlimited()));
    last.set(0, Magnitude.of(1, 60));
    assertNotNull(Settled.find(chain, last, 1000, 100, Budget.unlimited()));
  }

  /**
   * Forty inputs are far too many to try: an OR yields to splitting, and a parity only to Sat4j.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itDoesNotStopAtTwentyInputs(boolean parity) {
    ToyCircuit circuit = new ToyCircuit(40, 3);
    IntBinaryOperator gate = parity ? circuit::xor : circuit::or;
    circuit.next[0] = IntStream.range(0, 39).map(circuit::input).reduce(0, gate);
    circuit.next[1] =
        circuit.and(circuit.latch(0), IntStream.range(1, 40).map(circuit::input).reduce(0, gate));
    circuit.next[2] = circuit.and(circuit.next[0], circuit.latch(1) ^ 1);
    List<Object> job =
        List.of(
            "count",
            Tools.write(folder.resolve("wide.aag"), circuit.aag()),
            "--cycles",
            12,
            "--reduce",
            "off",
            "--json");
    assertEquals(
        Cli.run(job, "--engine", "layers").ok().count(),
        Cli.run(job, "--engine", "explicit").ok().count());
  }

  @Test
  void autoWorksWhereCuddCannotLoad() {
    Outcome run =
        Tools.run(
            folder,
            Map.of("EQUISTIM_CUDD", "/nowhere/libcudd.so"),
            Tools.LAUNCHER,
            "sample",
            Tools.PAPER,
            "--cycles",
            4,
            "--json");
    assertEquals("7", run.ok().count());
  }

  private static Engine.Result sample(Explicit engine, Problem problem) {
    return engine.compile(problem, Engine.Goal.SAMPLE, Effort.unlimited(), Budget.unlimited());
  }

  private static List<String> draws(Explicit engine, Problem problem) {
    Sampler sampler = sample(engine, problem).sampler();
    BitRows[] traces =
        BitRows.tables(sampler == null ? 0 : 5, problem.cycles() + 1, problem.registers().size());
    if (sampler != null) {
      sampler
          .newDrawer(Budget.unlimited())
          .draw(IntStream.range(0, 5).mapToObj(t -> new Rng(1, t, 1)).toArray(Rng[]::new), traces);
    }
    return Arrays.stream(traces).map(trace -> Arrays.toString(trace.words())).toList();
  }
}
