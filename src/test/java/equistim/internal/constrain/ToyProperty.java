package equistim.internal.constrain;

import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;

/**
 * A random property, with its meaning on a finite trace written out in three values: an attempt has
 * failed, is still open, or has passed. "And" is the minimum, "or" the maximum, "not" the negative.
 */
record ToyProperty(String text, ToIntBiFunction<List<Integer>, Integer> value) {
  static final int FAILED = -1;
  private static final int OPEN = 0;
  private static final int PASSED = 1;

  /** A strong operator, for which open means failed, is used only outside any negation. */
  static ToyProperty random(Random random, int depth, boolean positive) {
    boolean strong = positive && random.nextInt(4) == 0;
    int atTheEnd = strong ? FAILED : OPEN;
    String s = strong ? "s_" : "";
    ToySequence sequence =
        random.nextInt(4) == 0
            ? ToySequence.combined(random, 2)
            : ToySequence.random(random, 2, random.nextInt(2));
    if (depth == 0) {
      return new ToyProperty(
          (strong ? "strong(" : random.nextInt(4) == 0 ? "weak(" : "(") + sequence.text() + ")",
          (trace, start) ->
              sequence.from(trace, start).stream()
                  .mapToInt(end -> end <= trace.size() ? PASSED : atTheEnd)
                  .max()
                  .orElse(FAILED));
    }
    int kind = random.nextInt(13);
    ToyProperty a = random(random, depth - 1, positive && kind > 2);
    ToyProperty b = random(random, random.nextInt(depth), positive && kind != 2);
    ToySequence atom = ToySequence.atom(random, 2);
    int low = random.nextInt(3);
    int high = low + random.nextInt(3);
    String range = " [" + low + ":" + high + "] ";
    return switch (kind) {
      case 0 -> of("not " + a.text, (t, i) -> -a.at(t, i));
      case 1 -> of(a.text + " implies " + b.text, (t, i) -> Math.max(-a.at(t, i), b.at(t, i)));
      case 2 -> of(a.text + " iff " + b.text, (t, i) -> a.at(t, i) * b.at(t, i));
      case 3 -> of(a.text + " and " + b.text, (t, i) -> Math.min(a.at(t, i), b.at(t, i)));
      case 4 -> of(a.text + " or " + b.text, (t, i) -> Math.max(a.at(t, i), b.at(t, i)));
      case 5 ->
          of(
              "if (" + atom.text() + ") " + a.text + (low > 0 ? " else " + b.text : ""),
              (t, i) -> !atom.from(t, i).isEmpty() ? a.at(t, i) : low > 0 ? b.at(t, i) : PASSED);
      case 6 ->
          of(
              sequence.text() + (low > 0 ? " |=> " : " |-> ") + a.text,
              (t, i) ->
                  every(
                      sequence.from(t, i).stream().mapToInt(end -> end),
                      end -> a.at(t, low > 0 ? end : end - 1)));
      case 7 ->
          of(
              sequence.text() + (low > 0 ? " #=# " : " #-# ") + a.text,
              (t, i) ->
                  some(
                      sequence.from(t, i).stream().mapToInt(end -> end),
                      end -> a.at(t, low > 0 ? end : end - 1)));
      case 8, 9 ->
          of(
              a.text + " " + s + (kind == 8 ? "until " : "until_with ") + b.text,
              (t, i) ->
                  some(
                      IntStream.rangeClosed(i, t.size()),
                      j ->
                          Math.min(
                              b.at(t, j, atTheEnd),
                              every(IntStream.range(i, j + kind - 8), k -> a.at(t, k)))));
      case 10 -> of(s + "nexttime [" + low + "] " + a.text, (t, i) -> a.at(t, i + low, atTheEnd));
      case 11 ->
          low == 0 && !strong
              ? of(
                  "always " + a.text,
                  (t, i) -> every(IntStream.rangeClosed(i, t.size()), j -> a.at(t, j)))
              : of(
                  s + "always" + range + a.text,
                  (t, i) -> every(IntStream.rangeClosed(low, high), j -> a.at(t, i + j, atTheEnd)));
      default ->
          of(
              s + "eventually" + range + a.text,
              (t, i) -> some(IntStream.rangeClosed(low, high), j -> a.at(t, i + j, atTheEnd)));
    };
  }

  int at(List<Integer> trace, int start) {
    return at(trace, start, OPEN);
  }

  private int at(List<Integer> trace, int start, int beyond) {
    return start < trace.size() ? value.applyAsInt(trace, start) : beyond;
  }

  private static ToyProperty of(String text, ToIntBiFunction<List<Integer>, Integer> value) {
    return new ToyProperty("(" + text + ")", value);
  }

  private static int every(IntStream cycles, IntUnaryOperator value) {
    return cycles.map(value).min().orElse(PASSED);
  }

  private static int some(IntStream cycles, IntUnaryOperator value) {
    return cycles.map(value).max().orElse(FAILED);
  }
}
