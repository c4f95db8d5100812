package equistim.internal.engine.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Problem;
import equistim.internal.constrain.Constrained;
import equistim.internal.engine.Engine;
import equistim.internal.engine.explicit.Explicit;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.read.Netlists;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The layers engine, where it does not compute a diagram for every cycle. */
class LumpedTest {
  private static final Layers EAGER = new Layers(Long.MAX_VALUE, Integer.MAX_VALUE, 0);
  private static final int CYCLES = 40;
  private static final int SHOWN = 4;

  @TempDir Path folder;

  @Test
  void countsMatchBruteForceAndWeightedOnesTheExplicitEngine() {
    int lumped = 0;
    for (int seed = 0; seed < 400; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      Problem plain = problem(circuit);
      Engine.Result result = compile(EAGER, plain);
      lumped += result.sampler() instanceof ClassWalks ? 1 : 0;
      double count = new BruteForce(circuit, CYCLES).count().doubleValue();
      assertEquals(count, total(result), count * 1e-13, "seed " + seed);
      if (circuit.latches > 1) {
        int[] bits = plain.registerLiterals();
        Problem weighted =
            new Problem(
                plain.aig(),
                plain.inputs(),
                plain.registers(),
                plain.initial(),
                plain.assumption(),
                bits[0] ^ (seed & 1),
                List.of(new Problem.Weight(bits[1], 0.3), new Problem.Weight(bits[0], 7)),
                CYCLES);
        Engine.Result own = compile(EAGER, weighted);
        Engine.Result other = compile(new Explicit(), weighted);
        assertEquals(other.total().isZero(), own.total().isZero(), "seed " + seed);
        assertTrue(own.total().isZero() || Math.abs(own.total().over(other.total()) - 1) < 1e-13);
      }
    }
    assertTrue(lumped > 150, lumped + " lumped");
  }

  /** With most registers capturing inputs there are no classes, but the layers soon settle. */
  @Test
  void settledLayersOfCapturedInputsKeepTheCount() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(Rng.mix(seed));
      ToyCircuit circuit = new ToyCircuit(4, 6);
      circuit.addRandomGates(random, 12);
      Arrays.setAll(circuit.next, l -> l < 4 ? circuit.input(l) : circuit.anyLiteral(random));
      circuit.constraints.add(circuit.or(circuit.anyLiteral(random), circuit.input(0)));
      Problem problem = problem(circuit);
      assertTrue(Partitioned.suits(problem));
      double count = new BruteForce(circuit, CYCLES).count().doubleValue();
      assertEquals(count, total(compile(new Layers(), problem)), count * 1e-12, "seed " + seed);
    }
  }

  private static double total(Engine.Result result) {
    return Math.scalb(result.total().mantissa(), (int) result.total().exponent());
  }

  /** Each beginning should come up as often as it has ways to go on. */
  @Test
  void theBeginningsOfDrawsMatchBruteForce() {
    ChiSquare pooled = ChiSquare.NONE;
    for (int seed = 0; seed < 300; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      if (circuit.latches == 0
          || !(compile(EAGER, problem(circuit)).sampler() instanceof ClassWalks sampler)) {
        continue;
      }
      Map<Integer, Double> futures = futures(circuit, CYCLES - SHOWN + 1);
      Map<List<Integer>, Double> expected = new HashMap<>();
      new BruteForce(circuit, SHOWN - 1)
          .traces()
          .keySet()
          .forEach(start -> expected.put(start, futures.get(start.get(SHOWN - 1))));
      expected.values().removeIf(ways -> ways == 0);
      double total = expected.values().stream().mapToDouble(ways -> ways).sum();
      if (expected.values().stream().anyMatch(ways -> ways < total / 400)) {
        continue;
      }
      BitRows[] traces = BitRows.tables(3000, CYCLES + 1, circuit.latches);
      sampler.newDrawer(Budget.unlimited()).draw(Rng.streams(seed, 0, traces.length, 1), traces);
      ChiSquare test =
          ChiSquare.of(
              expected,
              Arrays.stream(traces)
                  .map(
                      trace ->
                          Arrays.stream(trace.words(), 0, SHOWN)
                              .mapToObj(word -> (int) word & ((1 << circuit.latches) - 1))
                              .toList())
                  .toList());
      assertTrue(test.passes(), "seed " + seed + ": " + test);
      pooled = pooled.plus(test);
    }
    assertTrue(pooled.freedom() > 500 && pooled.passes(), pooled.toString());
  }

  private static Map<Integer, Double> futures(ToyCircuit circuit, int cycles) {
    Map<Integer, Double> ways = new HashMap<>();
    for (int cycle = -1; cycle < cycles; cycle++) {
      Map<Integer, Double> later = Map.copyOf(ways);
      for (int state : IntStream.range(0, 1 << circuit.latches).toArray()) {
        int[] next =
            IntStream.range(0, 1 << circuit.inputs)
                .map(vector -> circuit.step(state, vector))
                .filter(successor -> successor >= 0)
                .distinct()
                .toArray();
        ways.put(
            state,
            cycle < 0
                ? Math.min(1, next.length)
                : IntStream.of(next).mapToDouble(later::get).sum());
      }
    }
    return ways;
  }

  private Problem problem(ToyCircuit circuit) {
    Path file = Tools.write(folder.resolve("toy.aag"), circuit.aag());
    Constrained constrained =
        Constrained.of(
            Netlists.read(file, Io.read(file), Budget.unlimited(), warning -> {}), List.of(), null);
    return constrained.problem(constrained.registers(), constrained.items(), CYCLES);
  }

  private static Engine.Result compile(Engine engine, Problem problem) {
    return engine.compile(problem, Engine.Goal.SAMPLE, Effort.unlimited(), Budget.unlimited());
  }
}
