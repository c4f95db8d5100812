package equistim.error;

/** The work needs more time, memory or size than it may have. */
public final class LimitException extends EquistimException {
  /** Creates the exception with a message that names the limit and what to try. */
  public LimitException(String message) {
    super(message);
  }
}
