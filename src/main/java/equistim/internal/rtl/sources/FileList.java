package equistim.internal.rtl.sources;

import equistim.error.BadInputException;
import equistim.internal.expression.Source;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a simulator's file list, and the arguments that such a list may hold. */
public final class FileList {
  /** Receives what the arguments say. */
  public record Sink(
      Consumer<Path> file,
      Consumer<Path> include,
      Consumer<String> define,
      Consumer<String> parameter,
      Consumer<String> top,
      Consumer<Path> libraryFile,
      Consumer<Path> libraryFolder,
      Consumer<String> libraryExtension) {}

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>(?://|#)[^\\n"
              + "]*+|/\\*(?s:.*?)\\*/)|\"(?<quoted>[^\"\\n"
              + "]*+)\"(?!\\S)|[^\\s\\u00a0]++");
  private static final Pattern VARIABLE = Pattern.compile("\\$(?:\\{(\\w+)}|\\((\\w+)\\)|(\\w+))");
  private static final Set<String> WITH_VALUE =
      Set.of("-f", "-F", "-v", "-y", "-I", "-D", "-G", "-incdir", "-top", "--top", "--top-module");
  private static final Pattern IGNORED =
      Pattern.compile("-sv|-sverilog|\\+v2k|-g20\\d\\d|-timescale=.*|-W.*");

  private final Sink sink;
  private final Set<Path> reading = new HashSet<>();
  private int lists;

  public FileList(Sink sink) {
    this.sink = sink;
  }

  /**
   * Takes {@code +incdir+a+b}, {@code +define+A=1+B} or {@code +libext+.v}; returns false for
   * anything else.
   */
  public static boolean plusArgument(String word, Function<String, Path> paths, Sink sink) {
    List<String> parts =
        Arrays.stream(word.split("\\+", -1)).skip(2).filter(part -> !part.isEmpty()).toList();
    if (word.regionMatches(true, 0, "+incdir+", 0, 8)) {
      parts.forEach(part -> sink.include.accept(paths.apply(part)));
    } else if (word.regionMatches(true, 0, "+define+", 0, 8)) {
      parts.forEach(sink.define);
    } else if (word.regionMatches(true, 0, "+libext+", 0, 8)) {
      parts.forEach(sink.libraryExtension);
    } else {
      return false;
    }
    return true;
  }

  /** Reads a list. A relative path in it is from the working directory, or else from the list. */
  public void read(Path list) {
    read(list, false);
  }

  private void read(Path list, boolean fromList) {
    if (!reading.add(list.toAbsolutePath().normalize())) {
      throw new BadInputException(list + ": this file list includes itself");
    }
    Limits.SOURCE_FILES.check(++lists, list.toString());
    Limits.HIERARCHY.check(reading.size(), list.toString());
    Source source = new Source(list.toString(), TextFile.read(list).text(), true);
    String option = null;
    Source.Span span = null;
    for (Matcher token = TOKEN.matcher(source.text()); token.find(); ) {
      if (token.group("comment") == null) {
        Source.Span here = new Source.Span(source, token.start(), token.end());
        String word =
            expand(token.group("quoted") == null ? token.group() : token.group("quoted"), here);
        Function<String, Path> paths = text -> path(text, list, fromList, here);
        if (option == null && WITH_VALUE.contains(word)) {
          option = word;
        } else {
          argument(option, word, paths, here);
          option = null;
        }
        span = here;
      }
    }
    if (span == null) {
      throw new BadInputException(list + ": the file list is empty");
    }
    if (option != null) {
      throw span.error("this option needs a value");
    }
    reading.remove(list.toAbsolutePath().normalize());
  }

  private void argument(
      @Nullable String option, String word, Function<String, Path> paths, Source.Span span) {
    if (option != null) {
      switch (option) {
        case "-f", "-F" -> read(paths.apply(word), option.equals("-F"));
        case "-v" -> sink.libraryFile.accept(paths.apply(word));
        case "-y" -> sink.libraryFolder.accept(paths.apply(word));
        case "-I", "-incdir" -> sink.include.accept(paths.apply(word));
        case "-D" -> sink.define.accept(word);
        case "-G" -> sink.parameter.accept(word);
        default -> sink.top.accept(word);
      }
    } else if (word.matches("(?s)-[IDG].+")) {
      argument(word.substring(0, 2), word.substring(2), paths, span);
    } else if (!word.startsWith("-") && !word.startsWith("+")) {
      sink.file.accept(paths.apply(word));
    } else if (!plusArgument(word, paths, sink) && !IGNORED.matcher(word).matches()) {
      throw span.error(
          "this option is not supported in a file list",
          "\n  a list holds files, -f, -F, -v, -y, -I, -D, -G, +incdir+, +define+ and +libext+");
    }
  }

  private static Path path(String text, Path list, boolean fromList, Source.Span span) {
    try {
      return Stream.of(Path.of(text), list.resolveSibling(text))
          .skip(fromList ? 1 : 0)
          .filter(Files::exists)
          .findFirst()
          .orElseThrow(() -> span.error("no such file: " + Text.quote(text)));
    } catch (InvalidPathException e) {
      throw span.error("this is not a path: " + e.getReason());
    }
  }

  private static String expand(String word, Source.Span span) {
    return VARIABLE
        .matcher(word)
        .replaceAll(
            use -> {
              String name = use.group().replaceAll("\\W", "");
              String value = System.getenv(name);
              if (value == null) {
                throw span.error("the environment variable " + name + " is not set");
              }
              return Matcher.quoteReplacement(value);
            });
  }
}
