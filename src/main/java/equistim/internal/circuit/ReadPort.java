package equistim.internal.circuit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A read of an array: a tree of multiplexers for each bit, all with the same selects. It visits
 * only the words that some lane addresses, and gives just what the gates would, x's included.
 *
 * @param tree for each branch: its select, and where 0 and 1 lead. That is the place of a branch,
 *     or a word's number inverted. The root is first
 * @param cells the literals of the words, one word after another
 * @param outputs for each bit, the node whose inverse is its tree's output
 */
record ReadPort(int[] tree, int[] cells, int[] outputs) {
  static final int BRANCH_SIZE = 3;

  int[] selects() {
    int[] selects = new int[tree.length / BRANCH_SIZE];
    Arrays.setAll(selects, branch -> tree[BRANCH_SIZE * branch]);
    return selects;
  }

  /** Computes the outputs; with {@code known}, also where they depend on no x. */
  void evaluate(long[] values, long @Nullable [] known) {
    for (int output : outputs) {
      values[output] = -1;
    }
    read(0, -1, values);
    if (known != null) {
      for (int output : outputs) {
        known[output] = -1;
      }
      doubt(0, -1, 0, values, known);
    }
  }

  private void read(int at, long lanes, long[] values) {
    if (at < 0) {
      int word = ~at * outputs.length;
      for (int bit = 0; bit < outputs.length; bit++) {
        values[outputs[bit]] ^= lanes & Aig.lanes(values, cells[word + bit]);
      }
      return;
    }
    long high = lanes & Aig.lanes(values, tree[at]);
    if (high != lanes) {
      read(tree[at + 1], lanes ^ high, values);
    }
    if (high != 0) {
      read(tree[at + 2], high, values);
    }
  }

  /** A lane whose select is an x goes both ways, and stays known only if it finds nothing but 0. */
  private void doubt(int at, long lanes, long unsure, long[] values, long[] known) {
    if (at < 0) {
      int word = ~at * outputs.length;
      for (int bit = 0; bit < outputs.length; bit++) {
        int cell = cells[word + bit];
        known[outputs[bit]] &=
            ~lanes | (known[Aig.node(cell)] & ~(unsure & Aig.lanes(values, cell)));
      }
      return;
    }
    long select = Aig.lanes(values, tree[at]);
    long both = ~known[Aig.node(tree[at])];
    long low = lanes & (both | ~select);
    long high = lanes & (both | select);
    if (low != 0) {
      doubt(tree[at + 1], low, unsure | both, values, known);
    }
    if (high != 0) {
      doubt(tree[at + 2], high, unsure | both, values, known);
    }
  }
}
