package equistim.internal.engine.explicit;

import equistim.internal.numbers.Rng;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The graph of classes, and the recurrence on it. Class c has the edges from {@code starts[c]} up
 * to {@code starts[c + 1]}; each leads to a class, and stands for {@code counts} successor states.
 *
 * <p>The layer of cycle k has, for each class, the weight of entering one of its states times the
 * total weight of all ways to go on from there.
 *
 * @param weights the weight of entering each class; null if all are 1
 */
public record Chain(int[] starts, int[] targets, int[] counts, @Nullable Layer weights)
    implements Serializable {
  public int classes() {
    return starts.length - 1;
  }

  /** Computes the layer of the cycle before; in cycle 0 no weight applies. */
  public void stepBack(Layer later, Layer earlier, boolean weighted) {
    double[] values = later.values();
    int[] scales = later.scales();
    for (int c = 0; c < starts.length - 1; c++) {
      double sum = 0;
      int scale = Layer.NONE;
      for (int e = starts[c]; e < starts[c + 1]; e++) {
        int target = targets[e];
        double term = counts[e] * values[target];
        int own = scales[target];
        if (own == scale) {
          sum += term;
        } else if (own > scale) {
          sum = sum * Layer.lowered(own - scale) + term;
          scale = own;
        } else {
          sum += term * Layer.lowered(scale - own);
        }
      }
      if (weighted && weights != null) {
        earlier.set(c, sum * weights.values()[c], scale + weights.scales()[c]);
      } else {
        earlier.set(c, sum, scale);
      }
    }
  }

  /**
   * Picks a successor of a state of class c in proportion to its number in the layer. Returns its
   * place among the state's successors, when these are sorted by class.
   */
  public int pick(int c, Layer layer, Rng random) {
    int chosen = pickEdge(c, layer, random);
    int before = 0;
    for (int e = starts[c]; e < chosen; e++) {
      before += counts[e];
    }
    return before + random.nextInt(counts[chosen]);
  }

  /** Picks an edge of class c in proportion to what its successors have in the layer. */
  public int pickEdge(int c, Layer layer, Rng random) {
    int from = starts[c];
    int to = starts[c + 1];
    int chosen = from;
    if (to - from > 1) {
      int scale = Layer.NONE;
      for (int e = from; e < to; e++) {
        scale = Math.max(scale, layer.scales()[targets[e]]);
      }
      double total = 0;
      for (int e = from; e < to; e++) {
        total += mass(e, layer, scale);
      }
      // The same sum again reaches the same total, which is above the point.
      double point = random.nextDouble() * total;
      for (double sum = mass(chosen, layer, scale);
          sum <= point;
          sum += mass(chosen, layer, scale)) {
        chosen++;
      }
    }
    return chosen;
  }

  private double mass(int edge, Layer layer, int scale) {
    return counts[edge]
        * layer.values()[targets[edge]]
        * Layer.lowered(scale - layer.scales()[targets[edge]]);
  }
}
