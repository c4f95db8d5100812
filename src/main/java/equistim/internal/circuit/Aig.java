package equistim.internal.circuit;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An immutable and-inverter graph. A literal is twice a node's number, plus one if inverted. A node
 * is a leaf or a gate, and a gate comes after both its operands.
 */
public final class Aig implements Serializable {
  public static final int FALSE = 0;
  public static final int TRUE = 1;

  /** An x in the design. It is 0 to every engine, and nothing that depends on it is compared. */
  public static final int UNKNOWN = 2;

  static final int LEAF = -1;
  private final int[] left;
  private final int[] right;

  Aig(int[] left, int[] right) {
    this.left = left;
    this.right = right;
  }

  public static int node(int literal) {
    return literal >>> 1;
  }

  public static int not(int literal) {
    return literal ^ 1;
  }

  public static boolean inverted(int literal) {
    return (literal & 1) != 0;
  }

  public static boolean isConstant(int literal) {
    return literal <= TRUE;
  }

  /** The lanes of a literal, given those of every node. */
  public static long lanes(long[] nodes, int literal) {
    return nodes[literal >>> 1] ^ -(long) (literal & 1);
  }

  /** The literal that stands for this one, given the literal that stands for each node. */
  public static int image(int[] images, int literal) {
    return images[literal >>> 1] ^ (literal & 1);
  }

  public int size() {
    return left.length;
  }

  public boolean isGate(int node) {
    return left[node] != LEAF;
  }

  public int left(int gate) {
    return left[gate];
  }

  public int right(int gate) {
    return right[gate];
  }

  public int gateCount() {
    return (int) IntStream.range(0, size()).filter(this::isGate).count();
  }

  /** By node: how many operands of gates it is. */
  int[] readers() {
    int[] readers = new int[size()];
    for (int n = 0; n < size(); n++) {
      if (isGate(n)) {
        readers[node(left[n])]++;
        readers[node(right[n])]++;
      }
    }
    return readers;
  }

  /** The nodes that the literals read within one cycle, their own included. */
  public BitSet cone(int... literals) {
    BitSet cone = new BitSet(size());
    for (int literal : literals) {
      cone.set(node(literal));
    }
    for (int n = cone.length() - 1; n >= 0; n = cone.previousSetBit(n - 1)) {
      if (isGate(n)) {
        cone.set(node(left[n]));
        cone.set(node(right[n]));
      }
    }
    return cone;
  }

  /** The nodes that read any of the literals within one cycle, their own included. */
  public BitSet fanout(int... literals) {
    BitSet reached = new BitSet(size());
    for (int literal : literals) {
      reached.set(node(literal));
    }
    for (int n = 0; n < size(); n++) {
      if (isGate(n) && (reached.get(node(left[n])) || reached.get(node(right[n])))) {
        reached.set(n);
      }
    }
    return reached;
  }
}
