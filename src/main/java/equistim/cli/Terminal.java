package equistim.cli;

import equistim.error.BadInputException;
import java.io.PrintStream;
import java.util.function.Supplier;

/** Standard output and error, with a progress line that messages never run into. Thread-safe. */
final class Terminal implements AutoCloseable {
  private static final long QUIET_MILLIS = 700;
  private static final long REDRAW_MILLIS = 200;

  private final PrintStream out;
  private final PrintStream err;
  private final boolean interactive;
  private boolean lineShown;
  private boolean closed;

  Terminal(PrintStream out, PrintStream err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
  }

  /** On a terminal, keeps a line with the phase up to date once the work has taken a while. */
  void show(Supplier<String> phase) {
    if (interactive) {
      Thread painter = new Thread(() -> paint(phase), "equistim-progress");
      painter.setDaemon(true);
      painter.start();
    }
  }

  synchronized void result(String text) {
    close();
    out.println(text.stripTrailing());
    if (out.checkError()) {
      throw new BadInputException("cannot write to standard output");
    }
  }

  void warning(String text) {
    message("warning: " + text);
  }

  synchronized void message(String text) {
    erase();
    err.println(text);
  }

  @Override
  public synchronized void close() {
    erase();
    closed = true;
  }

  private void paint(Supplier<String> phase) {
    long start = System.nanoTime();
    try {
      Thread.sleep(QUIET_MILLIS);
      while (draw(phase.get() + ", " + (System.nanoTime() - start) / 1_000_000_000 + " s")) {
        Thread.sleep(REDRAW_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized boolean draw(String line) {
    if (!closed) {
      err.print("\r" + line + "\033[K");
      err.flush();
      lineShown = true;
    }
    return !closed;
  }

  private void erase() {
    if (lineShown) {
      err.print("\r\033[K");
      err.flush();
      lineShown = false;
    }
  }
}
