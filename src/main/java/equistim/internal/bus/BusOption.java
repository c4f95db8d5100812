package equistim.internal.bus;

import equistim.error.BadInputException;
import equistim.internal.text.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One {@code --bus KIND[=PREFIX][,PORT=SIGNAL]...}.
 *
 * @param kind a built-in protocol, or the file of a checker
 * @param mapped an expression for each port that is not to be found by name; an empty one says that
 *     the design has no such port
 */
public record BusOption(String kind, String prefix, Map<String, String> mapped) {
  public static BusOption parse(String text) {
    List<String> parts = split(text);
    String[] head = parts.get(0).split("=", 2);
    Map<String, String> mapped = new LinkedHashMap<>();
    for (String part : parts.subList(1, parts.size())) {
      String[] pair = part.split("=", 2);
      if (pair.length < 2) {
        throw new BadInputException(
            "--bus takes KIND[=PREFIX], and then PORT=SIGNAL after each comma, not "
                + Text.quote(part)
                + "\n  give --bus once for each bus");
      }
      if (mapped.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[1].strip()) != null) {
        throw new BadInputException("--bus maps " + Text.quote(pair[0].strip()) + " twice");
      }
    }
    return new BusOption(head[0].strip(), head.length < 2 ? "" : head[1].strip(), mapped);
  }

  boolean isFile() {
    return kind.matches("(?is).*\\.s?v");
  }

  Path file() {
    try {
      return Path.of(kind);
    } catch (InvalidPathException e) {
      throw new BadInputException("--bus: no file can be named " + Text.quote(kind));
    }
  }

  /** The same option, as it can be given from any folder. */
  public BusOption absolute() {
    return isFile()
        ? new BusOption(file().toAbsolutePath().normalize().toString(), prefix, mapped)
        : this;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(prefix.isEmpty() ? kind : kind + "=" + prefix);
    mapped.forEach((port, signal) -> text.append(',').append(port).append('=').append(signal));
    return text.toString();
  }

  /** At the commas that are in no bracket, so that a signal may be a concatenation. */
  private static List<String> split(String text) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int i = 0, depth = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
      if (c == ',' && depth == 0) {
        parts.add(text.substring(from, i));
        from = i + 1;
      }
    }
    parts.add(text.substring(from));
    return parts;
  }
}
