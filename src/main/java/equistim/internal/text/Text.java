package equistim.internal.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Wording for messages. */
public final class Text {
  private static final int EXCERPT = 60;
  private static final Pattern SHELL_SAFE = Pattern.compile("[\\w@%+=:,./-]+");

  private Text() {}

  /** A user's text in quotes, shortened, with nothing in it that a terminal would act on. */
  public static String quote(String text) {
    return "'"
        + printable(text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text)
        + "'";
  }

  /** The text with a question mark for each control character. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    text.codePoints().forEach(c -> safe.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return safe.toString();
  }

  /** A number with its noun, such as "1 trace" or "2 traces". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** The first few items, and how many more there are. */
  public static String some(List<String> items, int most) {
    String first = String.join(", ", items.subList(0, Math.min(most, items.size())));
    return printable(
        items.size() > most ? first + " and " + (items.size() - most) + " more" : first);
  }

  /** The text as one word of a POSIX shell command. */
  public static String shell(String word) {
    return SHELL_SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  public static String shell(List<String> words) {
    return words.stream().map(Text::shell).collect(Collectors.joining(" "));
  }

  /** A line that suggests the candidates nearest to a wrong name, or nothing if none is near. */
  public static String didYouMean(String wrong, Collection<String> candidates) {
    String wanted = wrong.toLowerCase(Locale.ROOT);
    int best = Math.max(2, wanted.length() / 3);
    List<String> near = new ArrayList<>();
    for (String candidate : wanted.length() > 200 ? List.<String>of() : candidates) {
      String known = candidate.toLowerCase(Locale.ROOT);
      if (Math.abs(known.length() - wanted.length()) > best && !known.endsWith("." + wanted)) {
        continue;
      }
      int distance = known.endsWith("." + wanted) ? 1 : editDistance(wanted, known);
      if (distance < best) {
        best = distance;
        near.clear();
      }
      if (distance == best && near.size() < 3 && distance < Math.max(2, known.length())) {
        near.add(quote(candidate));
      }
    }
    return near.isEmpty() ? "" : "\n  did you mean " + String.join(" or ", near) + "?";
  }

  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
