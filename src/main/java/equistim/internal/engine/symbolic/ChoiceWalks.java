package equistim.internal.engine.symbolic;

import equistim.internal.bits.BitRows;
import equistim.internal.cudd.Diagram;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import java.util.List;

/**
 * Draws one of the {@link Choices} in each cycle, and computes the rest of the next state.
 *
 * @param strides as in {@link Strides}, but a future may also read the state before the step
 * @param width the registers that the diagrams read, of which a trace has the first
 * @param functions for each of the computed registers, its next value
 */
record ChoiceWalks(List<Strides.Stride> strides, int width, int[] computed, List<Diagram> functions)
    implements Sampler {
  @Override
  public Drawer newDrawer(Budget budget) {
    ProductDraw product = new ProductDraw();
    return (streams, traces) -> {
      // Each has the rows of two cycles, which take turns.
      BitRows[] states = BitRows.tables(traces.length, 2, width);
      for (Strides.Stride stride : strides) {
        int to = stride.end() & 1;
        for (int t = 0; t < traces.length; t++) {
          budget.check();
          product.forgetSums();
          product.next(stride.paths(), stride.future(), states[t], 1 - to, to, streams[t]);
          for (int i = 0; i < computed.length && stride.end() > 0; i++) {
            states[t].set(to, computed[i], holds(functions.get(i), states[t], to));
          }
          int words = traces[t].stride();
          System.arraycopy(
              states[t].words(),
              to * states[t].stride(),
              traces[t].words(),
              stride.end() * words,
              words);
        }
      }
    };
  }

  private static boolean holds(Diagram function, BitRows states, int to) {
    int[] nodes = function.nodes();
    int node = function.roots().length == 0 ? Diagram.ZERO : function.roots()[0];
    while (node >= 0) {
      int tag = nodes[node + Diagram.TAG];
      int row = (tag & 1) == Space.TO ? to : 1 - to;
      node = nodes[node + Diagram.LOW + (states.get(row, tag >>> 1) ? 1 : 0)];
    }
    return node != Diagram.ZERO;
  }
}
