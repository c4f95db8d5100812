package equistim.internal.files;

import equistim.error.CancelledException;
import equistim.internal.limits.Budget;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Runs a program within the run's limits. It never outlives this process. */
public final class ChildProcess {
  private ChildProcess() {}

  /** The first file of that name on PATH that can be run. */
  public static Optional<Path> onPath(String name) {
    return Arrays.stream(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** The program that a user names, by its path or as one on PATH. */
  public static Optional<Path> named(String name) {
    return Optional.of(Path.of(name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .or(() -> onPath(name));
  }

  /** Whether a command ends with status 0. Its output is dropped. */
  public static boolean succeeds(List<String> command, Budget budget) {
    try {
      Path folder = Files.createTempDirectory("equistim-probe");
      try (AtExit cleanUp = new AtExit(() -> Io.deleteTree(folder))) {
        return run(command, folder, folder.resolve("log"), budget) == 0;
      }
    } catch (IOException cannotRun) {
      return false;
    }
  }

  /** Runs a command to its end, with both its outputs in a file, and returns its exit status. */
  public static int run(List<String> command, Path folder, Path log, Budget budget)
      throws IOException {
    List<String> words = new ArrayList<>();
    // No hook of ours runs on SIGKILL, but Linux can pass the signal on.
    if (Holder.CAN_PASS_KILL) {
      words.addAll(List.of("setpriv", "--pdeathsig", "KILL", "--"));
    }
    words.addAll(command);
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("TMPDIR", folder.toAbsolutePath().toString());
    Process process = builder.start();
    Runnable kill =
        () -> {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
        };
    budget.include(process.toHandle());
    try (Budget.Registration stop = budget.onStop(kill);
        AtExit exit = new AtExit(kill)) {
      process.getOutputStream().close();
      int status = process.waitFor();
      budget.check();
      return status;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException();
    } finally {
      budget.include(null);
    }
  }

  private static final class Holder {
    static final boolean CAN_PASS_KILL = onPath("setpriv").isPresent() && works();

    private static boolean works() {
      try {
        return new ProcessBuilder("setpriv", "--pdeathsig", "KILL", "true").start().waitFor() == 0;
      } catch (IOException e) {
        return false;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return false;
      }
    }
  }
}
