package equistim.internal.engine.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Problem;
import equistim.internal.engine.Engine;
import equistim.internal.engine.explicit.Explicit;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.ToyCircuit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The layers engine, where it does not compute a diagram for every cycle. */
class LumpedTest {
  private static final Layers EAGER = new Layers(Long.MAX_VALUE, Integer.MAX_VALUE, 0);
  private static final int CYCLES = 40;
  private static final int SHOWN = 4;

  @Test
  void countsMatchBruteForceAndWeightedOnesTheExplicitEngine() {
    int lumped = 0;
    for (int seed = 0; seed < 400; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      Problem plain = Toys.problem(circuit, CYCLES);
      Engine.Result result = Toys.compile(EAGER, plain);
      lumped += result.sampler() instanceof ClassWalks ? 1 : 0;
      double count = new BruteForce(circuit, CYCLES).count().doubleValue();
      assertEquals(count, Toys.total(EAGER, plain), count * 1e-13, "seed " + seed);
      if (circuit.latches > 1) {
        Problem weighted = Toys.weighted(plain, seed);
        Engine.Result own = Toys.compile(EAGER, weighted);
        Engine.Result other = Toys.compile(new Explicit(), weighted);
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
      Problem problem = Toys.problem(circuit, CYCLES);
      assertTrue(Partitioned.suits(problem));
      double count = new BruteForce(circuit, CYCLES).count().doubleValue();
      assertEquals(count, Toys.total(new Layers(), problem), count * 1e-12, "seed " + seed);
    }
  }

  /** Each beginning should come up as often as it has ways to go on. */
  @Test
  void theBeginningsOfDrawsMatchBruteForce() {
    ChiSquare pooled = ChiSquare.NONE;
    for (int seed = 0; seed < 300; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      if (circuit.latches == 0
          || !(Toys.compile(EAGER, Toys.problem(circuit, CYCLES)).sampler()
              instanceof ClassWalks sampler)) {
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
}
