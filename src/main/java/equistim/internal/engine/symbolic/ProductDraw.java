package equistim.internal.engine.symbolic;

import equistim.internal.bits.BitRows;
import equistim.internal.cudd.Diagram;
import equistim.internal.numbers.Magnitude;
import equistim.internal.numbers.Rng;
import org.jspecify.annotations.Nullable;

/**
 * Draws a state x in proportion to f(x)·g(x), where each of two diagrams has one copy of the
 * registers fixed and x in the other. The product is never built. One instance serves one thread.
 *
 * <p>It works with means rather than sums. A variable that both diagrams skip changes no mean, so
 * it needs no bookkeeping and keeps the fair bit that it was given at the start.
 */
final class ProductDraw {
  private final Side f = new Side();
  private final Side g = new Side();
  private final PairMemo memo = new PairMemo();
  private @Nullable Cofactors rows;
  private int[] rowRoots = new int[0];

  /**
   * A weight with the arrays whose products with the rows the memo holds, if that is what it holds.
   */
  private @Nullable Diagram summed;

  // The result of mean(), as mantissa · 2^exponent.
  private double mantissa;
  private long exponent;

  /** One diagram, and the state that its fixed copy has. */
  private static final class Side {
    Diagram diagram = Diagram.NOTHING;
    int[] nodes = diagram.nodes();
    int[] roots = diagram.roots();
    long[] words = new long[0];
    int row;
    int freeCopy;

    void bind(Diagram source, int free, BitRows trace, int fixedRow) {
      diagram = source;
      nodes = source.nodes();
      roots = source.roots();
      freeCopy = free;
      words = trace.words();
      row = fixedRow * trace.stride();
    }

    int settle(int reference) {
      return ProductDraw.settle(nodes, reference, freeCopy, words, row);
    }

    int rank(int node) {
      return node < 0 ? Integer.MAX_VALUE : nodes[node + Diagram.RANK];
    }

    int child(int node, int rank, int branch) {
      return rank(node) == rank ? settle(nodes[node + branch]) : node;
    }
  }

  static int tag(int register, int copy) {
    return register << 1 | (copy & 1);
  }

  /**
   * Follows a fixed state, which starts at {@code words[row]}, down to a leaf or a free variable.
   */
  static int settle(int[] nodes, int reference, int freeCopy, long[] words, int row) {
    int node = reference;
    while (node >= 0 && (nodes[node + Diagram.TAG] & 1) != freeCopy) {
      int register = nodes[node + Diagram.TAG] >>> 1;
      node = nodes[node + Diagram.LOW + (int) (words[row + (register >>> 6)] >>> register & 1)];
    }
    return node;
  }

  /** Draws row {@code to} by {@code step(row from, x) · weight(x)}, with x in the TO copy. */
  @SuppressWarnings("ReferenceEquality")
  void next(Diagram step, Diagram weight, BitRows trace, int from, int to, Rng random) {
    if (rows == null || rows.step != step) {
      rows = new Cofactors(step);
      rowRoots = new int[step.roots().length];
      summed = null;
    } else if (rows.isFull()) {
      rows.clear();
      summed = null;
    }
    if (summed == null
        || summed.nodes() != weight.nodes()
        || summed.leaves() != weight.leaves()
        || memo.isFull()) {
      summed = weight;
      memo.clear();
    }
    rows.rowOf(trace, from, rowRoots);
    f.bind(step, Space.TO, trace, from);
    f.nodes = rows.nodes.buffer;
    f.roots = rowRoots;
    g.bind(weight, Space.TO, trace, from);
    draw(trace, to, random);
  }

  /**
   * Sums carry over from one call of {@link #next} to the next, so a weight that reads row from
   * needs this.
   */
  void forgetSums() {
    summed = null;
  }

  /** Draws row {@code middle} by {@code half(row from, x) · half(x, row to)}. */
  void middle(Diagram half, BitRows trace, int from, int middle, int to, Rng random) {
    f.bind(half, Space.TO, trace, from);
    g.bind(half, Space.FROM, trace, to);
    summed = null;
    memo.clear();
    draw(trace, middle, random);
  }

