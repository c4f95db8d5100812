package equistim.internal.engine.symbolic;

import equistim.internal.bits.BitRows;
import equistim.internal.cudd.Diagram;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.io.Serializable;
import java.util.List;

/**
 * Draws a trace in strides. Each stride picks the state at its end, given the one at its start; one
 * of 2^i cycles is then filled in by halving. Both symbolic engines compile to this.
 *
 * @param strides the first has no length, and picks the initial state
 * @param levels for each i, the total weight of the paths of 2^i steps between two states
 */
record Strides(List<Stride> strides, List<Diagram> levels) implements Sampler {
  /**
   * Ends at a cycle.
   *
   * @param paths the weight of getting from the state at the start to the one at the end
   * @param future the weight of all ways to go on from the state at the end
   */
  record Stride(int end, Diagram paths, Diagram future) implements Serializable {}

  /** Within a stride, traces share what has been summed. */
  @Override
  public boolean prefersLargeBatches() {
    return levels.isEmpty();
  }

  @Override
  public Drawer newDrawer(Budget budget) {
    ProductDraw product = new ProductDraw();
    return (streams, traces) -> {
      int start = 0;

      for (Stride stride : strides) {
        for (int t = 0; t < traces.length; t++) {
          budget.check();
          product.next(stride.paths, stride.future, traces[t], start, stride.end, streams[t]);
          halve(product, traces[t], start, stride.end, streams[t], budget);
        }
        start = stride.end;
      }
    };
  }

  private void halve(
      ProductDraw product, BitRows trace, int from, int to, Rng random, Budget budget) {
    if (to - from > 1) {
      budget.check();
      int middle = (from + to) >>> 1;
      product.middle(
          levels.get(Integer.numberOfTrailingZeros(middle - from)),
          trace,
          from,
          middle,
          to,
          random);
      halve(product, trace, from, middle, random, budget);
      halve(product, trace, middle, to, random, budget);
    }
  }
}
