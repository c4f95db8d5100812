package equistim.internal.close;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import equistim.error.BadInputException;
import equistim.internal.circuit.Register;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import equistim.internal.warmup.DumpWarmup;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The goals that earlier runs have met: those of a dump, of a coverage file, or of an earlier
 * close.
 */
final class Seen {
  private final Task task;
  private final Aims aims;
  private final String designHash;
  private final Budget budget;

  Seen(Task task, Aims aims, String designHash, Budget budget) {
    this.task = task;
    this.aims = aims;
    this.designHash = designHash;
    this.budget = budget;
  }

  /** The kind of file is told by its content. {@code scope} is the design's in a dump, if given. */
  BitSet in(Path given, @Nullable String scope) {
    Path file = Files.isDirectory(given) ? given.resolve("manifest.json") : given;
    String head = head(file);
    if (head.startsWith("{")) {
      return earlier(file);
    }
    if (head.startsWith("#") || Io.extension(file).equals("dat")) {
      return new Points(aims.all())
          .counted(CoverageFile.read(TextFile.read(file)), file.toString());
    }
    Constrained own = task.constrained();
    List<Register> all = aims.problem().registers();
    Constrained watching =
        new Constrained(
            own.circuit(),
            aims.problem().aig(),
            Stream.concat(own.registers().stream(), all.stream().skip(own.registers().size()))
                .toList(),
            own.items(),
            own.perTrace(),
            own.probe(),
            own.biases(),
            own.assertions());
    return new DumpWarmup(file, scope, -1, false, null)
        .watch(watching, aims.all().stream().mapToInt(Aim::literal).toArray(), budget);
  }

  private BitSet earlier(Path file) {
    Map<String, Integer> numbers = new HashMap<>();
    aims.all().forEach(aim -> numbers.put(aim.name(), numbers.size()));
    BitSet seen = new BitSet();
    try {
      JsonObject whole = JsonParser.parseString(TextFile.read(file).text()).getAsJsonObject();
      JsonObject summary = whole.get("summary") instanceof JsonObject inner ? inner : whole;
      if (!(summary.get("goals") instanceof JsonArray goals)) {
        throw new BadInputException(file + ": this has no goals; it is not from equistim close");
      }
      for (JsonElement element : goals) {
        String name = text(element, "name");
        Integer number = numbers.get(name);
        if (number == null && !text(element, "kind").equals(Aim.COVER)) {
          throw new BadInputException(
              file
                  + ": this is from another design or version: there is no goal "
                  + Text.quote(name));
        }
        if (number != null && text(element, "status").matches("seen|hit")) {
          seen.set(number);
        }
      }
      if (summary.has("design_hash") && !text(summary, "design_hash").equals(designHash)) {
        throw new BadInputException(
            file + ": this is from another version of the design: its design_hash differs");
      }
    } catch (JsonParseException | IllegalStateException | UnsupportedOperationException e) {
      String line =
          String.valueOf(e.getMessage()).replaceFirst("(?s).*? at line (\\d+) .*|.*", "$1");
      throw new BadInputException(
          file
              + (line.isEmpty() ? "" : ":" + line)
              + ": this is not the JSON that equistim close writes; is it cut off?");
    }
    return seen;
  }

  private static String text(JsonElement object, String key) {
    JsonElement value = object.getAsJsonObject().get(key);
    if (value == null) {
      throw new JsonParseException("no " + key);
    }
    return value.getAsString();
  }

  /** The first characters that are neither blank nor a mark of the encoding. */
  private static String head(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(64), ISO_8859_1)
          .replaceFirst("^[\\s\\x00\\xef\\xbb\\xbf\\xfe\\xff]+", "");
    } catch (IOException e) {
      throw Io.failure("read", file, e);
    }
  }
}
