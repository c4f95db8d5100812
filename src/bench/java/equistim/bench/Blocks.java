package equistim.bench;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Draws traces from each design of a table, and prints outcome, time, memory and spread. */
final class Blocks {
  private static final double TOLERANCE = 1e-6;

  private Blocks() {}

  /**
   * Returns whether no count is wrong.
   *
   * @param options go to every run
   */
  static boolean measure(List<Block> blocks, int traces, List<String> options, double limit) {
    System.out.println(
        "| design | engine | total s | CPU s | read | exact | search | sample | peak MB | log10"
            + " count | different | transitions | nearest | check |");
    System.out.println("| --- | --- |" + " ---: |".repeat(11) + " --- |");
    List<Measurement> solved = new ArrayList<>();
    int wrong = 0;
    for (Block block : blocks) {
      Measurement run =
          Measurement.of(
              Stream.concat(block.job(traces).stream(), options.stream()).toList(), limit);
      String verdict = verdict(block, run);
      System.out.println(row(block, run, verdict));
      wrong += verdict.equals("WRONG") ? 1 : 0;
      if (run.solved()) {
        solved.add(run);
      }
    }
    double[] seconds = solved.stream().mapToDouble(Measurement::seconds).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%n%d of %d give %d traces in %.0f s each, %d of them exactly uniform; the median takes"
            + " %.1f s; %d wrong.%n",
        solved.size() - wrong,
        blocks.size(),
        traces,
        limit,
        solved.stream().filter(Measurement::uniform).count() - wrong,
        seconds.length == 0
            ? 0
            : (seconds[(seconds.length - 1) / 2] + seconds[seconds.length / 2]) / 2,
        wrong);
    return wrong == 0;
  }

  private static String verdict(Block block, Measurement run) {
    Double reference = block.log10Count();
    if (!run.solved()) {
      return run.shortFailure();
    }
    if (!run.uniform()) {
      return "not uniform";
    }
    return reference == null
        ? "no reference"
        : Math.abs(run.log10Count() - reference) <= TOLERANCE ? "right" : "WRONG";
  }

  private static String row(Block block, Measurement run, String verdict) {
    if (!run.solved()) {
      return String.format(
          Locale.ROOT,
          "| %s | | %.1f | %.1f | | | | | %d | | | | | %s |",
          block.name(),
          run.seconds(),
          run.cpuSeconds(),
          run.peakBytes() >> 20,
          verdict);
    }
    double read = sum(run, "read", "install", "yosys", "slang", "constrain");
    double search = sum(run, "search", "spread");
    double sample = sum(run, "sample", "write");
    double all = sum(run, run.summary().getAsJsonObject("seconds").keySet().toArray(String[]::new));
    return String.format(
        Locale.ROOT,
        "| %s | %s | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f | %d | %s | %s | %s |",
        block.name(),
        run.summary().get("engine").getAsString(),
        run.seconds(),
        run.cpuSeconds(),
        read,
        Math.max(0, all - read - search - sample),
        search,
        sample,
        run.peakBytes() >> 20,
        run.uniform() ? String.format(Locale.ROOT, "%.6f", run.log10Count()) : "",
        run.summary().get("spread") instanceof JsonObject spread
            ? String.format(
                Locale.ROOT,
                "%s | %s | %s of %d",
                spread.get("different"),
                spread.get("transitions"),
                spread.get("median_distance"),
                block.cycles())
            : "| |",
        verdict);
  }

  private static double sum(Measurement run, String... phases) {
    return Arrays.stream(phases).mapToDouble(run::phase).sum();
  }
}
