package equistim.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.internal.files.AtExit;
import equistim.internal.files.Io;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/**
 * Runs one command line after another for a simulator, which so pays once for starting Java. It
 * ends with that simulator, or when it has long had no call.
 *
 * <p>{@code bin/resident} puts a call's arguments into the file {@code words} of a private folder,
 * and sends its own process number to standard input. The answer on standard output is that number
 * and the exit status; what the command printed is then in the files {@code out} and {@code err}.
 */
final class Resident {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final long WATCH_MILLIS = 20;
  private static final long NOBODY = -1;

  private final Path folder;
  private final long simulator;
  private volatile long waiting = NOBODY;
  private volatile long lastCall = System.nanoTime();

  private Resident(Path folder, long simulator) {
    this.folder = folder;
    this.simulator = simulator;
  }

  /** Takes the folder, and the number of the simulator's process. */
  public static void main(String[] words) throws IOException {
    Resident resident = new Resident(Path.of(words[0]), Long.parseLong(words[1]));
    try (AtExit ignored = new AtExit(resident::removeFolder)) {
      Thread watcher = new Thread(resident::watch, "equistim-resident");
      watcher.setDaemon(true);
      watcher.start();
      resident.serve();
    }
    System.exit(Main.DONE);
  }

  /**
   * Of two removals at once, the one that gave up could end the process before the other is done.
   */
  private synchronized void removeFolder() {
    Io.deleteTree(folder);
  }

  private void serve() throws IOException {
    BufferedReader calls = new BufferedReader(new InputStreamReader(System.in, US_ASCII));
    for (String call = calls.readLine();
        call != null && !call.equals("end");
        call = calls.readLine()) {
      waiting = Long.parseLong(call);
      int status = run();
      lastCall = System.nanoTime();
      waiting = NOBODY;
      System.out.println(call + " " + status);
    }
  }

  private int run() throws IOException {
    Charset ofArguments = Charset.forName(System.getProperty("native.encoding", "UTF-8"));
    String[] words =
        new String(Files.readAllBytes(folder.resolve("words")), ofArguments).split("\0", -1);
    try (PrintStream out = new PrintStream(folder.resolve("out").toFile(), UTF_8);
        PrintStream err = new PrintStream(folder.resolve("err").toFile(), UTF_8)) {
      return Main.run(Arrays.copyOf(words, words.length - 1), new Terminal(out, err, false));
    }
  }

  private void watch() {
    try {
      while (isAlive(simulator) && isWanted()) {
        Thread.sleep(WATCH_MILLIS);
      }
      // Java would wait a while for the thread that reads the calls, so that is told to end too.
      if (waiting == NOBODY) {
        Files.writeString(folder.resolve("calls"), "end\n");
      }
    } catch (InterruptedException | IOException e) {
      // It ends all the same.
    }
    System.exit(Main.DONE);
  }

  private boolean isWanted() {
    long call = waiting;
    if (call != NOBODY) {
      return isAlive(call) || waiting != call;
    }
    // Whoever makes this folder has the next turn.
    return System.nanoTime() - lastCall < PATIENCE.toNanos()
        || !folder.resolve("busy").toFile().mkdir();
  }

  private static boolean isAlive(long process) {
    return ProcessHandle.of(process).isPresent();
  }
}
