package equistim.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;

/** Chooses the reader for a netlist file. */
public final class Netlists {
  private static final Set<String> EXTENSIONS = Set.of("aag", "aig", "bench", "blif");

  private Netlists() {}

  public static boolean isNetlist(Path file) {
    return EXTENSIONS.contains(Io.extension(file));
  }

  /** Reads the content of a file; its name gives the format and the circuit's name. */
  public static Circuit read(Path path, byte[] bytes, Budget budget, Consumer<String> warnings) {
    String file = path.toString();
    if (!isNetlist(path)) {
      throw new BadInputException(
          file + ": unknown kind of file; a netlist ends in .aag, .aig, .bench or .blif");
    }
    String base = String.valueOf(path.getFileName());
    String name = base.substring(0, base.lastIndexOf('.'));
    String extension = Io.extension(path);
    if (extension.startsWith("a")
        && new String(bytes, 0, Math.min(3, bytes.length), ISO_8859_1).equalsIgnoreCase("aig")) {
      return AigerReader.read(file, bytes, name, budget, warnings);
    }
    TextFile text = TextFile.decode(file, bytes);
    if (text.text().isBlank()) {
      throw new BadInputException(file + ": the file is empty");
    }
    return switch (extension) {
      case "bench" -> BenchReader.read(text, name, budget, warnings);
      case "blif" -> BlifReader.read(text, name, budget, warnings);
      default -> {
        if (text.text().stripLeading().regionMatches(true, 0, "aig", 0, 3)) {
          throw new BadInputException(
              file + ":1: binary AIGER that was saved as text; fetch the original file again");
        }
        yield AigerReader.read(file, text.text().getBytes(UTF_8), name, budget, warnings);
      }
    };
  }
}
