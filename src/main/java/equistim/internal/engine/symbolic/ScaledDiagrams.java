package equistim.internal.engine.symbolic;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.cudd.Diagram;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Functions to numbers that are not negative, as diagrams whose edges carry powers of two. Halving
 * one thus costs nothing, and two that differ by such a factor share their nodes.
 *
 * <p>A function is a {@code long}: an exponent above a node's number. One instance serves one
 * thread.
 */
final class ScaledDiagrams {
  static final long ZERO = 0;

  /** The place of a leaf, below that of every variable. */
  private static final int BOTTOM = Integer.MAX_VALUE;

  private static final int WORDS = 3;
  private static final int SUM_WORDS = 3;
  private static final int MOST_SUMS = 1 << 18;
  private static final long STEP_EFFORT = 4;
  private static final int STEPS_AT_ONCE = 1024;

  /** A diagram of one band holds numbers that are at most this many powers of two apart. */
  private static final int MOST_SPAN = 400;

  private final Effort effort;
  private final Budget budget;

  /** For each node: its place and tag, and its two edges. A leaf has its mantissa's bits, and 0. */
  private long[] nodes = new long[WORDS << 10];

  private int size = 1;

  /** A hash table of the nodes' numbers, with 0 for none. */
  private int[] slots = new int[1 << 11];

  /** Two terms and their sum, each where its hash says. A later one may take its place. */
  private long[] sums = new long[SUM_WORDS << 10];

  private int steps;

  ScaledDiagrams(Effort effort, Budget budget) {
    this.effort = effort;
    this.budget = budget;
    nodes[0] = (long) BOTTOM << 32;
  }

  /** Forgets every function, and keeps the space. */
  void clear() {
    size = 1;
    Arrays.fill(slots, 0);
    Arrays.fill(sums, 0);
  }

  static long scaled(long function, int shift) {
    return function == ZERO ? ZERO : function + ((long) shift << 32);
  }

  private static int exponent(long function) {
    return (int) (function >> 32);
  }

  /** A constant above 0. */
  long constant(double value) {
    int exponent = Math.getExponent(value);
    long mantissa = Double.doubleToRawLongBits(Math.scalb(value, -exponent));
    return scaled(intern((long) BOTTOM << 32, mantissa, 0), exponent);
  }

  /** The function that a variable chooses from two that read only variables in later places. */
  long branch(int place, int tag, long low, long high) {
    if (low == high) {
      return low;
    }
    int shift = exponent(low == ZERO ? high : low);
    return scaled(
        intern((long) place << 32 | tag, scaled(low, -shift), scaled(high, -shift)), shift);
  }

  long sum(long f, long g) {
    if (f == ZERO || g == ZERO) {
      return f | g;
    }
    if (f == g) {
      return scaled(f, 1);
    }
    // The larger exponent is taken out, so that the result serves every multiple.
    int shift = exponent(Math.max(f, g));
    long a = scaled(Math.max(f, g), -shift);
    long b = scaled(Math.min(f, g), -shift);
    int at = SUM_WORDS * (hash(a, b, 0) & (sums.length / SUM_WORDS - 1));
    if (sums[at] == a && sums[at + 1] == b) {
      return scaled(sums[at + 2], shift);
    }
    step();
    long top = Math.min(nodes[WORDS * (int) a], nodes[WORDS * (int) b]);
    long sum =
        top >> 32 == BOTTOM
            ? constant(mantissa(a) + Math.scalb(mantissa(b), exponent(b)))
            : branch(
                (int) (top >> 32),
                (int) top,
                sum(child(a, top, 0), child(b, top, 0)),
                sum(child(a, top, 1), child(b, top, 1)));
    at = SUM_WORDS * (hash(a, b, 0) & (sums.length / SUM_WORDS - 1));
    sums[at] = a;
    sums[at + 1] = b;
    sums[at + 2] = sum;
    return scaled(sum, shift);
  }

  /** Books one node's worth of work. */
  void step() {
    if (++steps == STEPS_AT_ONCE) {
      steps = 0;
      budget.check();
      effort.spend(STEP_EFFORT * STEPS_AT_ONCE);
    }
  }

  /** A function times a power of two; null if its values lie too far apart for one band. */
  @Nullable Diagram export(long function, long exponent) {
    if (function == ZERO) {
      return Diagram.NOTHING;
    }
    Copy copy = new Copy();
    int root = copy.of(function);
    if (copy.highest - copy.lowest > MOST_SPAN) {
      return null;
    }
    double[] leaves = new double[copy.leaves.size()];
    Arrays.setAll(
        leaves,
        i -> Math.scalb(mantissa(copy.leaves.get(i)), exponent(copy.leaves.get(i)) - copy.highest));
    return new Diagram(
        copy.copied.toArray(), leaves, new int[] {root}, new long[] {exponent + copy.highest});
  }

  private final class Copy {
    final LongIntHashMap references = new LongIntHashMap();
    final IntArrayList copied = new IntArrayList();
    final LongArrayList leaves = new LongArrayList();
    int lowest = Integer.MAX_VALUE;
    int highest = Integer.MIN_VALUE;

    int of(long function) {
      int reference =
          function == ZERO ? Diagram.ZERO : references.getOrDefault(function, Integer.MIN_VALUE);
      if (reference != Integer.MIN_VALUE) {
        return reference;
      }
      step();
      long top = nodes[WORDS * (int) function];
      if (top >> 32 == BOTTOM) {
        reference = Diagram.FIRST_LEAF - leaves.size();
        leaves.add(function);
        lowest = Math.min(lowest, exponent(function));
        highest = Math.max(highest, exponent(function));
      } else {
        int low = of(child(function, top, 0));
        int high = of(child(function, top, 1));
        reference = copied.size();
        copied.add((int) (top >> 32), (int) top, low, high);
      }
      references.put(function, reference);
      return reference;
    }
  }

  private double mantissa(long leaf) {
    return Double.longBitsToDouble(nodes[WORDS * (int) leaf + 1]);
  }

  private long child(long function, long top, int bit) {
    int at = WORDS * (int) function;
    return nodes[at] == top ? scaled(nodes[at + 1 + bit], exponent(function)) : function;
  }

  private int intern(long top, long low, long high) {
    int slot = hash(low, high, top) & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int at = WORDS * slots[slot];
      if (nodes[at + 1] == low && nodes[at + 2] == high && nodes[at] == top) {
        return slots[slot];
      }
    }
    nodes[WORDS * size] = top;
    nodes[WORDS * size + 1] = low;
    nodes[WORDS * size + 2] = high;
    slots[slot] = size++;
    if (2 * size == slots.length) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    if (size >= 1 << 27) {
      throw budget.outOfMemory();
    }
    nodes = Arrays.copyOf(nodes, 2 * nodes.length);
    sums = new long[Math.min(SUM_WORDS * MOST_SUMS, 2 * sums.length)];
    slots = new int[2 * slots.length];
    for (int node = 1; node < size; node++) {
      int at = WORDS * node;
      int slot = hash(nodes[at + 1], nodes[at + 2], nodes[at]) & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = node;
    }
  }

  private static int hash(long a, long b, long c) {
    long mixed = (a * 0x9e3779b97f4a7c15L + b) * 0xbf58476d1ce4e5b9L + c;
    return (int) (((mixed ^ (mixed >>> 32)) * 0x94d049bb133111ebL) >>> 33);
  }
}
