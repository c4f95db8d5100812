package equistim.internal.files;

import equistim.error.CancelledException;

/** A clean-up that runs when it is closed, or before that if the process is told to end. */
public final class AtExit implements AutoCloseable {
  private final Runnable cleanUp;
  private final Thread hook;

  public AtExit(Runnable cleanUp) {
    this.cleanUp = cleanUp;
    hook = new Thread(cleanUp);
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException ending) {
      cleanUp.run();
      throw new CancelledException();
    }
  }

  @Override
  public void close() {
    cleanUp.run();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ending) {
      // The hook is running already, and finds nothing left to do.
    }
  }
}
