package equistim.internal.flow;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import equistim.internal.text.Text;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A request as a command line would spell it: for the manifest, and for code that runs it again.
 */
public final class Invocation {
  private record Entry(
      String option, String value, boolean isPath, boolean repeats, boolean isFlag) {}

  private final List<Entry> entries = new ArrayList<>();

  /** The command that starts this same equistim, from any folder. */
  public static List<String> self() {
    String launcher = System.getProperty("equistim.command");
    if (launcher != null) {
      return List.of(Path.of(launcher).toAbsolutePath().normalize().toString());
    }
    String classes =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> words =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("equistim.slang."))
        .sorted()
        .forEach(name -> words.add("-D" + name + "=" + System.getProperty(name)));
    words.addAll(List.of("-cp", classes, "equistim.cli.Main"));
    return words;
  }

  /** Adds an option, unless its value is null. */
  public Invocation set(String option, @Nullable Object value) {
    if (value != null) {
      entries.add(new Entry(option, value.toString(), value instanceof Path, false, false));
    }
    return this;
  }

  /** Adds an option that takes no value, if it is given. */
  public Invocation flag(String option, boolean given) {
    if (given) {
      entries.add(new Entry(option, "true", false, false, true));
    }
    return this;
  }

  /** Adds a repeatable option; the empty one stands for the design's files. */
  public Invocation addAll(String option, Collection<?> values) {
    values.forEach(
        value ->
            entries.add(new Entry(option, value.toString(), value instanceof Path, true, false)));
    return this;
  }

  public Invocation plus(Invocation other) {
    Invocation both = new Invocation();
    both.entries.addAll(entries);
    both.entries.addAll(other.entries);
    return both;
  }

  /** A shell command that samples, from any folder, leaving out the options that start so. */
  public String command(String... without) {
    return commandTo("sample", without);
  }

  /** Likewise for another verb. */
  public String commandTo(String verb, String... without) {
    List<String> words = new ArrayList<>(List.of(verb));
    for (Entry entry : entries) {
      if (Arrays.stream(without).noneMatch(entry.option::startsWith)) {
        String value =
            entry.isPath
                ? Path.of(entry.value).toAbsolutePath().normalize().toString()
                : entry.value;
        words.add(
            entry.isFlag
                ? entry.option
                : entry.option + (entry.option.startsWith("--") ? "=" : "") + value);
      }
    }
    return Text.shell(words);
  }

  public JsonObject toJson() {
    JsonObject options = new JsonObject();
    for (Entry entry : entries) {
      String key = entry.option.isEmpty() ? "design" : entry.option.replaceFirst("^-+", "");
      if (!entry.repeats) {
        options.addProperty(key, entry.value);
      } else {
        options
            .asMap()
            .computeIfAbsent(key, first -> new JsonArray())
            .getAsJsonArray()
            .add(entry.value);
      }
    }
    return options;
  }
}
