package equistim.internal.recover;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.VectorTable;
import equistim.internal.circuit.Aig;

/**
 * Sets of input vectors, as small BDDs in the order of the inputs. They are in Java because drawing
 * makes no native call. A set is a literal over node numbers, and 0 is the empty set.
 */
final class InputSets {
  /** The result of any operation once the allowed steps are used up. */
  static final int TOO_LARGE = -2;

  /** Input, low and high of each node. No low is inverted. */
  private final IntArrayList nodes = IntArrayList.from(Integer.MAX_VALUE, 0, 0);

  /** A node's input and branches, packed into two words; numbered one below the node. */
  private final VectorTable unique = new VectorTable(2 * Long.SIZE);

  private final long[] key = new long[2];
  private final long[] memoKeys;
  private final int[] memoSets;
  private int stepsLeft;

  /** Remembers up to 2^{@code memoBits} conjunctions. */
  InputSets(int memoBits) {
    memoKeys = new long[1 << memoBits];
    memoSets = new int[1 << memoBits];
  }

  int size() {
    return unique.size();
  }

  void allow(int steps) {
    stepsLeft = steps;
  }

  /** The vectors in which an input is 1. */
  int input(int index) {
    return node(index, Aig.FALSE, Aig.TRUE);
  }

  /**
   * Takes and gives any negative number for {@link #TOO_LARGE}, so that inverting it does no harm.
   */
  int and(int a, int b) {
    int low = Math.min(a, b);
    int high = Math.max(a, b);
    if (low < 0) {
      return TOO_LARGE;
    }
    if (low <= Aig.TRUE || (low ^ high) <= 1) {
      return low == Aig.FALSE || (low ^ high) == 1 ? Aig.FALSE : high;
    }
    long pair = (long) low << 32 | high;
    int slot = (int) ((pair * 0x9e3779b97f4a7c15L) >>> 40) & (memoKeys.length - 1);
    if (memoKeys[slot] == pair) {
      return memoSets[slot];
    }
    if (--stepsLeft < 0) {
      return TOO_LARGE;
    }
    int input = Math.min(top(a), top(b));
    int zero = and(branch(a, input, 0), branch(b, input, 0));
    int one = and(branch(a, input, 1), branch(b, input, 1));
    if (zero < 0 || one < 0) {
      return TOO_LARGE;
    }
    memoKeys[slot] = pair;
    memoSets[slot] = node(input, zero, one);
    return memoSets[slot];
  }

  /** Moves one lane of the inputs to the nearest vector of a set. */
  void moveInto(int set, long[] inputs, int lane) {
    for (int rest = set; rest > Aig.TRUE; ) {
      int input = top(rest);
      int value = (int) (inputs[input] >>> lane & 1);
      int next = branch(rest, input, value);
      if (next == Aig.FALSE) {
        inputs[input] ^= 1L << lane;
        next = branch(rest, input, 1 - value);
      }
      rest = next;
    }
  }

  int top(int set) {
    return nodes.buffer[3 * (set >>> 1)];
  }

  int branch(int set, int input, int value) {
    return top(set) == input ? nodes.buffer[3 * (set >>> 1) + 1 + value] ^ (set & 1) : set;
  }

  private int node(int input, int low, int high) {
    if (low == high) {
      return low;
    }
    int inverted = low & 1;
    key[0] = input;
    key[1] = (long) (low ^ inverted) << 32 | (high ^ inverted);
    int number = 1 + unique.intern(key, 0);
    if (3 * number == nodes.size()) {
      nodes.add(input, low ^ inverted);
      nodes.add(high ^ inverted);
    }
    return 2 * number + inverted;
  }
}
