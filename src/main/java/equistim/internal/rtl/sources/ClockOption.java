package equistim.internal.rtl.sources;

import equistim.error.BadInputException;
import equistim.internal.text.Text;
import java.math.BigDecimal;

/**
 * What one {@code --clock} says.
 *
 * @param picoseconds the period, or 0 if none was given
 */
public record ClockOption(String name, long picoseconds) {
  private static final int GRAIN = 20;

  public static ClockOption parse(String text) {
    int equals = text.lastIndexOf('=');
    if (equals < 0) {
      return new ClockOption(text, 0);
    }
    String number = text.substring(equals + 1).strip().replaceFirst(" ?ns$", "");
    long period =
        number.matches("\\d{1,9}(\\.\\d{1,3})?")
            ? new BigDecimal(number).movePointRight(3).longValue()
            : 0;
    if (period == 0 || period % GRAIN != 0) {
      throw new BadInputException(
          "--clock takes NAME or NAME=PERIOD, with a period in ns that is a multiple of 0.02, not "
              + Text.quote(text));
    }
    return new ClockOption(text.substring(0, equals), period);
  }
}
