package equistim.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import equistim.error.CancelledException;
import equistim.internal.files.Io;
import equistim.internal.limits.Memory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One whole process, measured from outside.
 *
 * @param cpuSeconds its own processor time when it was last looked at, without its children
 * @param summary what it printed as JSON; empty unless it succeeded within its limits
 * @param failure the first line of its error message, or empty
 */
record Measurement(
    double seconds, double cpuSeconds, long peakBytes, JsonObject summary, String failure) {
  static final long MEMORY_BYTES = 4L << 30;
  private static final int GRACE_SECONDS = 5;

  /** Runs equistim with these arguments. */
  static Measurement of(List<String> arguments, double limit) {
    List<String> command =
        new ArrayList<>(List.of(System.getProperty("equistim.command", "equistim")));
    command.addAll(arguments);
    command.addAll(
        List.of(
            "--json",
            "--time-limit",
            BigDecimal.valueOf(limit).toPlainString(),
            "--memory-limit",
            Long.toString(MEMORY_BYTES)));
    return ofCommand(command, limit);
  }

  /** Runs any program that prints one JSON object as its last line. */
  static Measurement ofCommand(List<String> command, double limit) {
    try {
      Path folder = Files.createTempDirectory("equistim-bench");
      try {
        return run(command, limit, folder);
      } finally {
        Io.deleteTree(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException();
    }
  }

  boolean solved() {
    return failure.isEmpty();
  }

  /** Whether the traces of a solved run are exactly uniform, and so have a count. */
  boolean uniform() {
    return !(summary.get("uniform") instanceof JsonPrimitive uniform) || uniform.getAsBoolean();
  }

  /** The failure, to fit in a table's cell. */
  String shortFailure() {
    return failure
        .replaceFirst("the (time|memory) limit .* phase ", "out of $1 in ")
        .replace("|", "\\|");
  }

  double phase(String name) {
    return summary.get("seconds") instanceof JsonObject phases && phases.has(name)
        ? phases.get(name).getAsDouble()
        : 0;
  }

  double log10Count() {
    return summary.get("log10_count") instanceof JsonPrimitive count
        ? count.getAsDouble()
        : Double.NEGATIVE_INFINITY;
  }

  private static Measurement run(List<String> words, double limit, Path folder)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(words);
    command.set(
        0,
        words.get(0).contains("/")
            ? Path.of(words.get(0)).toAbsolutePath().toString()
            : words.get(0));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    builder.environment().keySet().removeAll(List.of("EQUISTIM_MAIN", "EQUISTIM_CLASSES"));
    long start = System.nanoTime();
    Process process = builder.start();
    long peak = 0;
    double cpu = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, Memory.peak(process.toHandle()));
      cpu = process.info().totalCpuDuration().map(time -> time.toNanos() / 1e9).orElse(cpu);
      if (System.nanoTime() - start > (limit + GRACE_SECONDS) * 1e9 || peak > 1.25 * MEMORY_BYTES) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != 0) {
      String message =
          Files.readAllLines(folder.resolve("err"), ISO_8859_1).stream()
              .filter(line -> line.startsWith("error: "))
              .findFirst()
              .orElse(seconds > limit ? "out of time" : "exit status " + process.exitValue());
      return new Measurement(
          seconds, cpu, peak, new JsonObject(), message.replaceFirst("^error: ", ""));
    }
    List<String> lines = Files.readAllLines(folder.resolve("out"));
    JsonObject summary = JsonParser.parseString(lines.get(lines.size() - 1)).getAsJsonObject();
    peak =
        Math.max(
            peak,
            summary.has("peak_memory_bytes") ? summary.get("peak_memory_bytes").getAsLong() : 0);
    return new Measurement(
        seconds,
        cpu,
        peak,
        summary,
        seconds > limit ? "out of time" : peak > MEMORY_BYTES ? "out of memory" : "");
  }
}
