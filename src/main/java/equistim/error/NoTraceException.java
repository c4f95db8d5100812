package equistim.error;

/** Stimuli were asked for, but no legal trace exists. */
public final class NoTraceException extends EquistimException {
  /** Creates the exception with a message that explains why there is none. */
  public NoTraceException(String message) {
    super(message);
  }
}
