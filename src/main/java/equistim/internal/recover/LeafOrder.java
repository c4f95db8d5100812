package equistim.internal.recover;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Orders of the leaves of an assumption. */
final class LeafOrder {
  private LeafOrder() {}

  /**
   * An order of the leaves' nodes that keeps a diagram small. A walk takes the shallower operand
   * first, which puts a valid bit above its payload. A new leaf goes right after the last one met,
   * so that a bus which two goals read is interleaved with the partners of both.
   */
  static int[] interleaved(Aig aig, int[] goals) {
    int[] depths = new int[aig.size()];
    for (int n = 0; n < aig.size(); n++) {
      if (aig.isGate(n)) {
        depths[n] = 1 + Math.max(depths[Aig.node(aig.left(n))], depths[Aig.node(aig.right(n))]);
      }
    }
    // A linked list, which starts and ends at the constant's node.
    int[] after = new int[aig.size()];
    BitSet placed = new BitSet();
    int[] walkedBy = new int[aig.size()];
    for (int g = 0; g < goals.length; g++) {
      int last = 0;
      IntArrayList work = IntArrayList.from(Aig.node(goals[g]));
      while (!work.isEmpty()) {
        int node = work.removeLast();
        if (walkedBy[node] == g + 1 || node <= Aig.node(Aig.UNKNOWN)) {
          continue;
        }
        walkedBy[node] = g + 1;
        if (aig.isGate(node)) {
          int left = Aig.node(aig.left(node));
          int right = Aig.node(aig.right(node));
          boolean leftFirst = depths[left] <= depths[right];
          work.add(leftFirst ? right : left, leftFirst ? left : right);
        } else {
          if (!placed.get(node)) {
            placed.set(node);
            after[node] = after[last];
            after[last] = node;
          }
          last = node;
        }
      }
    }
    return IntStream.iterate(after[0], node -> node != 0, node -> after[node]).toArray();
  }

  /**
   * The numbers of a cone's inputs, with those last that look like functions of the others. First
   * come the inputs that are read in one polarity, as a valid bit is. The others follow by how many
   * gates of both polarities they feed: many for a data bit, and few for a check bit.
   */
  static int[] checkBitsLast(InputCone cone) {
    Aig aig = cone.aig();
    BitSet read = new BitSet();
    Arrays.stream(cone.goals()).forEach(read::set);
    for (int l = read.length() - 1; l >= 0; l = read.previousSetBit(l - 1)) {
      if (aig.isGate(Aig.node(l))) {
        read.set(aig.left(Aig.node(l)) ^ (l & 1));
        read.set(aig.right(Aig.node(l)) ^ (l & 1));
      }
    }
    BitSet both = new BitSet();
    IntStream.range(0, aig.size())
        .filter(n -> read.get(2 * n) && read.get(2 * n + 1))
        .forEach(both::set);
    int[] fed = new int[cone.inputs().length];
    for (int i = 0; i < fed.length; i++) {
      BitSet fanout = aig.fanout(cone.inputLeaf(i));
      fanout.and(both);
      fed[i] = fanout.isEmpty() ? Integer.MAX_VALUE : fanout.cardinality();
    }
    return IntStream.range(0, fed.length)
        .boxed()
        .sorted(Comparator.comparingInt(i -> -fed[i]))
        .mapToInt(i -> cone.inputs()[i])
        .toArray();
  }
}
