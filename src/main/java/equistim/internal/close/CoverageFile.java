package equistim.internal.close;

import equistim.error.BadInputException;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads Verilator's {@code coverage.dat}. After the header, a line is {@code C 'KEYS' COUNT}, where
 * each key starts with the byte 1, and its value with the byte 2.
 */
public final class CoverageFile {
  static final String HEADER = "# SystemC::Coverage-3";

  /**
   * A counter of a branch, a case item or a cover.
   *
   * @param what Verilator's comment: {@code if}, {@code elsif}, {@code else}, {@code case}, or for
   *     a cover its label
   * @param hierarchy the instance's path, with {@code *} where several share the counter
   * @param place where the coverage file has it
   */
  public record Point(
      String file,
      int line,
      int column,
      boolean isCover,
      String what,
      String hierarchy,
      boolean counted,
      String place) {}

  private CoverageFile() {}

  public static List<Point> read(TextFile file) {
    TextFile.Lines lines = file.lines();
    if (!HEADER.equals(String.valueOf(lines.next()).strip())) {
      throw new BadInputException(file.name() + ":1: expected " + Text.quote(HEADER));
    }
    List<Point> points = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.strip();
      String place = file.name() + ":" + lines.number();
      if (text.isEmpty() || text.startsWith("#")) {
        continue;
      }
      int end = text.lastIndexOf('\'');
      String count = text.substring(end + 1).strip();
      Map<String, String> keys =
          text.startsWith("C '") && end > 2 ? keys(text.substring(3, end)) : Map.of();
      String number = keys.getOrDefault("l", "");
      if (!count.matches("\\d{1,20}") || !keys.containsKey("f") || !number.matches("\\d{1,9}")) {
        throw new BadInputException(
            place + ": expected C 'KEYS' COUNT, with a file and a line; is the file cut off?");
      }
      String page = keys.getOrDefault("page", "");
      String column = keys.getOrDefault("n", "");
      String what = keys.getOrDefault("o", "");
      if (page.startsWith("v_user/")
          || (page.matches("(?s)v_(line|branch)/.*") && what.matches("if|elsif|else|case"))) {
        Limits.COVERAGE_POINTS.check(points.size() + 1L, file.name());
        points.add(
            new Point(
                keys.getOrDefault("f", ""),
                Integer.parseInt(number),
                column.matches("\\d{1,9}") ? Integer.parseInt(column) : 0,
                page.startsWith("v_user/"),
                what,
                keys.getOrDefault("h", "*"),
                !count.matches("0+"),
                place));
      }
    }
    if (!file.text().stripLeading().replaceAll("[ \\t]+$", "").endsWith("\n")) {
      throw new BadInputException(
          file.name() + ":" + lines.number() + ": the last line has no end; is the file cut off?");
    }
    return points;
  }

  private static Map<String, String> keys(String text) {
    Map<String, String> keys = new HashMap<>();
    for (String pair : text.split("\u0001", -1)) {
      int split = pair.indexOf('\u0002');
      if (split > 0) {
        keys.put(pair.substring(0, split), pair.substring(split + 1));
      }
    }
    return keys;
  }
}
