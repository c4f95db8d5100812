package equistim.internal.cudd;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A {@link WideAdd} in Java arrays, which any number of threads may read with no native call.
 *
 * <p>A reference is {@link #ZERO}, or below that the leaf {@code -2 - reference}, or else the
 * offset in {@code nodes} of four numbers: the variable's rank, its tag, and the references for its
 * values 0 and 1. The function is the sum over the bands of {@code roots[i] · 2^exponents[i]}.
 */
public record Diagram(int[] nodes, double[] leaves, int[] roots, long[] exponents)
    implements Serializable {
  public static final int ZERO = -1;
  public static final int FIRST_LEAF = -2;
  public static final int RANK = 0;
  public static final int TAG = 1;
  public static final int LOW = 2;
  public static final int HIGH = 3;
  public static final int NODE_SIZE = 4;
  private static final int OVERHEAD_BYTES = 128;

  /** The function that is 0 everywhere. */
  public static final Diagram NOTHING =
      new Diagram(new int[0], new double[0], new int[0], new long[0]);

  /** Copies a function; each variable v is given {@code ranks[v]} and {@code tags[v]}. */
  public static Diagram copyOf(WideAdd function, int[] ranks, int[] tags) {
    Copier copier = new Copier(ranks, tags);
    int[] roots = Arrays.stream(function.roots()).mapToInt(copier::copy).toArray();
    long[] exponents = function.bands().stream().mapToLong(WideAdd.Band::exponent).toArray();
    return new Diagram(copier.nodes.toArray(), copier.leaves.toArray(), roots, exponents);
  }

  /** The function that this is a copy of, in a manager that has a variable for each tag. */
  public WideAdd restore(Manager dd, IntUnaryOperator variables) {
    Map<Integer, Add> made = new HashMap<>();
    return compose(
        dd,
        tag -> made.computeIfAbsent(tag, t -> dd.variable(variables.applyAsInt(t)).toAdd()),
        () -> {});
  }

  /**
   * The function with each tag's variable replaced by a function that is 0 or 1. It takes an
   * operation for each node, after which the caller may give up.
   */
  public WideAdd compose(Manager dd, IntFunction<Add> images, Runnable eachNode) {
    try (Manager.Scope scope = dd.scope()) {
      // A node comes after both its children.
      Add[] built = new Add[nodes.length / NODE_SIZE];
      IntFunction<Add> add =
          reference ->
              reference >= 0
                  ? built[reference / NODE_SIZE]
                  : dd.constant(reference == ZERO ? 0 : leaf(reference));
      for (int node = 0; node < nodes.length; node += NODE_SIZE) {
        built[node / NODE_SIZE] =
            images
                .apply(nodes[node + TAG])
                .select(add.apply(nodes[node + HIGH]), add.apply(nodes[node + LOW]));
        eachNode.run();
      }
      IntSummaryStatistics powers =
          Arrays.stream(leaves)
              .filter(leaf -> leaf > 0)
              .mapToInt(Math::getExponent)
              .summaryStatistics();
      return scope.export(
          new WideAdd(
              IntStream.range(0, roots.length)
                  .mapToObj(
                      band ->
                          new WideAdd.Band(
                              add.apply(roots[band]),
                              exponents[band],
                              powers.getMin(),
                              powers.getMax() + 1))
                  .toList()));
    }
  }

  /** About what this copy takes in memory. */
  public long bytes() {
    return OVERHEAD_BYTES
        + (long) Integer.BYTES * nodes.length
        + (long) Double.BYTES * leaves.length;
  }

  public double leaf(int reference) {
    return leaves[-2 - reference];
  }

  private static final class Copier {
    final LongIntHashMap copies = new LongIntHashMap();
    final IntArrayList nodes = new IntArrayList();
    final DoubleArrayList leaves = new DoubleArrayList();
    final int[] ranks;
    final int[] tags;

    Copier(int[] ranks, int[] tags) {
      this.ranks = ranks;
      this.tags = tags;
    }

    int copy(long node) {
      int reference = copies.getOrDefault(node, Integer.MIN_VALUE);
      if (reference != Integer.MIN_VALUE) {
        return reference;
      }
      int variable = Cudd.Cudd_NodeReadIndex(node);
      if (Integer.compareUnsigned(variable, ranks.length) < 0) {
        int low = copy(Cudd.Cudd_E(node));
        int high = copy(Cudd.Cudd_T(node));
        reference = nodes.size();
        nodes.add(ranks[variable], tags[variable], low, high);
      } else {
        double value = Cudd.Cudd_V(node);
        reference = value == 0 ? ZERO : -2 - leaves.size();
        if (value != 0) {
          leaves.add(value);
        }
      }
      copies.put(node, reference);
      return reference;
    }
  }
}
