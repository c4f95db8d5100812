package equistim.internal.circuit;

/**
 * An assertion, assumption or cover of the design's own.
 *
 * @param name its label with the path to it, or else its kind and source
 * @param source its file and line
 * @param property in the language of constraints, with {@code a0} for the first of the atoms
 * @param trigger true in each cycle in which an attempt begins
 * @param disable while this is true, every attempt is abandoned
 */
public record Check(
    Kind kind, String name, String source, String property, int[] atoms, int trigger, int disable) {
  /** What a check says of its property. */
  public enum Kind {
    ASSUME,
    ASSERT,
    COVER
  }

  /** How a message refers to an assumption. */
  public String description() {
    return "the assume at " + source + (name.endsWith(source) ? "" : " (" + name + ")");
  }
}
