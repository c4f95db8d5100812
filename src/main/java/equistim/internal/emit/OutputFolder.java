package equistim.internal.emit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import equistim.error.BadInputException;
import equistim.error.CancelledException;
import equistim.internal.files.AtExit;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.text.Json;
import equistim.internal.text.Text;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The folder that a run writes to. Files grow in a hidden folder inside it and are renamed into
 * place together at the end, so a run that fails or is interrupted changes nothing.
 *
 * <p>A file is replaced only if the manifest there says that an earlier run wrote it.
 */
public final class OutputFolder implements AutoCloseable {
  static final String MANIFEST = "manifest.json";
  private static final Pattern TRACE_NUMBER = Pattern.compile("^trace_\\d+\\.");

  private final Path folder;
  private final Path stage;
  private final boolean created;
  private final AtExit cleanUp;
  private final Set<String> earlier;
  private final Set<String> written = new TreeSet<>();
  private final Set<Writer> open = new HashSet<>();
  private boolean discarded;

  public OutputFolder(Path folder) {
    this.folder = folder;
    created = !Files.exists(folder);
    earlier = earlierFiles();
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      stage =
          Files.createDirectory(
              folder.resolve(
                  ".equistim-" + ProcessHandle.current().pid() + "-" + System.nanoTime()));
    } catch (IOException e) {
      throw Io.failure("write to", folder, e);
    }
    cleanUp = new AtExit(this::discard);
  }

  public Path path() {
    return folder;
  }

  /** The names of the files so far, with {@code <i>} for the number of a trace. */
  public List<String> files() {
    return List.copyOf(written);
  }

  /** Whether something that no earlier run wrote has this name. */
  boolean isForeign(String name) {
    Path target = folder.resolve(name);
    return Files.exists(target, LinkOption.NOFOLLOW_LINKS)
        && (!earlier.contains(family(name)) || Files.isDirectory(target));
  }

  /** Opens a file by its name within the folder. It may be left open. */
  synchronized Writer create(String name) throws IOException {
    if (discarded) {
      throw new CancelledException();
    }
    if (isForeign(name)) {
      throw foreign(folder.resolve(name));
    }
    Path file = stage.resolve(name);
    if (name.contains("/")) {
      Files.createDirectories(file.getParent());
    }
    written.add(family(name));
    Writer writer =
        new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), UTF_8), 1 << 14) {
          @Override
          public void close() throws IOException {
            forget(this);
            super.close();
          }
        };
    open.add(writer);
    return writer;
  }

  /** Adds the manifest, and moves everything into place. */
  public synchronized void commit(JsonObject manifest, Consumer<String> warnings) {
    try {
      for (Writer writer : List.copyOf(open)) {
        writer.close();
      }
      Set<String> leftovers = leftovers();
      manifest.add("files", Json.strings(written));
      manifest.add("earlier_files", Json.strings(leftovers));
      try (Writer writer = create(MANIFEST)) {
        writer.write(Json.pretty(manifest) + "\n");
      }
      try (Stream<Path> entries = Files.walk(stage)) {
        for (Iterator<Path> files = entries.filter(Files::isRegularFile).iterator();
            files.hasNext(); ) {
          String name = stage.relativize(files.next()).toString();
          if (!name.equals(MANIFEST)) {
            publish(name);
          }
        }
      }
      publish(MANIFEST);
      if (!leftovers.isEmpty()) {
        warnings.accept(
            folder
                + " also holds files from an earlier run: "
                + Text.some(List.copyOf(leftovers), 4));
      }
    } catch (IOException e) {
      throw Io.failure("write to", folder, e);
    }
  }

  @Override
  public void close() {
    cleanUp.close();
  }

  private void publish(String name) throws IOException {
    Path target = folder.resolve(name);
    Path parent = requireNonNull(target.toAbsolutePath().getParent());
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    Files.move(stage.resolve(name), target, StandardCopyOption.ATOMIC_MOVE);
  }

  private synchronized void forget(Writer writer) {
    open.remove(writer);
  }

  private synchronized void discard() {
    discarded = true;
    for (Writer writer : List.copyOf(open)) {
      try {
        writer.close();
      } catch (IOException unwanted) {
        // The file is about to be deleted.
      }
    }
    Io.deleteTree(stage);
    if (created) {
      folder.toFile().delete(); // succeeds only if nothing was committed
    }
  }

  /** What earlier runs wrote and this one does not replace. */
  private Set<String> leftovers() throws IOException {
    Set<String> left = new TreeSet<>();
    Predicate<String> remains =
        name -> Files.exists(folder.resolve(name)) && !Files.exists(stage.resolve(name));
    earlier.stream()
        .filter(name -> !name.equals(MANIFEST) && name.matches("[\\w/.-]+"))
        .filter(remains)
        .forEach(left::add);
    try (Stream<Path> entries = Files.list(folder)) {
      entries
          .map(entry -> entry.getFileName().toString())
          .filter(
              name ->
                  name.startsWith("trace_") && earlier.contains(family(name)) && remains.test(name))
          .forEach(name -> left.add(family(name)));
    }
    return left;
  }

  private Set<String> earlierFiles() {
    Path manifest = folder.resolve(MANIFEST);
    if (!Files.exists(manifest)) {
      return Set.of();
    }
    try {
      JsonObject fields = JsonParser.parseString(TextFile.read(manifest).text()).getAsJsonObject();
      if (!new JsonPrimitive("equistim").equals(fields.get("tool"))) {
        throw foreign(manifest);
      }
      Set<String> names = new HashSet<>(Set.of(MANIFEST));
      for (String key : List.of("files", "earlier_files")) {
        if (fields.get(key) instanceof JsonArray list) {
          list.forEach(name -> names.add(name.getAsString()));
        }
      }
      return names;
    } catch (JsonParseException | IllegalStateException | UnsupportedOperationException e) {
      throw foreign(manifest);
    }
  }

  private static BadInputException foreign(Path file) {
    return new BadInputException(
        file
            + " exists, and equistim has no record of writing it\n"
            + "  move it away, or choose another --out");
  }

  private static String family(String name) {
    return TRACE_NUMBER.matcher(name).replaceFirst("trace_<i>.");
  }
}
