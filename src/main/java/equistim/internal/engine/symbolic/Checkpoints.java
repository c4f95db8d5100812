package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Draws a long trace from the layers of only some cycles. A batch computes those between again as
 * it passes, in a manager of its own. Every batch makes the same calls there, so a trace does not
 * depend on which batch it is in.
 *
 * @param kept the first has no length, and picks the initial state; the step of each other is one
 *     cycle's
 * @param order the registers in the order that suited the count
 * @param reachable the states that each cycle can have
 */
record Checkpoints(List<Strides.Stride> kept, int[] order, Periodic<Diagram> reachable)
    implements Sampler {
  @Override
  public boolean prefersLargeBatches() {
    return true;
  }

  @Override
  public Drawer newDrawer(Budget budget) {
    ProductDraw product = new ProductDraw();
    return (streams, traces) -> {
      try (Space space = Space.ofRegisters(order, budget)) {
        WideAdd step = space.restore(kept.get(1).paths());
        Periodic<Bdd> sets = reachable.map(set -> space.restore(set).positive());
        int start = 0;
        for (Strides.Stride mark : kept) {
          for (Strides.Stride stride :
              mark.end() - start > 1 ? between(start, mark, space, step, sets) : List.of(mark)) {
            for (int t = 0; t < traces.length; t++) {
              budget.check();
              product.next(
                  stride.paths(), stride.future(), traces[t], start, stride.end(), streams[t]);
            }
            start = stride.end();
          }
        }
      }
    };
  }

  /** A stride for each cycle after {@code start}, up to the end of {@code mark}. */
  private static List<Strides.Stride> between(
      int start, Strides.Stride mark, Space space, WideAdd step, Periodic<Bdd> sets) {
    Deque<Strides.Stride> strides = new ArrayDeque<>(List.of(mark));
    try (Manager.Scope scope = space.dd.scope()) {
      WideAdd future = space.restore(mark.future());
      for (int cycle = mark.end() - 1; cycle > start; cycle--) {
        future = BackwardPass.earlier(space, step, future, sets.at(cycle));
        scope.keepOnly(future);
        strides.addFirst(new Strides.Stride(cycle, space.exportOnce(step), space.export(future)));
      }
    }
    return List.copyOf(strides);
  }
}
