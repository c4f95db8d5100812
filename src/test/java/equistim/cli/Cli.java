package equistim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** Runs the command line inside the test's process. */
public final class Cli {
  private Cli() {}

  /** Takes words, paths, numbers, and lists of these. */
  public static Outcome run(Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false);
    int status = Main.run(Tools.flatten(words).toArray(String[]::new), terminal);
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
