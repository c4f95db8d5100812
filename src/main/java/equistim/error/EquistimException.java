package equistim.error;

/** A failure whose message is written for the user: what is wrong, where, and what to do. */
public abstract sealed class EquistimException extends RuntimeException
    permits BadInputException, LimitException, NoTraceException, CancelledException {
  EquistimException(String message) {
    super(message);
  }
}
