package equistim.internal.rtl.sources;

import equistim.error.BadInputException;
import equistim.internal.files.TextFile;
import equistim.internal.text.Text;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds and reads the files of {@code $readmemh} and {@code $readmemb}. */
public final class MemoryImages {
  private static final Pattern TOKEN =
      Pattern.compile("//[^\\n]*+|/\\*(?s:.*?)\\*/|(?<word>[^\\s/]++|/)");
  private static final Pattern COPIED = Pattern.compile("(?:[\\w-]+/)*[\\w-][\\w.-]*");

  /** A word of an image: binary digits with x and z, most significant first. */
  public record Entry(long address, String digits) {}

  private final RtlOptions options;
  private final Map<String, String> copies = new TreeMap<>();
  private final List<String> texts = new ArrayList<>();

  public MemoryImages(RtlOptions options) {
    this.options = options;
  }

  /** The images that a simulation will look for in its working directory, by name. */
  public Map<String, String> copies() {
    return copies;
  }

  /** The text of every image that was read. */
  public List<String> texts() {
    return texts;
  }

  /**
   * Reads an image, from the working directory, beside the source, or from an include folder.
   *
   * @param place the file and line of the statement
   * @param step how the address changes from word to word
   */
  public List<Entry> read(String name, String place, int radix, long first, int step) {
    TextFile file = TextFile.read(find(name, place));
    texts.add(file.text());
    String plain = name.replaceFirst("^(\\./)+", "");
    if (COPIED.matcher(plain).matches()) {
      copies.put(plain, file.text());
    }
    return parse(file, radix, first, step);
  }

  public static List<Entry> parse(TextFile file, int radix, long first, int step) {
    List<Entry> entries = new ArrayList<>();
    long address = first;
    for (Matcher token = TOKEN.matcher(file.text()); token.find(); ) {
      if (token.group("word") == null) {
        continue;
      }
      String word = token.group().replace("_", "");
      if (word.matches("@\\p{XDigit}{1,15}")) {
        address = Long.parseLong(word.substring(1), 16);
      } else if (word.matches(radix == 2 ? "[01xXzZ?]+" : "[\\p{XDigit}xXzZ?]+")) {
        entries.add(new Entry(address, binary(word, radix)));
        address += step;
      } else {
        long line = 1 + file.text().chars().limit(token.start()).filter(c -> c == '\n').count();
        throw new BadInputException(
            file.name()
                + ":"
                + line
                + ": expected a "
                + (radix == 2 ? "binary" : "hexadecimal")
                + " word or an @address, but found "
                + Text.quote(token.group()));
      }
    }
    return entries;
  }

  private static String binary(String word, int radix) {
    StringBuilder digits = new StringBuilder();
    for (int i = 0; i < word.length(); i++) {
      int value = Character.digit(word.charAt(i), radix);
      for (int weight = radix / 2; weight > 0; weight /= 2) {
        digits.append(value < 0 ? 'x' : (value & weight) == 0 ? '0' : '1');
      }
    }
    return digits.toString();
  }

  private Path find(String name, String place) {
    try {
      Path beside = Path.of(place.substring(0, place.lastIndexOf(':'))).resolveSibling("");
      return Stream.concat(Stream.of(Path.of(""), beside), options.includes().stream())
          .map(folder -> folder.resolve(name))
          .filter(Files::isRegularFile)
          .findFirst()
          .orElseThrow(() -> missing(name, place));
    } catch (InvalidPathException e) {
      throw missing(name, place);
    }
  }

  private static BadInputException missing(String name, String place) {
    return new BadInputException(
        place
            + ": cannot find the memory image "
            + Text.quote(name)
            + "\n"
            + "  it is looked for in the working directory, beside this file, and in each -I"
            + " folder");
  }
}