  private void draw(BitRows trace, int row, Rng random) {
    for (int word = 0; word < trace.stride(); word++) {
      trace.words()[row * trace.stride() + word] = random.nextLong();
    }
    int[] bandsOfF = f.roots;
    int[] bandsOfG = g.roots;
    int pair = bandsOfF.length * bandsOfG.length == 1 ? 0 : chooseBands(random);
    int a = f.settle(bandsOfF[pair / bandsOfG.length]);
    int b = g.settle(bandsOfG[pair % bandsOfG.length]);
    while (a >= 0 || b >= 0) {
      int rank = Math.min(f.rank(a), g.rank(b));
      int register =
          (f.rank(a) == rank ? f.nodes[a + Diagram.TAG] : g.nodes[b + Diagram.TAG]) >>> 1;
      int a0 = f.child(a, rank, Diagram.LOW);
      int b0 = g.child(b, rank, Diagram.LOW);
      int a1 = f.child(a, rank, Diagram.HIGH);
      int b1 = g.child(b, rank, Diagram.HIGH);
      boolean bit = isZero(a0, b0) || (!isZero(a1, b1) && chooseHigh(a0, b0, a1, b1, random));
      trace.set(row, register, bit);
      a = bit ? a1 : a0;
      b = bit ? b1 : b0;
    }
    if (isZero(a, b)) {
      throw new IllegalStateException("drew a state of weight 0");
    }
  }

  /** Picks a band of each diagram in proportion to the mass of their product, in one pass. */
  private int chooseBands(Rng random) {
    int[] bandsOfG = g.roots;
    Magnitude total = Magnitude.ZERO;
    int chosen = 0;
    for (int pair = 0; pair < f.roots.length * bandsOfG.length; pair++) {
      int i = pair / bandsOfG.length;
      int j = pair % bandsOfG.length;
      mean(f.settle(f.roots[i]), g.settle(bandsOfG[j]));
      Magnitude mass =
          Magnitude.of(mantissa, exponent + f.diagram.exponents()[i] + g.diagram.exponents()[j]);
      total = total.plus(mass);
      if (!mass.isZero() && random.nextDouble() < mass.over(total)) {
        chosen = pair;
      }
    }
    return chosen;
  }

  private boolean chooseHigh(int a0, int b0, int a1, int b1, Rng random) {
    mean(a0, b0);
    if (mantissa == 0) {
      return true;
    }
    double low = mantissa;
    long lowExponent = exponent;
    mean(a1, b1);
    if (mantissa == 0) {
      return false;
    }
    long top = Math.max(exponent, lowExponent);
    double high = mantissa * Magnitude.power(exponent - top);
    return random.nextDouble() * (high + low * Magnitude.power(lowExponent - top)) < high;
  }

  /**
   * The mean of the product below two settled references, over all values of the free variables.
   */
  private void mean(int first, int second) {
    int a = first;
    int b = second;
    int halvings = 0;
    while (!isZero(a, b)) {
      if (a < 0 && b < 0) {
        result(f.diagram.leaf(a) * g.diagram.leaf(b), -halvings);
        return;
      }
      int rank = Math.min(f.rank(a), g.rank(b));
      int a0 = f.child(a, rank, Diagram.LOW);
      int b0 = g.child(b, rank, Diagram.LOW);
      int a1 = f.child(a, rank, Diagram.HIGH);
      int b1 = g.child(b, rank, Diagram.HIGH);
      if (!isZero(a0, b0) && !isZero(a1, b1)) {
        int slot = memo.find(a, b);
        if (slot >= 0) {
          mantissa = memo.mantissa(slot);
          exponent = memo.exponent(slot);
        } else {
          meanOfBoth(a0, b0, a1, b1);
          memo.put(a, b, mantissa, exponent);
        }
        exponent -= halvings;
        return;
      }
      boolean high = isZero(a0, b0);
      a = high ? a1 : a0;
      b = high ? b1 : b0;
      halvings++;
    }
    mantissa = 0;
  }

  private void meanOfBoth(int a0, int b0, int a1, int b1) {
    mean(a0, b0);
    double low = mantissa;
    long lowExponent = exponent;
    mean(a1, b1);
    if (mantissa == 0) {
      mantissa = low;
      exponent = lowExponent - 1;
    } else if (low == 0) {
      exponent--;
    } else {
      long top = Math.max(exponent, lowExponent);
      result(
          low * Magnitude.power(lowExponent - top) + mantissa * Magnitude.power(exponent - top),
          top - 1);
    }
  }

  private void result(double value, long scale) {
    int shift = Math.getExponent(value);
    mantissa = value * Magnitude.power(-shift);
    exponent = scale + shift;
  }

  private static boolean isZero(int a, int b) {
    return a == Diagram.ZERO || b == Diagram.ZERO;
  }
}
