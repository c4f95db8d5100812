package equistim.internal.rtl.elaborate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import equistim.error.BadInputException;
import equistim.internal.files.Cache;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.sources.Overrides;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.rtl.sources.SourceFiles;
import equistim.internal.text.Json;
import equistim.internal.text.Text;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks slang for the tree of a design, or takes it from the cache. */
public final class Elaboration {
  /** Which of the code that hides from a synthesiser is read. */
  public enum View {
    /** None: that is the design. */
    DESIGN(true, false),
    /** All of it. */
    EVERYTHING(false, true),
    /** That for a simulator. */
    SIMULATION(false, false),
    /** That for a model checker. */
    FORMAL(true, true);

    final boolean synthesis;
    final boolean formal;

    View(boolean synthesis, boolean formal) {
      this.synthesis = synthesis;
      this.formal = formal;
    }
  }

  /** slang finds errors in the source itself, and not in the options. */
  public static final class Rejected extends RuntimeException {
    Rejected(String errors) {
      super(errors);
    }
  }

  /**
   * What slang said.
   *
   * @param read the files that it found by itself
   * @param sought the names under which it looked for files
   * @param fingerprint of what those files held, and of what those names could lead to
   */
  private record Answer(String json, List<String> read, List<String> sought, String fingerprint)
      implements Serializable {}

  private final SourceFiles sources;
  private final RtlOptions options;
  private final Supplier<Slang> slang;
  private final Cache cache;
  private final Budget budget;

  /** slang is asked for only when the cache does not have the answer. */
  public Elaboration(SourceFiles sources, Supplier<Slang> slang, Cache cache, Budget budget) {
    this.sources = sources;
    this.slang = slang;
    this.cache = cache;
    this.budget = budget;
    options = sources.options();
  }

  public Tree tree(View view, @Nullable String top) {
    JsonObject request = request(view, top);
    List<String> given =
        Stream.concat(sources.roots().stream(), absolute(options.libraries().files()).stream())
            .toList();
    Answer answer =
        cache.get(
            "design",
            () -> List.of(request.toString(), fingerprint(given, List.of())),
            Answer.class,
            known ->
                known.read.stream().allMatch(file -> Files.isRegularFile(Path.of(file)))
                    && known.fingerprint.equals(fingerprint(known.read, known.sought)),
            () -> ask(request.deepCopy()));
    budget.progress().enter("read");
    JsonObject json = parse(answer.json);
    if (json.has("refusal")) {
      throw refusal(json.get("refusal").getAsString(), strings(json.get("details")));
    }
    Set<String> folders = new LinkedHashSet<>(absolute(options.includes()));
    json.getAsJsonObject("included")
        .asMap()
        .forEach(
            (file, name) -> {
              Path written = Path.of(name.getAsString());
              if (!written.isAbsolute()) {
                Path folder = Path.of(file);
                for (int up = 0; up < written.normalize().getNameCount(); up++) {
                  folder = folder.resolve("..");
                }
                folders.add(SourceFiles.absolute(folder));
              }
            });
    return new TreeReader(json, sources::spelling)
        .tree(strings(json.get("compiled")), List.copyOf(folders));
  }

  /** slang reads an included file by itself; if that is not plain UTF-8, it gets our decoding. */
  private Answer ask(JsonObject request) {
    Slang program = slang.get();
    budget.progress().enter("elaborate");
    while (true) {
      JsonObject texts = new JsonObject();
      sources.texts().forEach(texts::addProperty);
      request.add("texts", texts);
      String json =
          program.run(request.toString(), sources.spelling(sources.roots().get(0)), budget);
      JsonObject answer = parse(json);
      List<String> read = new ArrayList<>(strings(answer.get("compiled")));
      read.addAll(answer.getAsJsonObject("included").keySet());
      if (read.stream()
          .filter(file -> !texts.has(SourceFiles.absolute(Path.of(file))))
          .filter(file -> !isPlain(file))
          .toList()
          .isEmpty()) {
        List<String> sought = strings(answer.get("sought"));
        return new Answer(json, read, sought, fingerprint(read, sought));
      }
    }
  }

