package equistim.internal.engine.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.circuit.Problem;
import equistim.internal.engine.Engine;
import equistim.internal.engine.explicit.Explicit;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.ToyCircuit;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The forms of the layers engine that need no reachable states. */
class AllStatesTest {
  static Stream<Engine> forms() {
    return Stream.of(Partitioned::compile, Layers.overInputs());
  }

  @ParameterizedTest
  @MethodSource("forms")
  void countsMatchBruteForceAndWeightedOnesTheExplicitEngine(Engine form) {
    for (int seed = 0; seed < 300; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      int cycles = seed % 3 == 0 ? seed % 5 : 70;
      Problem plain = Toys.problem(circuit, cycles);
      double count = new BruteForce(circuit, cycles).count().doubleValue();
      assertEquals(count, Toys.total(form, plain), count * 1e-12, "seed " + seed);
      if (circuit.latches > 1) {
        Problem weighted = Toys.weighted(plain, seed);
        double total = Toys.total(new Explicit(), weighted);
        assertEquals(total, Toys.total(form, weighted), total * 1e-12, "seed " + seed);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("forms")
  void drawsMatchBruteForce(Engine form) {
    ChiSquare pooled = ChiSquare.NONE;
    for (int seed = 0; seed < 400; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      int cycles = seed % 7;
      BruteForce truth = new BruteForce(circuit, cycles);
      BigInteger count = truth.count();
      if (count.signum() > 0 && count.bitLength() <= 8 && circuit.latches > 0) {
        Engine.Result result = Toys.compile(form, Toys.problem(circuit, cycles));
        ChiSquare test =
            ChiSquare.of(
                truth.traces(),
                Toys.draw(result.sampler(), circuit, cycles, 0, 25 * count.intValue()));
        assertTrue(test.passes(), "seed " + seed + ": " + test);
        pooled = pooled.plus(test);
      }
    }
    assertTrue(pooled.freedom() > 2000 && pooled.passes(), pooled.toString());
  }

  /** The registers that stand for the inputs lie in a word that a trace does not have. */
  @Test
  void aShiftRegisterOfAWholeWordIsDrawnRight() {
    ToyCircuit circuit = new ToyCircuit(2, 64);
    int parity = circuit.xor(circuit.input(0), circuit.input(1));
    Arrays.setAll(circuit.next, l -> l == 0 ? parity : circuit.latch(l - 1));
    Engine.Result result = Toys.compile(Layers.overInputs(), Toys.problem(circuit, 100));
    assertEquals(100, result.total().exponent());
    long[] states = Toys.tables(result.sampler(), circuit, 100, 0, 1)[0].words();
    for (int cycle = 0; cycle < 100; cycle++) {
      assertEquals(states[cycle] << 1, states[cycle + 1] & ~1L);
    }
    assertTrue(Math.abs(Long.bitCount(states[100]) - 32) < 16);
  }

  /** Whether a product of two words ends up with a bit set has no small diagram. */
  @Test
  void theFormOverInputsGivesUpOnALargeLayerWhateverItsAllowance() {
    int width = 14;
    ToyCircuit circuit = new ToyCircuit(1, 2 * width);
    Arrays.setAll(circuit.next, circuit::latch);
    int[] sum = new int[width];
    for (int a = 0; a < width; a++) {
      int carry = 0;
      for (int at = a; at < width; at++) {
        int term = circuit.and(circuit.latch(a), circuit.latch(width + at - a));
        int half = circuit.xor(sum[at], term);
        int out = circuit.or(circuit.and(sum[at], term), circuit.and(half, carry));
        sum[at] = circuit.xor(half, carry);
        carry = out;
      }
    }
    circuit.constraints.add(sum[width - 5]);
    Problem problem = Toys.problem(circuit, 4);
    assertThrows(Effort.Spent.class, () -> Toys.compile(Layers.overInputs(), problem));
  }
}
