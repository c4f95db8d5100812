package equistim.internal.close;

import equistim.internal.circuit.Aig;

/**
 * A goal of coverage, or an assertion to break.
 *
 * @param kind {@code cover}, {@code state}, {@code arc}, {@code arm} or {@code assert}
 * @param scope the path of its instance, with a dot after it; empty for the top
 * @param keyword for an arm, which it is
 * @param literal true in each cycle that meets it
 * @param needsEdge whether that takes the edge that ends the cycle
 */
public record Aim(
    String kind,
    String name,
    String scope,
    String source,
    String keyword,
    int literal,
    boolean needsEdge) {
  static final String COVER = "cover";
  static final String STATE = "state";
  static final String ARC = "arc";
  static final String ARM = "arm";
  static final String ASSERT = "assert";

  public boolean isAssertion() {
    return kind.equals(ASSERT);
  }

  /** The file of the source; empty for a goal from the command line. */
  public String file() {
    return source.matches("(?s).*:\\d+") ? source.substring(0, source.lastIndexOf(':')) : "";
  }

  public int line() {
    return file().isEmpty() ? 0 : Integer.parseInt(source.substring(source.lastIndexOf(':') + 1));
  }

  /** The same goal, if every trace has met it before cycle 0. */
  Aim always() {
    return new Aim(kind, name, scope, source, keyword, Aig.TRUE, false);
  }

  Aim named(String other) {
    return new Aim(kind, other, scope, source, keyword, literal, needsEdge);
  }
}
