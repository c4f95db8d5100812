package equistim.internal.circuit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KernelTest {
  @Test
  void compiledGatesEqualInterpretedOnesInEveryNode() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      // The largest has node numbers beyond 16 bits.
      Aig aig = circuit(random, seed == 0 ? 70_000 : seed == 1 ? 0 : random.nextInt(1500));
      BitSet nodes = new BitSet();
      for (int n = 0; n < aig.size(); n++) {
        nodes.set(n, seed % 2 == 0 || random.nextInt(4) > 0);
      }
      Gates gates = new Gates(aig, nodes);
      assertTrue(IntStream.range(0, aig.size()).noneMatch(n -> gates.hides(2 * n)));
      assertCompiledAsInterpreted(gates, aig, random, seed);
    }
  }

  @Test
  void aKernelThatStoresLessStillGivesEveryResult() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Aig aig = circuit(random, seed == 0 ? 70_000 : random.nextInt(1500));
      int[] results = random.ints(1 + random.nextInt(60), 0, 2 * aig.size()).toArray();
      BitSet kept = new BitSet();
      Arrays.stream(results).forEach(result -> kept.set(Aig.node(result)));
      Gates gates =
          Gates.keeping(aig, aig.cone(results).stream().filter(aig::isGate).toArray(), kept);
      assertCompiledAsInterpreted(gates, aig, random, seed);
      assertTrue(Arrays.stream(results).noneMatch(gates::hides));
    }
  }

  @Test
  void nothingChangesWhenTheKernelTakesOver() {
    Random random = new Random(1);
    Aig aig = circuit(random, 40);
    Gates gates = new Gates(aig, aig.fanout(Aig.UNKNOWN, 4, 6, 8));
    for (int round = 0; round < Gates.COMPILED_AFTER + 100; round++) {
      long[][] expected = {words(random, aig), words(random, aig), words(random, aig)};
      long[][] found = {expected[0].clone(), expected[1].clone(), expected[2].clone()};
      gates.interpret(expected[0]);
      gates.interpret(expected[1], expected[2]);
      gates.evaluate(found[0]);
      gates.evaluate(found[1], found[2]);
      assertArrayEquals(expected, found);
    }
  }

  /** Half of the operands are near their gate, and half are anywhere. */
  private static void assertCompiledAsInterpreted(Gates gates, Aig aig, Random random, int seed) {
    for (boolean tracks : new boolean[] {false, true}) {
      long[][] expected = {words(random, aig), words(random, aig)};
      long[][] found = {expected[0].clone(), expected[1].clone()};
      if (tracks) {
        gates.interpret(expected[0], expected[1]);
      } else {
        gates.interpret(expected[0]);
      }
      gates.compile(tracks).evaluate(found[0], found[1]);
      for (int n = 0; n < aig.size(); n++) {
        if (!gates.hides(2 * n)) {
          assertEquals(expected[0][n], found[0][n], "seed " + seed);
          assertEquals(expected[1][n], found[1][n], "seed " + seed);
        }
      }
    }
  }

  private static Aig circuit(Random random, int gates) {
    AigBuilder builder = new AigBuilder("the test");
    for (int i = 0; i < 12; i++) {
      builder.leaf();
    }
    for (int i = 0; i < gates; i++) {
      int literals = 2 * builder.size();
      builder.and(literals - 1 - random.nextInt(20), random.nextInt(literals));
    }
    return builder.build();
  }

  private static long[] words(Random random, Aig aig) {
    return random.longs(aig.size()).toArray();
  }
}
