package equistim.internal.engine.symbolic;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.BitVectors;
import equistim.internal.cudd.Diagram;
import equistim.internal.engine.Sampler;
import equistim.internal.engine.explicit.Chain;
import equistim.internal.engine.explicit.Futures;
import equistim.internal.engine.explicit.Layer;
import equistim.internal.limits.Budget;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Draws a trace of a {@link Lumped} problem. Each step picks a class by its futures, and then one
 * of the state's successors in that class, each as likely as another.
 *
 * @param sets the states of each class, in diagrams that share their arrays
 */
record ClassWalks(Futures futures, Diagram initial, Diagram step, List<Diagram> sets)
    implements Sampler {
  /** Splits a function that numbers classes from 1 into the set of each. */
  static List<Diagram> sets(Diagram numbers, int classes) {
    int[] source = numbers.nodes();
    IntArrayList nodes = new IntArrayList();
    // By node: for each class below it, the reference to the set that leads there.
    IntIntHashMap[] below = new IntIntHashMap[source.length / Diagram.NODE_SIZE];
    for (int node = 0; node < source.length; node += Diagram.NODE_SIZE) {
      IntIntHashMap low = setsAt(source[node + Diagram.LOW], numbers, below);
      IntIntHashMap high = setsAt(source[node + Diagram.HIGH], numbers, below);
      IntIntHashMap own = new IntIntHashMap();
      for (IntIntHashMap side : List.of(low, high)) {
        for (int c : side.keys().toArray()) {
          int zero = low.getOrDefault(c, Diagram.ZERO);
          int one = high.getOrDefault(c, Diagram.ZERO);
          if (own.putIfAbsent(c, zero == one ? zero : nodes.size()) && zero != one) {
            nodes.add(source[node + Diagram.RANK], source[node + Diagram.TAG], zero, one);
          }
        }
      }
      below[node / Diagram.NODE_SIZE] = own;
    }
    IntIntHashMap roots = setsAt(numbers.roots()[0], numbers, below);
    int[] shared = nodes.toArray();
    double[] leaves = {1};
    Diagram[] sets = new Diagram[classes];
    Arrays.setAll(sets, c -> new Diagram(shared, leaves, new int[] {roots.get(c)}, new long[1]));
    return List.of(sets);
  }

  private static IntIntHashMap setsAt(int reference, Diagram numbers, IntIntHashMap[] below) {
    if (reference >= 0) {
      return below[reference / Diagram.NODE_SIZE];
    }
    IntIntHashMap leaf = new IntIntHashMap();
    if (reference != Diagram.ZERO) {
      leaf.put((int) numbers.leaf(reference) - 1, Diagram.FIRST_LEAF);
    }
    return leaf;
  }

  @Override
  public boolean prefersLargeBatches() {
    return futures.interval() > 1;
  }

  @Override
  public Drawer newDrawer(Budget budget) {
    Chain chain = futures.chain();
    IntFunction<Layer> layers = futures.reader(budget);
    ProductDraw first = new ProductDraw();
    ProductDraw later = new ProductDraw();
    return (streams, traces) -> {
      int[] at = BitVectors.filled(chain.classes() - 1, traces.length);
      for (int cycle = 0; cycle <= futures.cycles(); cycle++) {
        Layer layer = layers.apply(cycle);
        for (int t = 0; t < traces.length; t++) {
          at[t] = chain.targets()[chain.pickEdge(at[t], layer, streams[t])];
          if (cycle == 0) {
            first.next(initial, sets.get(at[t]), traces[t], 0, 0, streams[t]);
          } else {
            later.next(step, sets.get(at[t]), traces[t], cycle - 1, cycle, streams[t]);
          }
        }
      }
    };
  }
}
