package equistim.internal.engine.subsets;

import equistim.internal.engine.explicit.Chain;
import equistim.internal.engine.explicit.Layer;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import equistim.internal.numbers.Rng;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * Counts and draws the paths of a subset graph, by the recurrence of the explicit engine. If the
 * numbers of all cycles would take too much memory, only every {@code interval}-th layer is kept.
 *
 * @param hops the first leads from a single node to those of cycle 0, and the last to a single node
 * @param kept for each hop whose number is a multiple of the interval, and last for the last hop,
 *     the layer that it leads to
 */
record Paths(List<Hop> hops, int interval, List<Layer> kept, Magnitude total)
    implements Serializable {
  private static final int BYTES_PER_NODE = Double.BYTES + Integer.BYTES;

  /** The edges between two cycles, with a label on each. */
  record Hop(Chain chain, int[] labels) implements Serializable {}

  /** Is told each edge of a drawn path. */
  interface Visitor {
    void visit(int path, int hop, int label, int node);
  }

  /** Counts; with no bytes for layers, it keeps none and cannot draw. */
  static Paths of(List<Hop> hops, long bytes, Effort effort, Budget budget) {
    budget.progress().enter("count");
    effort.spend(hops.stream().mapToLong(hop -> hop.labels.length + hop.chain.classes()).sum() / 5);
    long nodes = hops.stream().mapToLong(hop -> hop.chain.classes() + 8).sum();
    int interval = nodes * BYTES_PER_NODE <= bytes ? 1 : (int) Math.ceil(Math.sqrt(hops.size()));
    List<Layer> kept = new ArrayList<>();
    Layer layer = new Layer(1);
    layer.set(0, Magnitude.ONE);
    for (int hop = hops.size() - 1; hop >= 0; hop--) {
      budget.check();
      budget.progress().step(hops.size() - hop, hops.size());
      if (bytes > 0 && (hop % interval == 0 || hop == hops.size() - 1)) {
        kept.add(layer);
      }
      layer = before(hops, hop, layer);
    }
    Collections.reverse(kept);
    return new Paths(hops, interval, kept, layer.get(0));
  }

  /** Hop h leaves cycle h - 1, and weights apply from cycle 1 on. */
  private static Layer before(List<Hop> hops, int hop, Layer later) {
    Chain chain = hops.get(hop).chain;
    Layer earlier = new Layer(chain.classes());
    chain.stepBack(later, earlier, hop > 1);
    return earlier;
  }

  /** Draws a path from each stream. */
  void draw(Rng[] streams, Visitor visitor, Budget budget) {
    int[] at = new int[streams.length];
    Deque<Layer> ahead = new ArrayDeque<>();
    for (int hop = 0, next = 0; hop < hops.size(); hop++) {
      budget.check();
      if (ahead.isEmpty()) {
        ahead.push(kept.get(next));
        for (int h = Math.min(next++ * interval, hops.size() - 1); h > hop; h--) {
          ahead.push(before(hops, h, ahead.element()));
        }
      }
      Layer layer = ahead.pop();
      Chain chain = hops.get(hop).chain;
      for (int path = 0; path < at.length; path++) {
        int edge = chain.starts()[at[path]] + chain.pick(at[path], layer, streams[path]);
        at[path] = chain.targets()[edge];
        visitor.visit(path, hop, hops.get(hop).labels[edge], at[path]);
      }
    }
  }
}
