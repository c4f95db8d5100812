package equistim.internal.bus;

import equistim.error.BadInputException;
import equistim.internal.circuit.Bus;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the source of a checker says about its ports. That is taken from its text, since the widths
 * with which slang is to elaborate it are known only once the ports have been found.
 *
 * @param source how a message names the file
 * @param file null for a built-in checker
 * @param parameters the names of the parameters
 * @param rules the labels of the assertions and assumptions
 * @param unless signals that mark another protocol, which this one would be mistaken for
 */
record Protocol(
    String kind,
    String source,
    @Nullable Path file,
    String text,
    List<Pin> pins,
    Set<String> parameters,
    List<String> rules,
    List<String> unless) {

  /** Those with the more telling names come first. */
  static final List<String> KINDS =
      List.of("axi4-lite", "axi-stream", "apb", "ahb-lite", "wishbone", "valid-ready");

  private static final Set<String> ATTRIBUTES =
      Set.of("requester", "responder", "handshake", "address", "rest", "also", "group");
  private static final Pattern COMMENT = Pattern.compile("//[^\\n]*|/\\*[\\s\\S]*?\\*/");
  private static final Pattern ATTRIBUTE = Pattern.compile("(\\w+)(?:\\s*=\\s*\"([^\"]*)\")?");
  private static final Pattern PIN =
      Pattern.compile(
          "\\(\\*([^*]*)\\*\\)\\s*input\\b[\\w\\s]*?(\\[[^]]*])?\\s*\\b(\\w+)\\s*"
              + "(?:=\\s*([^,)\\s]+)\\s*)?[,)]");
  private static final Pattern MODULE = Pattern.compile("\\(\\*([^*]*)\\*\\)\\s*module\\b");
  private static final Pattern PARAMETER =
      Pattern.compile("\\bparameter\\b[^=;]*?(\\w+)\\s*=|,\\s*(\\w+_WIDTH|HAS_\\w+)\\s*=[^=]");
  private static final Pattern RULE = Pattern.compile("\\b(\\w+)\\s*:\\s*(?:assert|assume)\\b");
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d*'([bdh]))?(\\p{XDigit}+)", Pattern.CASE_INSENSITIVE);

  /**
   * An input of the checker.
   *
   * @param side the side that drives it
   * @param names what a design may call it, in lower case and with no underscore
   * @param absent its value in a design that lacks it, with -1 for all ones; null if it is required
   * @param group required pins that a design may lack, but only all together; or empty
   * @param marks those of {@code handshake}, {@code address} and {@code rest} that it has
   */
  record Pin(
      String name,
      Bus.Role side,
      List<String> names,
      @Nullable BigInteger absent,
      String group,
      boolean isVector,
      Set<String> marks) {}

  static Protocol of(BusOption option) {
    if (option.isFile()) {
      Path file = option.file();
      String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
      return parse(name, file.toString(), file, TextFile.read(file).text());
    }
    String kind = option.kind().toLowerCase(Locale.ROOT);
    if (!KINDS.contains(kind)) {
      throw new BadInputException(
          "--bus takes one of "
              + String.join(", ", KINDS)
              + ", or the .sv file of a checker, not "
              + Text.quote(option.kind())
              + Text.didYouMean(kind, KINDS));
    }
    return builtIn(kind);
  }

  static Protocol builtIn(String kind) {
    String name = kind + ".sv";
    return parse(kind, name, null, Io.resource("/equistim/templates/buses/" + name));
  }

  /** The parameter that takes the width of a pin, if the checker has it. */
  String widthOf(Pin pin) {
    return pin.name.toUpperCase(Locale.ROOT) + "_WIDTH";
  }

  private static Protocol parse(String kind, String source, @Nullable Path file, String text) {
    String code =
        COMMENT.matcher(text).replaceAll(found -> found.group().replaceAll("[^\\n]", " "));
    List<Pin> pins = new ArrayList<>();
    for (Matcher found = PIN.matcher(code); found.find(); ) {
      long line = 1 + code.chars().limit(found.start()).filter(c -> c == '\n').count();
      pins.add(pin(found, source + ":" + line));
    }
    if (pins.stream().allMatch(pin -> pin.absent != null)) {
      throw new BadInputException(
          source
              + ": a checker needs an input with no default that is marked (* requester *) or (*"
              + " responder *)\n  docs/buses.md describes checkers");
    }
    Matcher module = MODULE.matcher(code);
    return new Protocol(
        kind,
        source,
        file,
        text,
        List.copyOf(pins),
        PARAMETER
            .matcher(code)
            .results()
            .map(found -> found.group(1) == null ? found.group(2) : found.group(1))
            .collect(Collectors.toSet()),
        RULE.matcher(code).results().map(found -> found.group(1)).toList(),
        TextFile.words(
            module.find() ? attributes(module.group(1)).getOrDefault("unless", "") : ""));
  }

  private static Pin pin(Matcher found, String place) {
    Map<String, String> attributes = attributes(found.group(1));
    String name = found.group(3);
    for (String attribute : attributes.keySet()) {
      if (!ATTRIBUTES.contains(attribute)) {
        throw new BadInputException(
            place
                + ": no port of a checker can be marked "
                + Text.quote(attribute)
                + Text.didYouMean(attribute, ATTRIBUTES));
      }
    }
    if (attributes.containsKey("requester") == attributes.containsKey("responder")) {
      throw new BadInputException(
          place + ": mark " + Text.quote(name) + " as either the requester's or the responder's");
    }
    return new Pin(
        name,
        attributes.containsKey("requester") ? Bus.Role.REQUESTER : Bus.Role.RESPONDER,
        Stream.concat(Stream.of(name), TextFile.words(attributes.getOrDefault("also", "")).stream())
            .map(alias -> alias.toLowerCase(Locale.ROOT).replace("_", ""))
            .toList(),
        found.group(4) == null ? null : value(found.group(4), place),
        attributes.getOrDefault("group", ""),
        found.group(2) != null,
        Set.copyOf(attributes.keySet()));
  }

  private static Map<String, String> attributes(String list) {
    Map<String, String> attributes = new HashMap<>();
    ATTRIBUTE
        .matcher(list)
        .results()
        .forEach(
            found -> attributes.put(found.group(1), found.group(2) == null ? "" : found.group(2)));
    return attributes;
  }

  private static BigInteger value(String text, String place) {
    if (text.matches("'[01]")) {
      return BigInteger.valueOf(text.equals("'1") ? -1 : 0);
    }
    Matcher number = NUMBER.matcher(text.replace("_", ""));
    try {
      if (number.matches()) {
        String base = number.group(1) == null ? "d" : number.group(1).toLowerCase(Locale.ROOT);
        return new BigInteger(number.group(2), base.equals("b") ? 2 : base.equals("h") ? 16 : 10);
      }
    } catch (NumberFormatException e) {
      // A digit is too large for its base, so this is no number either.
    }
    throw new BadInputException(
        place + ": a port's default is '0, '1 or a number, not " + Text.quote(text));
  }
}
