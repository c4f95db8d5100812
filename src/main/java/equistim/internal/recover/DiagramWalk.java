package equistim.internal.recover;

import static equistim.internal.recover.InputDiagram.ALWAYS;
import static equistim.internal.recover.InputDiagram.NEVER;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes 64 lanes through an {@link InputDiagram} at once. A pass upwards finds in which lanes each
 * node can still be satisfied, and a pass downwards sets the inputs. Solutions are counted only for
 * a lane that has a real choice, so a held payload costs a few operations a bit for all lanes
 * together. One instance serves one thread.
 */
final class DiagramWalk {
  private final InputDiagram diagram;
  private final int[] stateful;

  /** By node: the lanes in which it has a solution. */
  private final long[] possible;

  /** By node: the lanes that have come down to it. */
  private final long[] arrived;

  // By node and lane: the weighted share of all vectors that satisfy it, as mantissa and exponent.
  // A node that does not depend on the state has one share for all lanes, and keeps it.
  private final double[][] mantissas;
  private final int[][] exponents;
  private final long[] counted;

  /** By node that does not depend on the state: the chance of a 1, or 0 until that is known. */
  private final double[] steadyChances;

  private long[] state = {};

  DiagramWalk(InputDiagram diagram) {
    this.diagram = diagram;
    stateful = IntStream.range(0, diagram.size()).filter(n -> diagram.stateful[n]).toArray();
    possible = new long[diagram.size()];
    Arrays.fill(possible, ALWAYS, possible.length, -1);
    arrived = new long[diagram.size()];
    mantissas = new double[diagram.size()][0];
    exponents = new int[diagram.size()][0];
    counted = new long[diagram.size()];
    steadyChances = new double[diagram.size()];
    mantissas[ALWAYS] = new double[] {1};
    exponents[ALWAYS] = new int[] {0};
    counted[ALWAYS] = 1;
  }

  /** Takes the lanes of the circuit's nodes, and returns those in which there is a solution. */
  long enter(long[] nodes) {
    state = nodes;
    for (int n : stateful) {
      long zero = possible[diagram.low[n]];
      long one = possible[diagram.high[n]];
      int test = diagram.tests[n];
      possible[n] = test >= 0 ? zero | one : zero ^ ((zero ^ one) & Aig.lanes(nodes, ~test));
      counted[n] = 0;
    }
    long all = -1;
    for (int root : diagram.roots) {
      all &= possible[root];
    }
    return all;
  }

  /**
   * Moves the inputs to a solution, in lanes that have one.
   *
   * @param streams with these, fair inputs become a draw from the solutions; without, each input in
   *     turn keeps its value if it can
   */
  void descend(Rng @Nullable [] streams, long[] inputs, long lanes) {
    for (int root : diagram.roots) {
      arrived[root] |= lanes;
    }
    for (int n = arrived.length - 1; n > ALWAYS; n--) {
      long here = arrived[n];
      if (here == 0) {
        continue;
      }
      arrived[n] = 0;
      if (diagram.factors[n] > 0) {
        continue;
      }
      int test = diagram.tests[n];
      long ones;
      if (test < 0) {
        ones = Aig.lanes(state, ~test);
      } else {
        long zero = possible[diagram.low[n]];
        long one = possible[diagram.high[n]];
        ones = (inputs[test] | ~zero) & one;
        if (streams != null && steadyChances[n] != 0.5) {
          for (long rest = here & zero & one; rest != 0; rest &= rest - 1) {
            int lane = Long.numberOfTrailingZeros(rest);
            double chance = steadyChances[n] > 0 ? steadyChances[n] : chanceOfOne(n, lane);
            steadyChances[n] = diagram.stateful[n] ? 0 : chance;
            if (chance != 0.5) {
              ones = streams[lane].nextDouble() < chance ? ones | 1L << lane : ones & ~(1L << lane);
            }
          }
        }
        inputs[test] ^= (inputs[test] ^ ones) & here;
      }
      arrived[diagram.low[n]] |= here & ~ones;
      arrived[diagram.high[n]] |= here & ones;
    }
  }

  private double chanceOfOne(int node, int lane) {
    int low = diagram.low[node];
    int high = diagram.high[node];
    int zero = count(low, lane);
    int one = count(high, lane);
    double odds = mantissas[low][zero] / mantissas[high][one];
    return 1 / (1 + Math.scalb(odds, exponents[low][zero] - exponents[high][one]));
  }

  /** Finds the share of a node that is possible in a lane, and returns where it is kept. */
  private int count(int node, int lane) {
    int slot = diagram.stateful[node] ? lane : 0;
    if ((counted[node] >>> slot & 1) != 0) {
      return slot;
    }
    int test = diagram.tests[node];
    double factor = diagram.factors[node];
    double sum = 0;
    int exponent = 0;
    for (int value = 0; value < 2; value++) {
      int child = value == 0 ? diagram.low[node] : diagram.high[node];
      boolean open = test >= 0 || (Aig.lanes(state, ~test) >>> lane & 1) == value;
      if (open && child != NEVER && (possible[child] >>> lane & 1) != 0) {
        int at = count(child, lane);
        double term =
            mantissas[child][at] * (test < 0 ? 1 : factor == 0 ? 0.5 : value == 0 ? 1 : factor);
        int scale = exponents[child][at];
        int larger = sum == 0 ? scale : Math.max(scale, exponent);
        sum = Math.scalb(sum, exponent - larger) + Math.scalb(term, scale - larger);
        exponent = larger;
      }
    }
    if (mantissas[node].length == 0) {
      mantissas[node] = new double[diagram.stateful[node] ? Lanes.COUNT : 1];
      exponents[node] = new int[mantissas[node].length];
    }
    int shift = Math.getExponent(sum);
    mantissas[node][slot] = Math.scalb(sum, -shift);
    exponents[node][slot] = exponent + shift;
    counted[node] |= 1L << slot;
    return slot;
  }
}
