package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.limits.Limits;
import java.util.Arrays;
import java.util.BitSet;

/** Builds an {@link Aig}, folding constants and sharing equal gates. */
public final class AigBuilder {
  private final IntArrayList left = new IntArrayList();
  private final IntArrayList right = new IntArrayList();
  private final LongIntHashMap gates = new LongIntHashMap();
  private final String place;

  /** Starts an empty graph; {@code place} is blamed if it grows beyond the limit. */
  public AigBuilder(String place) {
    this.place = place;
    append(Aig.LEAF, Aig.LEAF); // FALSE
    append(Aig.LEAF, Aig.LEAF); // UNKNOWN
  }

  /** Continues a graph, whose literals stay valid. */
  public AigBuilder(String place, Aig start) {
    this.place = place;
    for (int n = 0; n < start.size(); n++) {
      int literal = append(start.left(n), start.right(n));
      if (start.isGate(n)) {
        gates.put(key(start.left(n), start.right(n)), literal);
      }
    }
  }

  /** Refuses, before the work is begun, logic that takes about this many gates. */
  public void expect(long gateCount) {
    Limits.GATES.check(gateCount, place);
  }

  /** The two operands of a literal's node; none if it is a leaf. */
  public int[] operands(int literal) {
    int node = Aig.node(literal);
    return left.get(node) == Aig.LEAF ? new int[0] : new int[] {left.get(node), right.get(node)};
  }

  public int size() {
    return left.size();
  }

  public boolean isGate(int node) {
    return left.get(node) != Aig.LEAF;
  }

  public int left(int gate) {
    return left.get(gate);
  }

  public int right(int gate) {
    return right.get(gate);
  }

  /** An x that is a node of its own, so that a message can say where it came from. */
  public int unknown() {
    return append(Aig.UNKNOWN, Aig.UNKNOWN);
  }

  public int leaf() {
    return append(Aig.LEAF, Aig.LEAF);
  }

  public int and(int a, int b) {
    int low = Math.min(a, b);
    int high = Math.max(a, b);
    // Two x's are not each other's complement.
    if (low == Aig.FALSE || (low == Aig.not(high) && low != Aig.UNKNOWN)) {
      return Aig.FALSE;
    }
    if (low == Aig.TRUE || low == high) {
      return high;
    }
    int slot = gates.indexOf(key(low, high));
    if (gates.indexExists(slot)) {
      return gates.indexGet(slot);
    }
    int literal = append(low, high);
    gates.indexInsert(slot, key(low, high), literal);
    return literal;
  }

  public int or(int a, int b) {
    return Aig.not(and(Aig.not(a), Aig.not(b)));
  }

  public int xor(int a, int b) {
    return or(and(a, Aig.not(b)), and(Aig.not(a), b));
  }

  public int mux(int select, int then, int otherwise) {
    return then == otherwise ? then : or(and(select, then), and(Aig.not(select), otherwise));
  }

  public int all(int... literals) {
    return Arrays.stream(literals).reduce(Aig.TRUE, this::and);
  }

  public int any(int... literals) {
    return Arrays.stream(literals).reduce(Aig.FALSE, this::or);
  }

  public int parity(int... literals) {
    return Arrays.stream(literals).reduce(Aig.FALSE, this::xor);
  }

  /**
   * Rebuilds the gates among some nodes of another graph. {@code images} has the leaves, and gets
   * the gates.
   */
  public void copy(Aig source, BitSet nodes, int[] images) {
    for (int n = nodes.nextSetBit(0); n >= 0; n = nodes.nextSetBit(n + 1)) {
      if (source.isGate(n)) {
        images[n] = and(Aig.image(images, source.left(n)), Aig.image(images, source.right(n)));
      }
    }
  }

  public Aig build() {
    return new Aig(left.toArray(), right.toArray());
  }

  private int append(int a, int b) {
    Limits.GATES.check(left.size(), place);
    left.add(a);
    right.add(b);
    return 2 * (left.size() - 1);
  }

  private static long key(int low, int high) {
    return (long) low << 32 | high;
  }
}
