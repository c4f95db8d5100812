package equistim.internal.circuit;

import equistim.internal.bits.BitRows;
import org.jspecify.annotations.Nullable;

/**
 * The values of some literals, a row for each cycle.
 *
 * @param known which of the values depend on no x; null if all are known
 */
public record Samples(BitRows values, @Nullable BitRows known) {
  public boolean isKnown(int row, int column) {
    return known == null || known.get(row, column);
  }
}
