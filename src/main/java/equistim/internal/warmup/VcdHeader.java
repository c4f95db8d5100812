package equistim.internal.warmup;

import equistim.internal.circuit.Word;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The declarations of a dump.
 *
 * @param step how many of {@code unit} one step of time is
 */
record VcdHeader(List<Variable> variables, long step, String unit) {
  /**
   * A declared variable.
   *
   * @param path its scopes and its name, joined by dots, with no backslash and no range
   * @param range the range after the name, or the bit that it is of a bus; null if there is neither
   */
  record Variable(String path, int width, String code, Word.@Nullable Range range) {}

  private static final Pattern RANGE = Pattern.compile("\\[(-?\\d{1,9})(?::(-?\\d{1,9}))?]$");
  private static final Pattern TIMESCALE = Pattern.compile("(\\d{1,6})(?:\\.0*)?([a-z]*)");

  /** Reads up to {@code $enddefinitions}, keeping the variables whose own name is wanted. */
  static VcdHeader read(VcdTokens tokens, Predicate<String> wanted) {
    List<Variable> variables = new ArrayList<>();
    Deque<Integer> lengths = new ArrayDeque<>();
    StringBuilder scope = new StringBuilder();
    Matcher timescale = TIMESCALE.matcher("1");
    long keptCharacters = 0;
    tokens.limitTo(Limits.DUMP_HEADER.most());
    while (tokens.next()) {
      String keyword = tokens.text().toLowerCase(Locale.ROOT);
      if (!keyword.startsWith("$")) {
        throw tokens.error(
            "expected a VCD keyword such as $var, but found "
                + Text.quote(tokens.text())
                + (keyword.startsWith("<") ? "; is this an HTML page?" : ""));
      }
      List<String> words = tokens.untilEnd(!keyword.equals("$comment"));
      switch (keyword) {
        case "$scope" -> {
          lengths.push(scope.length());
          Limits.HIERARCHY.check(lengths.size(), tokens.place());
          // Older versions of Verilator write an index in round brackets.
          scope.append(
              words.size() < 2
                  ? ""
                  : plain(words.get(1)).replace('(', '[').replace(')', ']') + ".");
          Limits.LINE_LENGTH.check(scope.length(), tokens.place());
        }
        case "$upscope" -> scope.setLength(lengths.isEmpty() ? 0 : lengths.pop());
        case "$timescale" ->
            timescale = TIMESCALE.matcher(String.join("", words).toLowerCase(Locale.ROOT));
        case "$var" -> {
          if (words.size() < 4
              || words.get(1).length() > 9
              || !words.get(1).chars().allMatch(c -> c >= '0' && c <= '9')) {
            throw tokens.error("expected $var TYPE WIDTH CODE NAME $end");
          }
          if (wanted.test(plain(words.get(3)))) {
            variables.add(variable(scope, words));
            keptCharacters += scope.length() + words.get(2).length() + words.get(3).length();
            Limits.DUMP_VARIABLES.check(variables.size(), tokens.place());
            Limits.DUMP_HEADER.check(keptCharacters, tokens.place());
          }
        }
        case "$enddefinitions" -> {
          tokens.limitTo(Long.MAX_VALUE);
          return timescale.matches()
              ? new VcdHeader(variables, Long.parseLong(timescale.group(1)), timescale.group(2))
              : new VcdHeader(variables, 1, "");
        }
        default -> {}
      }
    }
    throw tokens.error(
        tokens.offset() == 0
            ? "the file is empty"
            : "the file ends before $enddefinitions; is it cut off?");
  }

  /** A time as the user's waveform viewer shows it. */
  String spell(long time) {
    return "time "
        + BigInteger.valueOf(time).multiply(BigInteger.valueOf(step))
        + (unit.isEmpty() ? "" : " " + unit);
  }

  private static Variable variable(CharSequence scope, List<String> words) {
    int width = Integer.parseInt(words.get(1));
    String name = plain(String.join("", words.subList(3, words.size())));
    Matcher range = RANGE.matcher(name);
    // A lone index after a wide variable belongs to its name: it is a word of a memory.
    if (!range.find() || (range.group(2) == null && width > 1)) {
      return new Variable(path(scope, name), width, words.get(2), null);
    }
    int left = Integer.parseInt(range.group(1));
    return new Variable(
        path(scope, name.substring(0, range.start())),
        width,
        words.get(2),
        new Word.Range(left, range.group(2) == null ? left : Integer.parseInt(range.group(2))));
  }

  /** Some simulators open a scope for an array, and name what is in it by the index alone. */
  private static String path(CharSequence scope, String name) {
    return (scope + name).replace(".[", "[");
  }

  private static String plain(String name) {
    return name.startsWith("\\") ? name.substring(1) : name;
  }
}
