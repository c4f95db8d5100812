package equistim.cli;

import java.io.ByteArrayOutputStream;
import equistim.testing.Outcome;
import java.io.PrintStream;
import equistim.testing.Tools;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Runs the command line inside the test's process. */
public final class Cli {
  private Cli() {}

  /** Takes words, paths, numbers, and lists of these. */
  public static Outcome run(Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false);
    int status = Main.run(Tools.flatten(words).toArray(String[]::new), terminal);
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
