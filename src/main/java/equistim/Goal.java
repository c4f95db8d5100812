package equistim;

import java.util.List;

/**
 * A goal of coverage, or an assertion, and what became of it. An assertion is hit when it is
 * broken.
 *
 * @param kind {@code cover}, {@code state}, {@code arc}, {@code arm} or {@code assert}
 * @param source its file and line
 * @param forEver whether an unreachable goal is so in traces of any length
 * @param traces the numbers of those that meet it
 * @param cycles for each of those, the first cycle in which it does; -1 for the reset or warm-up
 */
public record Goal(
    String name,
    String kind,
    String source,
    Status status,
    boolean forEver,
    List<Integer> traces,
    List<Integer> cycles) {
  /** How a goal stands. */
  public enum Status {
    /** An earlier run has met it. */
    SEEN,
    /** A new trace meets it. */
    HIT,
    /** It is proved that no legal trace meets it. */
    UNREACHABLE,
    /** Neither a trace nor a proof was found. */
    OPEN
  }
}
