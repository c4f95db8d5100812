package equistim.cli;

import equistim.error.BadInputException;
import equistim.internal.files.Io;
import equistim.internal.text.Text;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.PatternSyntaxException;

/** Expands a quoted pattern as a shell would have. */
final class Wildcards {
  private Wildcards() {}

  /** The matching paths, sorted. A file that has the very name is taken as it is. */
  static List<Path> expand(Path pattern) {
    if (!isPattern(pattern) || Files.exists(pattern)) {
      return List.of(pattern);
    }
    Path root = pattern.getRoot();
    List<Path> found = List.of(root == null ? Path.of("") : root);
    for (Path part : pattern) {
      found = found.stream().flatMap(folder -> below(folder, part).stream()).toList();
    }
    found = found.stream().filter(Files::exists).sorted().toList();
    if (found.isEmpty()) {
      throw new BadInputException("no file matches " + Text.quote(pattern.toString()));
    }
    return found;
  }

  private static boolean isPattern(Path path) {
    return path.toString().matches("(?s).*[*?\\[{].*");
  }

  private static List<Path> below(Path folder, Path part) {
    if (!isPattern(part) || Files.exists(folder.resolve(part))) {
      return List.of(folder.resolve(part));
    }
    List<Path> entries = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, part.toString())) {
        stream.forEach(entries::add);
      } catch (PatternSyntaxException e) {
        throw new BadInputException(
            Text.quote(part.toString()) + " is no pattern: " + e.getDescription());
      } catch (IOException e) {
        throw Io.failure("read", folder, e);
      }
    }
    return entries;
  }
}
