package equistim.internal.bus;

import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One transfer on a bus.
 *
 * @param start its first cycle, which is negative if it began in the warm-up
 * @param end its last cycle; null if it was dropped, or is open when the trace ends
 * @param fields such as {@code address}, {@code data} and {@code response}: those that the bus has,
 *     and that have come by the end of the trace
 */
public record Transfer(
    String bus, long start, @Nullable Long end, String kind, Map<String, Value> fields) {

  /**
   * The value of a field.
   *
   * @param number null if some bit is x
   * @param label its name in lower case, if the field is an enumeration
   */
  public record Value(@Nullable BigInteger number, @Nullable String label) {
    /** The label, or else the number in a radix. */
    public String spelled(int radix) {
      return label != null
          ? label
          : number == null ? "x" : (radix == 16 ? "0x" : "") + number.toString(radix);
    }
  }
}
