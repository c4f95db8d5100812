package equistim.internal.rtl.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Limits;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The text of each file of a design, by its absolute path. More are added as slang finds them. */
public final class SourceFiles {
  private final RtlOptions options;
  private final Map<String, String> texts = new LinkedHashMap<>();
  private final Map<String, String> spellings = new LinkedHashMap<>();
  private final List<String> roots;

  public SourceFiles(RtlOptions options) {
    this.options = options;
    requireFolders(options.includes(), "include from ");
    requireFolders(options.libraries().folders(), "look for modules in ");
    roots = options.files().stream().map(this::add).distinct().toList();
    options.libraries().files().forEach(this::add);
    for (String root : roots) {
      if (text(root).isBlank()) {
        throw new BadInputException(spelling(root) + ": the file is empty");
      }
    }
  }

  public static String absolute(Path path) {
    return path.toAbsolutePath().normalize().toString();
  }

  public RtlOptions options() {
    return options;
  }

  /** The files that were given, in order. */
  public List<String> roots() {
    return roots;
  }

  public Map<String, String> texts() {
    return texts;
  }

  public String text(String file) {
    return texts.getOrDefault(add(Path.of(file)), "");
  }

  /** A file's name as the user gave it; or from the working directory, if it is below that. */
  public String spelling(String file) {
    return spellings.getOrDefault(file, near(file));
  }

  /** Whether any file has this pattern. It serves only to skip work that could find nothing. */
  public boolean mention(Pattern pattern) {
    return texts.values().stream().anyMatch(text -> pattern.matcher(text).find());
  }

  /** The folders in which an included file is looked for, after that of the including one. */
  public List<String> includeFolders() {
    return Stream.concat(options.includes().stream(), Stream.of(Path.of("")))
        .map(SourceFiles::absolute)
        .distinct()
        .toList();
  }

  /** What a search for these names could find, also beside these files. */
  public List<String> candidates(Collection<String> files, Collection<String> names) {
    Set<String> folders = new LinkedHashSet<>(includeFolders());
    options.libraries().folders().forEach(folder -> folders.add(absolute(folder)));
    files.forEach(file -> folders.add(absolute(Path.of(file, ".."))));
    List<String> found = new ArrayList<>();
    for (String folder : folders) {
      for (String name : names) {
        try {
          Path file = Path.of(folder).resolve(name);
          if (Files.isRegularFile(file)) {
            found.add(absolute(file));
          }
        } catch (InvalidPathException noFile) {
          // slang has reported that it cannot open it.
        }
      }
    }
    return found.stream().sorted().distinct().toList();
  }

  /** A hash of all the texts and these others. For a single text, it is that of the text. */
  public String hash(Collection<String> others) {
    return Io.hash(
        String.join("\0", Stream.concat(texts.values().stream(), others.stream()).toList())
            .getBytes(UTF_8));
  }

  private String add(Path path) {
    String key = absolute(path);
    if (!texts.containsKey(key)) {
      Limits.SOURCE_FILES.check(texts.size() + 1L, path.toString());
      texts.put(key, TextFile.read(path).text());
      if (options.files().contains(path) || options.libraries().files().contains(path)) {
        spellings.put(key, path.toString());
      }
    }
    return key;
  }

  private static String near(String file) {
    String here = absolute(Path.of("")) + File.separator;
    return file.startsWith(here) ? file.substring(here.length()) : file;
  }

  private static void requireFolders(List<Path> folders, String purpose) {
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw new BadInputException("cannot " + purpose + folder + ": no such folder");
      }
    }
  }
}
