package equistim.bench;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** Runs the paper's job on a folder of circuits, and prints a table in Markdown. */
public final class Bench {
  private static final String USAGE = """
      usage: bin/bench [FOLDER] [options]     (default folder: ../shared/circuits)

      Draws 5,000 traces of 256 cycles from each circuit, with inputs recovered, in 4 GB.

        --count           only count
        --engine NAME     the engine to use (auto)
        --time-limit S    seconds for each circuit (60)
        --only REGEX      only the circuits whose name matches
      """;
  private static final double TOLERANCE = 1e-6;

  private Bench() {}

  /** Exits with 1 if a count is wrong, and with 2 on bad usage. */
  public static void main(String[] words) {
    Options options = new Options().addOption(null, "help", false, "").addOption(null, "count", false, "");
    Stream.of("engine", "time-limit", "only").forEach(name -> options.addOption(null, name, true, ""));
    try {
      CommandLine line = new DefaultParser(false).parse(options, words);
      if (line.hasOption("help")) {
        System.out.print(USAGE);
      } else if (!run(line)) {
        System.exit(1);
      }
    } catch (ParseException | IOException | IllegalArgumentException e) {
      System.err.println("error: " + e + "\n" + USAGE);
      System.exit(2);
    }
  }

  private static boolean run(CommandLine line) throws IOException {
    Path folder = Path.of(line.getArgList().isEmpty() ? "../shared/circuits" : line.getArgList().get(0));
    Pattern only = Pattern.compile(line.getOptionValue("only", ".*"));
    List<Suite.Entry> entries = Suite.of(folder).stream().filter(entry -> only.matcher(entry.name()).matches()).toList();
    double limit = Double.parseDouble(line.getOptionValue("time-limit", "60"));
    System.out.println("| circuit | engine | total s | read | relation | reach | count | sample | peak MB | log10 count | check |");
    System.out.println("| --- | --- |" + " ---: |".repeat(8) + " --- |");
    int solved = 0;
    int wrong = 0;
    for (Suite.Entry entry : entries) {
      List<String> arguments = List.of(line.hasOption("count") ? "count" : "sample", entry.file().toString(), "--cycles", "" + Suite.CYCLES,
          "--traces", "5000", "--emit", "none", "--engine", line.getOptionValue("engine", "auto"));
      Measurement run = Measurement.of(arguments, limit);
      Double reference = entry.log10Count();
      boolean agrees = reference == null || Math.abs(run.log10Count() - reference) <= TOLERANCE;
      solved += run.solved() && agrees ? 1 : 0;
      wrong += run.solved() && !agrees ? 1 : 0;
      System.out.println(row(entry, run, !run.solved() ? run.failure() : reference == null ? "no reference" : agrees ? "right" : "WRONG"));
    }
    System.out.printf(Locale.ROOT, "%nSolved %d of %d in %s s each; %d wrong.%n", solved, entries.size(), line.getOptionValue("time-limit", "60"), wrong);
    return wrong == 0;
  }

  private static String row(Suite.Entry entry, Measurement run, String verdict) {
    if (!run.solved()) {
      return String.format(Locale.ROOT, "| %s | | %.1f | | | | | | %d | | %s |", entry.name(), run.seconds(), run.peakBytes() >> 20, verdict);
    }
    return String.format(Locale.ROOT, "| %s | %s | %.1f | %.2f | %.2f | %.2f | %.2f | %.2f | %d | %.6f | %s |",
        entry.name(), run.summary().get("engine").getAsString(), run.seconds(), run.phase("read"), run.phase("relation"), run.phase("reach"),
        run.phase("square") + run.phase("count"), run.phase("sample"), run.peakBytes() >> 20, run.log10Count(), verdict);
  }
}
