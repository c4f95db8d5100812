package equistim.internal.rtl.yosys;

import equistim.internal.circuit.Word;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a declaration says beyond the width that Yosys keeps.
 *
 * <p>Either list of dimensions is null where the source has several, but they could not be worked
 * out.
 */
record Shape(
    boolean signed,
    @Nullable List<Word.Range> packed,
    @Nullable List<Word.Range> unpacked,
    Map<BigInteger, String> labels) {
  static final Shape PLAIN = new Shape(false, List.of(), List.of(), Map.of());

  /**
   * The packed dimensions of a word, with one more for the bits of a structure or an enumeration.
   */
  List<Word.Range> packedIn(int width) {
    List<Word.Range> known = Objects.requireNonNullElse(packed, List.of());
    long inner = known.isEmpty() || width % size(known) != 0 ? 0 : width / size(known);
    return inner == 0
        ? List.of()
        : inner == 1
            ? known
            : Stream.concat(known.stream(), Stream.of(new Word.Range((int) inner - 1, 0))).toList();
  }

  static long size(Word.Range range) {
    return Math.abs((long) range.left() - range.right()) + 1;
  }

  static long size(List<Word.Range> ranges) {
    return ranges.stream()
        .mapToLong(Shape::size)
        .reduce(1, (a, b) -> Math.min(a * Math.min(b, Integer.MAX_VALUE), Integer.MAX_VALUE));
  }
}