  private boolean isPlain(String file) {
    return new String(Io.read(Path.of(file)), UTF_8)
        .replace("\r\n", "\n")
        .equals(sources.text(file));
  }

  private String fingerprint(List<String> files, List<String> sought) {
    List<String> parts = new ArrayList<>(files.stream().map(sources::text).toList());
    parts.addAll(sources.candidates(files, sought));
    return Io.hash(String.join("\0", parts).getBytes(UTF_8));
  }

  private JsonObject request(View view, @Nullable String top) {
    Map<String, String> macros = new LinkedHashMap<>();
    if (view.synthesis) {
      macros.put("SYNTHESIS", "1");
    }
    if (view.formal) {
      macros.put("FORMAL", "1");
    }
    macros.putAll(Overrides.macros(options));
    JsonObject parameters = new JsonObject();
    Overrides.parameters(options).forEach(parameters::addProperty);
    RtlOptions.Libraries libraries = options.libraries();
    JsonObject request = new JsonObject();
    request.add("files", Json.strings(sources.roots()));
    request.add("includes", Json.strings(sources.includeFolders()));
    request.add("libraryFiles", Json.strings(absolute(libraries.files())));
    request.add("libraryFolders", Json.strings(absolute(libraries.folders())));
    request.add(
        "libraryExtensions",
        Json.strings(
            libraries.extensions().isEmpty() ? List.of(".v", ".sv") : libraries.extensions()));
    request.add(
        "defines",
        Json.strings(
            macros.entrySet().stream()
                .map(macro -> macro.getKey() + "=" + macro.getValue())
                .toList()));
    request.add("parameters", parameters);
    request.addProperty("top", top);
    request.addProperty("translateOff", view.synthesis);
    return request;
  }

  private RuntimeException refusal(String kind, List<String> details) {
    String first = sources.spelling(sources.roots().get(0));
    String wanted = String.valueOf(options.top());
    return switch (kind) {
      case "no module" ->
          new BadInputException(
              first
                  + ": there is no module in "
                  + (sources.roots().size() == 1 ? "this file" : "these files"));
      case "no such top" ->
          new BadInputException(
              "--top: there is no module named "
                  + Text.quote(wanted)
                  + "; the modules are "
                  + Text.some(details, 10)
                  + Text.didYouMean(wanted, details));
      case "which top" ->
          new BadInputException(
              "cannot tell which module is the top: "
                  + Text.some(details, 10)
                  + "\n  give --top MODULE");
      case "no such parameter" ->
          new BadInputException(
              "-G: the top has no parameter named "
                  + Text.quote(details.get(0))
                  + Text.didYouMean(details.get(0), details.subList(1, details.size())));
      case "port" ->
          new BadInputException(
              error(details.get(0)) + "\n  wrap the design in a module that connects it");
      default ->
          new Rejected(details.stream().map(this::error).collect(Collectors.joining("\n  ")));
    };
  }

  /** From a file, a line and a message with a zero byte between them. */
  private String error(String detail) {
    String[] parts = detail.split("\0", 3);
    String place =
        Path.of(parts[0]).isAbsolute()
            ? sources.spelling(parts[0]) + ":" + parts[1]
            : sources.spelling(sources.roots().get(0));
    return Text.printable(place + ": " + parts[2]);
  }

  private static JsonObject parse(String json) {
    JsonReader reader = new JsonReader(new StringReader(json));
    reader.setNestingLimit(Integer.MAX_VALUE);
    return JsonParser.parseReader(reader).getAsJsonObject();
  }

  private static List<String> strings(JsonElement array) {
    return TreeReader.list(array, JsonElement::getAsString);
  }

  private static List<String> absolute(List<Path> paths) {
    return paths.stream().map(SourceFiles::absolute).toList();
  }
}
