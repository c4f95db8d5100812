package equistim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.Equistim;
import equistim.error.CancelledException;
import equistim.error.EquistimException;
import equistim.error.LimitException;
import equistim.error.NoTraceException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;

/** The entry point. It turns every failure into a message and an exit status. */
public final class Main {
  static final int DONE = 0;
  static final int NO_TRACE = 1;
  static final int BAD_INPUT = 2;
  static final int LIMIT = 3;
  static final int BUG = 4;
  static final int ASSERTION = 5;
  private static final int INTERRUPTED = 130;

  private Main() {}

  /** Runs a command line and exits. */
  public static void main(String[] words) {
    PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(run(words, new Terminal(out, err, errorIsTerminal())));
  }

  static int run(String[] words, Terminal terminal) {
    try (terminal) {
      Arguments arguments = new Arguments(words);
      if (arguments.asksForHelp()) {
        terminal.result(Help.text());
        return DONE;
      }
      if (arguments.has(Flag.VERSION)) {
        terminal.result("equistim " + Equistim.version());
        return DONE;
      }
      return new Job(arguments, terminal).run();
    } catch (CancelledException e) {
      return INTERRUPTED;
    } catch (EquistimException e) {
      terminal.message("error: " + e.getMessage());
      return e instanceof LimitException
          ? LIMIT
          : e instanceof NoTraceException ? NO_TRACE : BAD_INPUT;
    } catch (RuntimeException | Error e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      terminal.message(
          "error: a bug in equistim; please report it with your command and this text\n" + trace);
      return BUG;
    }
  }

  /**
   * Java 17 can tell only whether input and output are both terminals, so the launcher tells us.
   */
  @SuppressWarnings("SystemConsoleNull") // It is null on Java 17, which we run on.
  private static boolean errorIsTerminal() {
    String told = System.getProperty("equistim.terminal");
    return told == null
        ? System.console() != null && Runtime.version().feature() < 22
        : Boolean.parseBoolean(told);
  }
}
