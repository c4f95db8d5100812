package equistim.internal.circuit;

import java.io.Serializable;
import java.util.List;

/**
 * When the clocks of a design change. Each is high for half its period, and all have an active edge
 * together at the end of the first cycle after power-up. A cycle's inputs are applied after every
 * edge of the cycle before, and stay until every edge of their own cycle has passed.
 *
 * @param clocks the one that counts cycles comes first; none for a design that has no clock port
 * @param betweenEdges whether anything in the design reacts to an edge other than the first clock's
 *     active one; if not, inputs may change together with its inactive edge
 */
public record Timing(List<Wave> clocks, boolean betweenEdges) implements Serializable {
  public static final long USUAL_PICOSECONDS = 10_000;

  /** A clock, and its period. That is a multiple of 20 ps, so that a bench can divide it. */
  public record Wave(Clock clock, long picoseconds) implements Serializable {}

  /** The length of a cycle. */
  public long picoseconds() {
    return clocks.isEmpty() ? USUAL_PICOSECONDS : clocks.get(0).picoseconds;
  }
}
