package equistim.internal.circuit;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A named bit or bus.
 *
 * @param bits its literals, least significant first
 * @param range its declared range, or null for a single bit that has none, or if it is not known
 * @param labels the names of its values, if its type is an enumeration
 */
public record Word(
    Name name, int[] bits, @Nullable Range range, boolean signed, Map<BigInteger, String> labels) {
  /** The declared range {@code [left:right]}; {@code right} is the least significant end. */
  public record Range(int left, int right) {
    /** The place of a declared index, from the least significant bit; it may be out of bounds. */
    public long position(long index) {
      return left >= right ? index - right : right - index;
    }

    /** The declared index at a place. */
    public int index(int position) {
      return left >= right ? right + position : right - position;
    }

    @Override
    public String toString() {
      return "[" + left + ":" + right + "]";
    }
  }

  public static Word bit(String name, int literal) {
    return new Word(Name.of(name), new int[] {literal}, null, false, Map.of());
  }

  /** The same name and type over other literals. */
  public Word with(int[] literals) {
    return new Word(name, literals, range, signed, labels);
  }

  public int width() {
    return bits.length;
  }

  /** The name with the range, such as {@code count[3:0]}. */
  public String declaration() {
    return range == null ? name.toString() : name.toString() + range;
  }

  /** The bits of all the words, in order. */
  public static int[] bitsOf(List<Word> words) {
    return words.stream().flatMapToInt(word -> Arrays.stream(word.bits)).toArray();
  }
}
