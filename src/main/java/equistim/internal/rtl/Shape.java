package equistim.internal.rtl;

import equistim.internal.circuit.Word;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a declaration says beyond the width that Yosys keeps.
 *
 * @param unpacked null where the source has such dimensions, but they could not be worked out
 */
record Shape(
    boolean signed,
    List<Word.Range> packed,
    @Nullable List<Word.Range> unpacked,
    Map<BigInteger, String> labels) {
  static final Shape PLAIN = new Shape(false, List.of(), List.of(), Map.of());

  static long size(Word.Range range) {
    return Math.abs((long) range.left() - range.right()) + 1;
  }

  static long size(List<Word.Range> ranges) {
    return ranges.stream()
        .mapToLong(Shape::size)
        .reduce(1, (a, b) -> Math.min(a * Math.min(b, Integer.MAX_VALUE), Integer.MAX_VALUE));
  }
}
