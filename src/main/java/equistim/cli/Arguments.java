package equistim.cli;

import equistim.error.BadInputException;
import equistim.internal.text.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;

/**
 * A parsed command line. Every command takes every option, so that a script can change the command
 * alone. Of an option that takes one value, the last counts.
 */
final class Arguments {
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d{1,9})?) ?(?:([kmgt])i?)?b?");

  private final List<String> words;
  private final CommandLine line;

  Arguments(String[] words) {
    this.words = List.of(words);
    Options options = new Options();
    for (Flag flag : Flag.values()) {
      boolean isLong = flag.spelling.startsWith("--");
      options.addOption(
          new Option(
              isLong ? null : flag.key(),
              isLong ? flag.key() : null,
              flag.argument != null,
              flag.help));
    }
    String[] plain = Arrays.stream(words).flatMap(Arguments::spelledOut).toArray(String[]::new);
    try {
      // An abbreviation that works today would become ambiguous with the next new option.
      line =
          DefaultParser.builder()
              .setAllowPartialMatching(false)
              .setStripLeadingAndTrailingQuotes(false)
              .get()
              .parse(options, plain);
    } catch (UnrecognizedOptionException e) {
      String name = e.getOption().replaceFirst("=.*", "");
      throw usage(
          "unknown option "
              + Text.quote(e.getOption())
              + Text.didYouMean(
                  name, Arrays.stream(Flag.values()).map(flag -> flag.spelling).toList()));
    } catch (MissingArgumentException e) {
      throw usage(
          (e.getOption().hasLongOpt() ? "--" : "-") + e.getOption().getKey() + " needs a value");
    } catch (ParseException e) {
      throw usage(String.valueOf(e.getMessage()));
    }
  }

  /** Simulators glue a value to a short option, as in {@code -DWIDTH=8}. */
  private static Stream<String> spelledOut(String word) {
    return word.equals("-h")
        ? Stream.of(Flag.HELP.spelling)
        : word.matches("(?s)-[IDG].+")
            ? Stream.of(word.substring(0, 2), word.substring(2))
            : Stream.of(word);
  }

  List<String> words() {
    return words;
  }

  static BadInputException usage(String cause) {
    return new BadInputException(cause + "\n  see equistim --help");
  }

  boolean asksForHelp() {
    return has(Flag.HELP) || line.getArgList().stream().limit(1).anyMatch("help"::equals);
  }

  Command command() {
    List<String> labels = Arrays.stream(Command.values()).map(Command::label).toList();
    if (line.getArgList().isEmpty()) {
      throw usage("give a command: " + String.join(", ", labels));
    }
    String word = line.getArgList().get(0);
    if (!labels.contains(word)) {
      throw usage(
          "unknown command "
              + Text.quote(word)
              + "; the commands are "
              + String.join(", ", labels)
              + Text.didYouMean(word, labels));
    }
    return Command.valueOf(word.toUpperCase(Locale.ROOT));
  }

  /** The words after the command that belong to no option. */
  List<String> operands() {
    return line.getArgList().stream().skip(1).toList();
  }

  boolean has(Flag flag) {
    return line.hasOption(flag.key());
  }

  List<String> all(Flag flag) {
    String[] values = line.getOptionValues(flag.key());
    return values == null ? List.of() : List.of(values);
  }

  Optional<String> optional(Flag flag) {
    return all(flag).stream()
        .reduce((earlier, later) -> later)
        .or(() -> Optional.ofNullable(flag.fallback));
  }

  String text(Flag flag) {
    return optional(flag)
        .orElseThrow(
            () -> usage(command().label() + " needs " + flag.spelling + " " + flag.argument));
  }

  Path path(Flag flag) {
    return path(text(flag));
  }

  static Path path(String text) {
    try {
      if (!text.isEmpty()) {
        return Path.of(text);
      }
    } catch (InvalidPathException e) {
      throw new BadInputException(Text.quote(text) + " is not a path here: " + e.getReason());
    }
    throw usage("a path is empty");
  }

  long number(Flag flag, long least, long most) {
    String text = text(flag);
    if (text.matches("[-+]?\\d{1,30}")) {
      BigInteger value = new BigInteger(text);
      if (value.bitLength() < Long.SIZE
          && value.longValue() >= least
          && value.longValue() <= most) {
        return value.longValue();
      }
    }
    throw wrong(
        flag,
        "a whole number "
            + (least == Long.MIN_VALUE
                ? "of at most 63 bits"
                : most == Long.MAX_VALUE ? "from " + least : "from " + least + " to " + most));
  }

  <E extends Enum<E>> E choice(Flag flag, String word, E[] choices) {
    List<String> labels =
        Arrays.stream(choices).map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    int index = labels.indexOf(word.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw usage(
          flag.spelling
              + " takes "
              + String.join(", ", labels)
              + "; not "
              + Text.quote(word)
              + Text.didYouMean(word, labels));
    }
    return choices[index];
  }

  Optional<Duration> duration(Flag flag) {
    return optional(flag)
        .map(
            text -> {
              if (!text.matches("\\d{1,9}(\\.\\d{1,9})?|\\.\\d{1,9}")
                  || new BigDecimal(text).signum() == 0) {
                throw wrong(flag, "a number of seconds above 0");
              }
              return Duration.ofNanos(new BigDecimal(text).movePointRight(9).longValue());
            });
  }

  Optional<Long> bytes(Flag flag) {
    return optional(flag)
        .map(
            text -> {
              Matcher size = SIZE.matcher(text);
              double bytes = 0;
              if (size.matches()) {
                int power =
                    size.group(2) == null
                        ? 0
                        : 1 + "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT));
                bytes = Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
              }
              if (bytes < 1 << 20) {
                throw wrong(flag, "a size with its unit, such as 512M or 4G");
              }
              return (long) bytes;
            });
  }

  boolean isOn(Flag flag) {
    if (!text(flag).matches("on|off")) {
      throw wrong(flag, "on or off");
    }
    return text(flag).equals("on");
  }

  private BadInputException wrong(Flag flag, String expected) {
    return usage(flag.spelling + " takes " + expected + ", not " + Text.quote(text(flag)));
  }
}
