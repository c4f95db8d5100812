package equistim.internal.engine.search;

import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.limits.Budget;

/**
 * For each state of a {@link Sketch} in each cycle, an estimate of the weight of the histories that
 * lead from it to the goal. Of the successors that show one value, only the best counts. Immutable.
 */
final class Prospects {
  final Sketch sketch;
  private final LongIntHashMap numbers = new LongIntHashMap();

  /** By cycle and state. Only ratios within a cycle mean anything. */
  private final double[][] ways;

  Prospects(Sketch sketch, int cycles, Budget budget) {
    this.sketch = sketch;
    for (int k = 0; k < sketch.keys().length; k++) {
      numbers.put(sketch.keys()[k], sketch.keyStates()[k]);
    }
    ways = new double[cycles + 1][sketch.states()];
    for (int cycle = cycles; cycle > 0; cycle--) {
      budget.check();
      for (int state = 0; state < sketch.states(); state++) {
        double best = 0;
        int end = sketch.firstEdge()[state + 1];
        for (int e = sketch.firstEdge()[state]; e < end; e++) {
          best =
              Math.max(
                  best,
                  cycle < cycles
                      ? ways[cycle + 1][sketch.successors()[e]]
                      : sketch.accepting()[e] ? 1 : 0);
          if (e + 1 == end || sketch.labels()[e + 1] != sketch.labels()[e]) {
            ways[cycle][state] += best * sketch.factors()[e];
            best = 0;
          }
        }
      }
      normalise(ways[cycle]);
    }
  }

  /** Scales the greatest to 1, and lets none that is positive vanish. */
  static void normalise(double[] counts) {
    double most = 0;
    for (double count : counts) {
      most = Math.max(most, count);
    }
    for (int i = 0; i < counts.length; i++) {
      counts[i] = counts[i] == 0 ? 0 : Math.max(1e-200, counts[i] / most);
    }
  }

  /** The sketch's state for the row at {@code at}, or -1 if it has none. */
  int state(long[] rows, int at) {
    return numbers.getOrDefault(Rows.hash(rows, at, sketch.mask()), -1);
  }

  /** Takes a cycle from 1 on. */
  double of(int state, int cycle) {
    return ways[cycle][state];
  }
}
