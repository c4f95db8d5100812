package equistim.internal.circuit;

/** What a register holds in the first cycle. */
public enum Start {
  ZERO,
  ONE,
  /** Both values are initial, and the trace chooses. */
  FREE,
  /** Nothing defines it and no stimulus can choose it: sampled as 0, and never compared. */
  UNKNOWN;

  public static Start of(boolean value) {
    return value ? ONE : ZERO;
  }
}
