package equistim.internal.engine.explicit;

import equistim.internal.circuit.Aig;
import java.util.Arrays;

/**
 * The logic that is left once some leaves have values: no constant in it, and no gate that no root
 * reads. Node 0 is false, the leaves follow, and then the gates. It is refilled, not made anew.
 */
final class Residual {
  final int[] roots;

  /** The left and right literal of each node that is a gate. */
  int[] operands = new int[64];

  int leaves;
  int size;
  private int[] images = new int[0];
  private int[] readers = new int[0];
  private int[] numbers = new int[0];

  Residual(int rootCount) {
    roots = new int[rootCount];
  }

  /** The logic of some literals, over these leaves in this order. Any other leaf is 0. */
  static Residual of(Aig aig, int[] leaves, int[] roots) {
    Residual logic = new Residual(roots.length);
    int[] gates = aig.cone(roots).stream().filter(aig::isGate).toArray();
    int[] images = new int[aig.size()];
    logic.leaves = leaves.length;
    logic.size = 1;
    logic.operands = new int[2 * (1 + leaves.length + gates.length)];
    Arrays.stream(leaves).forEach(leaf -> images[Aig.node(leaf)] = 2 * logic.size++);
    for (int gate : gates) {
      logic.operands[2 * logic.size] = Aig.image(images, aig.left(gate));
      logic.operands[2 * logic.size + 1] = Aig.image(images, aig.right(gate));
      images[gate] = 2 * logic.size++;
    }
    Arrays.setAll(logic.roots, i -> Aig.image(images, roots[i]));
    return logic;
  }

  /** Becomes {@code source} with its first {@code count} leaves set to the bits of a state. */
  void fixFirst(Residual source, int count, long[] words, int from) {
    prepare(source);
    for (int leaf = 0; leaf < count; leaf++) {
      images[1 + leaf] = (int) (words[from + (leaf >>> 6)] >>> leaf & 1);
    }
    simplify(source);
  }

  /** Becomes {@code source} with the leaf at a node set to 0 or 1. */
  void fixOne(Residual source, int node, int value) {
    prepare(source);
    images[node] = value;
    simplify(source);
  }

  /** The node of the leaf that most gates read. */
  int busiestLeaf() {
    Arrays.fill(readers, 0, leaves + 1, 0);
    for (int i = 2 * (leaves + 1); i < 2 * size; i++) {
      if (Aig.node(operands[i]) <= leaves) {
        readers[Aig.node(operands[i])]++;
      }
    }
    int best = 1;
    for (int node = 2; node <= leaves; node++) {
      best = readers[node] > readers[best] ? node : best;
    }
    return best;
  }

  private void prepare(Residual source) {
    if (images.length < source.size) {
      images = new int[source.size];
      readers = new int[source.size];
      numbers = new int[source.size];
      operands = new int[2 * source.size];
    }
    for (int node = 0; node <= source.leaves; node++) {
      images[node] = 2 * node;
    }
  }

  /** Folds constants forwards, marks what is read backwards, and numbers that afresh. */
  private void simplify(Residual source) {
    int gates = 0;
    for (int node = source.leaves + 1; node < source.size; node++) {
      int left = Aig.image(images, source.operands[2 * node]);
      int right = Aig.image(images, source.operands[2 * node + 1]);
      int low = Math.min(left, right);
      int high = Math.max(left, right);
      if (low <= Aig.TRUE || (low ^ high) <= 1) {
        images[node] = low == Aig.FALSE || (low ^ high) == 1 ? Aig.FALSE : high;
      } else {
        int own = source.leaves + 1 + gates++;
        operands[2 * own] = low;
        operands[2 * own + 1] = high;
        images[node] = 2 * own;
      }
    }
    int end = source.leaves + 1 + gates;
    Arrays.fill(readers, 0, end, 0);
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Aig.image(images, source.roots[i]);
      readers[Aig.node(roots[i])] = 1;
    }
    for (int node = end - 1; node > source.leaves; node--) {
      readers[Aig.node(operands[2 * node])] |= readers[node];
      readers[Aig.node(operands[2 * node + 1])] |= readers[node];
    }
    size = 1;
    for (int node = 1; node <= source.leaves; node++) {
      numbers[node] = 2 * size;
      size += readers[node];
    }
    leaves = size - 1;
    for (int node = source.leaves + 1; node < end; node++) {
      if (readers[node] != 0) {
        int left = Aig.image(numbers, operands[2 * node]);
        int right = Aig.image(numbers, operands[2 * node + 1]);
        operands[2 * size] = left;
        operands[2 * size + 1] = right;
        numbers[node] = 2 * size++;
      }
    }
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Aig.image(numbers, roots[i]);
    }
  }
}
