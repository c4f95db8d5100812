package equistim.internal.driver;

import equistim.error.BadInputException;
import equistim.internal.bus.BusOption;
import equistim.internal.circuit.Agent;
import equistim.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One {@code --driver KIND[=PREFIX][,KEY=VALUE]...}.
 *
 * @param given all of it
 * @param ports the part that finds the ports, as for a bus
 */
public record DriverOption(
    BusOption given,
    BusOption ports,
    Agent.Habits habits,
    @Nullable String item,
    boolean responses) {
  static final List<String> KINDS = List.of("apb", "valid-ready", "axi4-lite", "wishbone");
  private static final int MOST_CYCLES = 63;

  public static DriverOption parse(String text) {
    BusOption given;
    try {
      given = BusOption.parse(text).absolute();
    } catch (BadInputException e) {
      throw reworded(e);
    }
    if (!isFile(given) && !KINDS.contains(given.kind())) {
      throw new BadInputException(
          "--driver: there is no model named "
              + Text.quote(given.kind())
              + "\n  give one of "
              + String.join(", ", KINDS)
              + ", or the .sv file of your own");
    }
    Map<String, String> keys = new LinkedHashMap<>(given.mapped());
    Agent.Habits habits =
        new Agent.Habits(
            cycles(keys, "before", 0),
            cycles(keys, "after", 0),
            cycles(keys, "linger", 0),
            cycles(keys, "startup", 1),
            isSecond(keys, "rest", "hold", "zero"));
    String item = keys.remove("item");
    boolean responses = isSecond(keys, "responses", "off", "on");
    return new DriverOption(
        given, new BusOption(given.kind(), given.prefix(), keys), habits, item, responses);
  }

  /** A failure of the code that finds a bus, in the words of this option. */
  static BadInputException reworded(BadInputException failure) {
    return new BadInputException(String.valueOf(failure.getMessage()).replace("--bus", "--driver"));
  }

  boolean isFile() {
    return isFile(given);
  }

  BadInputException error(String cause) {
    return new BadInputException(
        "--driver " + Text.shell(Text.printable(toString())) + ": " + cause);
  }

  @Override
  public String toString() {
    return given.toString();
  }

  private static boolean isFile(BusOption option) {
    return option.kind().matches("(?is).*\\.s?v");
  }

  private static int cycles(Map<String, String> keys, String key, int usual) {
    String value = Objects.requireNonNullElse(keys.remove(key), Integer.toString(usual));
    if (!value.matches("\\d{1,2}") || Integer.parseInt(value) > MOST_CYCLES) {
      throw new BadInputException(
          "--driver: " + key + " takes 0 to " + MOST_CYCLES + " cycles, not " + Text.quote(value));
    }
    return Integer.parseInt(value);
  }

  private static boolean isSecond(
      Map<String, String> keys, String key, String usual, String other) {
    String value = Objects.requireNonNullElse(keys.remove(key), usual);
    if (!value.equals(usual) && !value.equals(other)) {
      throw new BadInputException(
          "--driver: " + key + " takes " + usual + " or " + other + ", not " + Text.quote(value));
    }
    return value.equals(other);
  }
}
