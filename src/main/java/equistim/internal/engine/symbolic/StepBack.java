package equistim.internal.engine.symbolic;

import com.carrotsearch.hppc.LongLongHashMap;
import equistim.internal.cudd.Diagram;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import org.jspecify.annotations.Nullable;

/**
 * Computes Σ T(s,s')·W(s') without building the product. As in {@link ProductDraw} it takes means,
 * so a variable that both diagrams skip needs no care. It takes about a third of the time that CUDD
 * does to multiply and then sum, and rounds the same sums.
 */
final class StepBack {
  private static final long NONE = -1;
  private static final int ROOM_FOR_EACH_PAIR = 16;

  private final Effort effort;
  private final Budget budget;
  private final LongLongHashMap means = new LongLongHashMap();
  private ScaledDiagrams results;
  private Diagram step = Diagram.NOTHING;
  private Diagram future = Diagram.NOTHING;

  StepBack(Effort effort, Budget budget) {
    this.effort = effort;
    this.budget = budget;
    results = new ScaledDiagrams(effort, budget);
  }

  /**
   * The sum over so many variables of the {@link Space#TO} copy, among which are all that the two
   * read. Null unless both, and the sum, have one band.
   */
  @Nullable Diagram sum(Diagram paths, Diagram later, int variables) {
    if (paths.roots().length != 1 || later.roots().length != 1) {
      return null;
    }
    step = paths;
    future = later;
    // Small steps must not pay for clearing what a large one has left.
    if (means.keys.length > ROOM_FOR_EACH_PAIR * (means.size() + 64L)) {
      means.release();
      results = new ScaledDiagrams(effort, budget);
    }
    results.clear();
    means.clear();
    return results.export(
        mean(step.roots()[0], future.roots()[0]),
        step.exponents()[0] + future.exponents()[0] + variables);
  }

  private long mean(int a, int b) {
    if (a == Diagram.ZERO || b == Diagram.ZERO) {
      return ScaledDiagrams.ZERO;
    }
    if (a < 0 && b < 0) {
      return results.constant(step.leaf(a) * future.leaf(b));
    }
    long key = (long) a << 32 | (b & 0xffffffffL);
    long mean = means.getOrDefault(key, NONE);
    if (mean == NONE) {
      results.step();
      int place = Math.min(place(step, a), place(future, b));
      int tag =
          place(step, a) == place ? step.nodes()[a + Diagram.TAG] : future.nodes()[b + Diagram.TAG];
      long low = mean(child(step, a, place, Diagram.LOW), child(future, b, place, Diagram.LOW));
      long high = mean(child(step, a, place, Diagram.HIGH), child(future, b, place, Diagram.HIGH));
      mean =
          (place & 1) == Space.TO
              ? ScaledDiagrams.scaled(results.sum(low, high), -1)
              : results.branch(place >> 1, tag, low, high);
      means.put(key, mean);
    }
    return mean;
  }

  /** A register's two copies have one rank, and the {@link Space#FROM} copy comes first. */
  private static int place(Diagram diagram, int node) {
    return node < 0
        ? Integer.MAX_VALUE
        : diagram.nodes()[node + Diagram.RANK] << 1 | (diagram.nodes()[node + Diagram.TAG] & 1);
  }

  private static int child(Diagram diagram, int node, int place, int branch) {
    return place(diagram, node) == place ? diagram.nodes()[node + branch] : node;
  }
}
