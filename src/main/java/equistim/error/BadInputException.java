package equistim.error;

/** An option, a file or a constraint is wrong, or a file cannot be read or written. */
public final class BadInputException extends EquistimException {
  /** Creates the exception with a message that names the place and the cause. */
  public BadInputException(String message) {
    super(message);
  }
}
