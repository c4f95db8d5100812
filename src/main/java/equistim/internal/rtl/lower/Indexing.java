package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Word;
import equistim.internal.rtl.elaborate.Expression;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The values of a select's index that reach into its array, as a tree over the index's bits. */
final class Indexing {
  /** An index of more bits is out of range unless the others only extend it. */
  private static final int MOST_BITS = 34;

  /** Receives the offset that an index selects, in bits, and the condition for that index. */
  interface Visitor {
    void visit(int offset, int condition);
  }

  private final AigBuilder aig;
  private final Expression.Select select;
  private final Word.Range range;
  private final int[] index;
  private final int fits;
  private final long lowest;
  private final long highest;

  Indexing(AigBuilder aig, Expression.Select select, int[] bits) {
    this.aig = aig;
    this.select = select;
    range = new Word.Range(select.left(), select.right());
    index = Arrays.copyOf(bits, Math.min(bits.length, MOST_BITS));
    fits =
        bits.length == index.length
            ? Aig.TRUE
            : new BitVectors(aig)
                .equal(bits, BitVectors.resize(index, bits.length, select.signed()));
    long direction = select.left() >= select.right() ? 1 : -1;
    long one = select.right() + direction * (select.below() - select.count() + 1);
    long other = select.left() + direction * select.below();
    lowest = Math.min(one, other);
    highest = Math.max(one, other);
  }

  /** The bits of the whole array. */
  int arrayWidth() {
    return (int) (range.position(select.left()) + 1) * select.stride();
  }

  void forEach(int condition, Visitor visitor) {
    visit(index.length - 1, 0, aig.and(condition, fits), visitor);
  }

  /** Multiplexes what each offset gives; {@code beyond} is for an index that is out of range. */
  int[] choose(IntFunction<int[]> at, Supplier<int[]> beyond) {
    int[] inside = choose(index.length - 1, 0, at, beyond);
    return fits == Aig.TRUE ? inside : new BitVectors(aig).mux(fits, inside, beyond.get());
  }

  private void visit(int bit, long above, int condition, Visitor visitor) {
    if (condition == Aig.FALSE || misses(bit, above)) {
      return;
    }
    if (bit < 0) {
      visitor.visit(offset(above), condition);
    } else {
      visit(bit - 1, above, aig.and(condition, Aig.not(index[bit])), visitor);
      visit(bit - 1, above + weight(bit), aig.and(condition, index[bit]), visitor);
    }
  }

  private int[] choose(int bit, long above, IntFunction<int[]> at, Supplier<int[]> beyond) {
    if (misses(bit, above)) {
      return beyond.get();
    }
    if (bit < 0) {
      return at.apply(offset(above));
    }
    if (Aig.isConstant(index[bit])) {
      return choose(bit - 1, above + (index[bit] == Aig.TRUE ? weight(bit) : 0), at, beyond);
    }
    return new BitVectors(aig)
        .mux(
            index[bit],
            choose(bit - 1, above + weight(bit), at, beyond),
            choose(bit - 1, above, at, beyond));
  }

  /** Whether no value of the bits from this one down brings the index into range. */
  private boolean misses(int bit, long above) {
    return bit < index.length - 1 && (above > highest || above + (1L << (bit + 1)) <= lowest);
  }

  private long weight(int bit) {
    return select.signed() && bit == index.length - 1 ? -(1L << bit) : 1L << bit;
  }

  private int offset(long value) {
    return (int) (range.position(value) - select.below()) * select.stride();
  }
}
