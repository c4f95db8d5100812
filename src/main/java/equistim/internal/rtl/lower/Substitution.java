package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Rebuilds gates over other leaves, on demand, in the same graph or in another. */
public final class Substitution {
  private final AigBuilder from;
  private final AigBuilder to;
  private final IntUnaryOperator leaves;

  /** By node: its image plus one, or 0 if it has none yet. */
  private int[] images = new int[64];

  /** {@code leaves} gives the image of a leaf's literal; the constants and the x stay. */
  public Substitution(AigBuilder from, AigBuilder to, IntUnaryOperator leaves) {
    this.from = from;
    this.to = to;
    this.leaves = leaves;
  }

  public int[] of(int[] literals) {
    int[] result = new int[literals.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = of(literals[i]);
    }
    return result;
  }

  @SuppressWarnings("ReferenceEquality")
  public int of(int literal) {
    int node = Aig.node(literal);
    if (node <= Aig.node(Aig.UNKNOWN)) {
      return literal;
    }
    if (node >= images.length) {
      images = Arrays.copyOf(images, Math.max(node + 1, 2 * images.length));
    }
    if (images[node] == 0) {
      int image;
      if (from.isGate(node)) {
        int left = of(from.left(node));
        int right = left == Aig.FALSE ? left : of(from.right(node));
        image =
            from == to && left == from.left(node) && right == from.right(node)
                ? 2 * node
                : to.and(left, right);
      } else {
        image = leaves.applyAsInt(2 * node);
      }
      images[node] = image + 1;
    }
    return (images[node] - 1) ^ (literal & 1);
  }
}
