package equistim.internal.circuit;

import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the paths along which single bits are copied, from inputs through registers, by structure
 * alone. A leaf is taken to be copied to a register if it reaches that register's next value only
 * through an even number of inversions. Where many paths have one shape, they carry a word of data.
 *
 * <p>This is a guess, on which only speed and advice may rest.
 */
public final class DataPaths {
  /** An enable reaches more registers than this, and a comparison reads more bits. */
  private static final int MOST_COPIES = 7;

  private static final int LEAST_WORD = 6;

  private final int[] parents;
  private final BitSet data = new BitSet();

  public DataPaths(Aig aig, int[] inputs, List<Register> registers, Budget budget) {
    parents = IntStream.range(0, aig.size()).toArray();
    int[] leaves =
        IntStream.concat(Arrays.stream(inputs), registers.stream().mapToInt(Register::literal))
            .map(Aig::node)
            .toArray();
    List<int[]> copies = copies(aig, leaves, registers, budget);
    int[] targets = new int[aig.size()];
    copies.forEach(copy -> targets[copy[0]]++);
    // An input that is copied to many registers fills a column of a memory.
    BitSet isInput = aig.cone(inputs);
    copies.stream()
        .filter(copy -> targets[copy[0]] > MOST_COPIES && isInput.get(copy[0]))
        .forEach(copy -> data.set(copy[1]));
    copies.removeIf(copy -> targets[copy[0]] > MOST_COPIES);
    int[] sources = new int[aig.size()];
    copies.forEach(copy -> sources[copy[1]]++);
    copies.stream()
        .filter(copy -> sources[copy[1]] <= MOST_COPIES)
        .forEach(copy -> parents[path(copy[0])] = path(copy[1]));

    long[] shapes = new long[aig.size()];
    for (int leaf = 0; leaf < leaves.length; leaf++) {
      shapes[path(leaves[leaf])] += leaf < inputs.length ? 1L << 32 : 1;
    }
    LongIntHashMap alike = new LongIntHashMap();
    Arrays.stream(shapes)
        .filter(shape -> shape >>> 32 > 0 && (int) shape > 0)
        .forEach(shape -> alike.addTo(shape, 1));
    Arrays.stream(leaves)
        .filter(leaf -> alike.get(shapes[path(leaf)]) >= LEAST_WORD)
        .forEach(data::set);
  }

  /** A node that stands for the path of a leaf. */
  public int path(int leaf) {
    int node = leaf;
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }

  public boolean isData(int leaf) {
    return data.get(leaf);
  }

  /**
   * The nodes of each source among the leaves and of a register that it is copied to, found for 64
   * sources at a time.
   */
  public static List<int[]> copies(Aig aig, int[] leaves, List<Register> registers, Budget budget) {
    List<int[]> copies = new ArrayList<>();
    for (int first = 0; first < leaves.length; first += Long.SIZE) {
      budget.check();
      // By literal: the sources that reach it through an even number of inversions.
      long[] even = new long[2 * aig.size()];
      for (int lane = 0; lane < Long.SIZE && first + lane < leaves.length; lane++) {
        even[2 * leaves[first + lane]] = 1L << lane;
      }
      for (int n = 0; n < aig.size(); n++) {
        if (aig.isGate(n)) {
          even[2 * n] = even[aig.left(n)] | even[aig.right(n)];
          even[2 * n + 1] = even[Aig.not(aig.left(n))] | even[Aig.not(aig.right(n))];
        }
      }
      for (Register register : registers) {
        for (long lanes = even[register.next()] & ~even[Aig.not(register.next())];
            lanes != 0;
            lanes &= lanes - 1) {
          int source = leaves[first + Long.numberOfTrailingZeros(lanes)];
          if (source != Aig.node(register.literal())) {
            copies.add(new int[] {source, Aig.node(register.literal())});
          }
        }
      }
    }
    return copies;
  }
}
