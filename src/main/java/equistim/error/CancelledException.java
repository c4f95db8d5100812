package equistim.error;

/** The work was cancelled, or its thread interrupted. */
public final class CancelledException extends EquistimException {
  /** Creates the exception. */
  public CancelledException() {
    super("cancelled");
  }
}
