package equistim.bench;

import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the paper's job on a folder of circuits, or a table of designs, and prints a table in
 * Markdown.
 */
public final class Bench {
  private static final String USAGE =
      """
      usage: bin/bench [FOLDER] [options]     (default folder: ../shared/circuits)

             bin/bench TABLE.tsv SOURCES [options]
      Draws 100 traces from each design of a table, whose files are below SOURCES, in 4 GB; or
      draws 5,000 traces of 256 cycles from each circuit, with inputs recovered, in 4 GB.

        --count           only count
        --best-effort     go on to the search where the exact engines stop
        --traces N        draw so many
        --engine NAME     the engine to use (auto)
        --time-limit S    seconds for each circuit (60)
        --only REGEX      only the circuits whose name matches
        --jobs N          circuits to run at once (1)
        --squaring S      also run the squaring engine, for S seconds, on each circuit that was solved
        --plot FILE.svg   draw circuits solved against time
        --confirm         check each count that has no reference by other means, at 256 cycles or fewer
        --peers           instead: compare with UniGen and WAPS
        --targets         instead: measure cost per cycle, threads, long traces and start-up
        --nearness        with a table, instead: compare searched and random traces with exact ones
        --abc PROGRAM     with a table, instead: have ABC's bmc3 find one run of each
        --kernel          with a table, instead: time the compiled gates, the interpreter and Verilator
        --judge           with a table, instead: close what random inputs leave, by Verilator's coverage
        --mutants         with a table, instead: count the mutants that each kind of stimulus finds
        --baseline N      cycles of random inputs for those two (1000000); --traces is for each goal
        --seeds N         seeds for --mutants (3), whose --plot is mutants found against cycles
      """;
  private static final double TOLERANCE = 1e-6;
  private static final int BLOCK_TRACES = 100;
  private static final int BASELINE_CYCLES = 1_000_000;
  private static final int TRACES_PER_GOAL = 3;
  private static final int SEEDS = 3;
  private static final double CONFIRM_SECONDS = 5;

  private final CommandLine line;
  private final double limit;
  private final String engine;

  private record Row(
      Suite.Entry entry, Measurement run, String verdict, @Nullable Measurement squaring) {}

  private Bench(CommandLine line) {
    this.line = line;
    limit = Double.parseDouble(line.getOptionValue("time-limit", "60"));
    engine = line.getOptionValue("engine", "auto");
  }

  /** Exits with 1 if a count is wrong, and with 2 on bad usage. */
  public static void main(String[] words) {
    Options options = new Options();
    Stream.of(
            "help",
            "count",
            "best-effort",
            "nearness",
            "confirm",
            "peers",
            "targets",
            "judge",
            "mutants",
            "kernel")
        .forEach(name -> options.addOption(null, name, false, ""));
    Stream.of(
            "abc",
            "engine",
            "traces",
            "time-limit",
            "only",
            "jobs",
            "squaring",
            "plot",
            "baseline",
            "seeds")
        .forEach(name -> options.addOption(null, name, true, ""));
    try {
      CommandLine line = new DefaultParser(false).parse(options, words);
      if (line.hasOption("help")) {
        System.out.print(USAGE);
      } else if (!new Bench(line).run()) {
        System.exit(1);
      }
    } catch (ParseException | IOException | IllegalArgumentException e) {
      System.err.println("error: " + e + "\n" + USAGE);
      System.exit(2);
    }
  }

  private boolean run() throws IOException {
    Path folder =
        Path.of(line.getArgList().isEmpty() ? "../shared/circuits" : line.getArgList().get(0));
    Pattern only = Pattern.compile(line.getOptionValue("only", ".*"));
    if (Files.isRegularFile(folder)) {
      return blocks(folder, only);
    }
    List<Suite.Entry> entries =
        Suite.of(folder).stream().filter(entry -> only.matcher(entry.name()).matches()).toList();
    if (line.hasOption("peers")) {
      Peers.compare(entries, limit);
    } else if (line.hasOption("targets")) {
      new Targets(entries, limit).measure();
    } else {
      return table(entries);
    }
    return true;
  }

  private boolean blocks(Path table, Pattern only) throws IOException {
    if (line.getArgList().size() != 2) {
      throw new IllegalArgumentException("a table needs the folder of its sources after it");
    }
    List<Block> blocks =
        Block.table(table, Path.of(line.getArgList().get(1))).stream()
            .filter(block -> only.matcher(block.name()).matches())
            .toList();
    if (line.hasOption("nearness")) {
      Nearness.measure(blocks, traces(BLOCK_TRACES), limit);
    } else if (line.hasOption("judge")) {
      return Judge.measure(blocks, effort());
    } else if (line.hasOption("mutants")) {
      BugHunt.measure(blocks, effort(), positive("seeds", SEEDS), line.getOptionValue("plot"));
    } else if (line.hasOption("kernel")) {
      KernelCost.measure(blocks);
    } else if (line.hasOption("abc")) {
      Abc.measure(blocks, line.getOptionValue("abc"), limit);
    } else {
      return Blocks.measure(blocks, traces(BLOCK_TRACES), List.of(engineOptions()), limit);
    }
    return true;
  }

  private Subject.Effort effort() {
    return new Subject.Effort(
        positive("baseline", BASELINE_CYCLES), positive("traces", TRACES_PER_GOAL), limit);
  }

  private int positive(String option, int usual) {
    int value = Integer.parseInt(line.getOptionValue(option, "" + usual));
    if (value < 1) {
      throw new IllegalArgumentException("--" + option + " must be at least 1");
    }
    return value;
  }

  private int traces(int usual) {
    return Integer.parseInt(line.getOptionValue("traces", "" + usual));
  }

  private String[] engineOptions() {
    return line.hasOption("best-effort")
        ? new String[] {"--engine", engine, "--best-effort"}
        : new String[] {"--engine", engine};
  }

  private boolean table(List<Suite.Entry> entries) throws IOException {
    System.out.println(
        "| circuit | engine | total s | reduce | reach | count | sample | peak MB | log10 count |"
            + " check |"
            + (line.hasOption("squaring") ? " squaring s |" : ""));
    System.out.println(
        "| --- | --- |"
            + " ---: |".repeat(7)
            + " --- |"
            + (line.hasOption("squaring") ? " ---: |" : ""));
    ExecutorService pool =
        Executors.newFixedThreadPool(
            Integer.parseInt(line.getOptionValue("jobs", "1")), Threads::deep);
    List<Row> solved = new ArrayList<>();
    for (Future<Row> pending :
        entries.stream().map(entry -> pool.submit(() -> measure(entry))).toList()) {
      Row row = Threads.await(Budget.unlimited(), pending);
      System.out.println(text(row));
      if (row.run.solved()) {
        solved.add(row);
      }
    }
    long wrong = solved.stream().filter(row -> row.verdict.startsWith("WRONG")).count();
    System.out.printf(
        Locale.ROOT,
        "%nSolved %d of %d in %.0f s each, %d of the %d that have a reference; %d wrong.%n",
        solved.size() - wrong,
        entries.size(),
        limit,
        solved.stream().filter(row -> row.verdict.equals("right")).count(),
        entries.stream().filter(entry -> entry.log10Count() != null).count(),
        wrong);
    Map<String, List<Double>> series =
        new LinkedHashMap<>(Map.of(engine, solved.stream().map(row -> row.run.seconds()).toList()));
    if (line.hasOption("squaring")) {
      series.put("squaring", compareSquaring(solved));
    }
    if (line.hasOption("plot")) {
      Files.writeString(
          Path.of(line.getOptionValue("plot")), Plot.of(series, limit, entries.size()));
    }
    return wrong == 0;
  }

  /** Prints how much longer squaring took, and returns its times. */
  private static List<Double> compareSquaring(List<Row> solved) {
    List<Double> seconds = new ArrayList<>();
    List<Double> finished = new ArrayList<>();
    List<Double> slow = new ArrayList<>();
    for (Row row : solved) {
      Measurement squaring = row.squaring;
      if (squaring == null) {
        continue;
      }
      if (squaring.solved()) {
        seconds.add(squaring.seconds());
      }
      if (squaring.seconds() > 1) {
        double ratio = squaring.seconds() / row.run.seconds();
        slow.add(ratio);
        if (squaring.solved()) {
          finished.add(ratio);
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "Squaring solved %d of those. Where it needed over 1 s, it took at least %.1f times as long"
            + " (geometric mean of %d, each stopped run at the time that it had used), and %.1f"
            + " times on the %d that it finished.%n",
        seconds.size(),
        Targets.geometricMean(slow),
        slow.size(),
        Targets.geometricMean(finished),
        finished.size());
    return seconds;
  }

  private Row measure(Suite.Entry entry) {
    List<String> job =
        Suite.job(
            line.hasOption("count") ? "count" : "sample",
            entry.file(),
            Suite.CYCLES,
            traces(Suite.TRACES));
    Measurement run = Measurement.of(with(job, engineOptions()), limit);
    if (!run.solved()) {
      return new Row(entry, run, run.shortFailure(), null);
    }
    if (!run.uniform()) {
      return new Row(entry, run, "not uniform", null);
    }
    Double reference = entry.log10Count();
    String verdict =
        reference != null
            ? (Math.abs(run.log10Count() - reference) <= TOLERANCE ? "right" : "WRONG")
            : line.hasOption("confirm") ? confirm(entry, run) : "no reference";
    return new Row(
        entry,
        run,
        verdict,
        line.hasOption("squaring")
            ? Measurement.of(
                with(job, "--engine", "squaring"),
                Double.parseDouble(line.getOptionValue("squaring")))
            : null);
  }

  /** Counts again with reductions off, or by another engine, at ever fewer cycles. */
  private String confirm(Suite.Entry entry, Measurement run) {
    String used = run.summary().get("engine").getAsString();
    List<String> ways = new ArrayList<>(List.of("--reduce off"));
    if (run.phase("count") > 0) {
      ways.add(used.equals("layers") ? "--engine explicit" : "--engine layers");
    }
    ways.add("--reduce off --engine squaring");
    for (int cycles : new int[] {Suite.CYCLES, 16, 2, 1}) {
      List<String> job = Suite.job("count", entry.file(), cycles, 1);
      for (String way : ways) {
        Measurement second =
            Measurement.of(
                with(job, way.split(" ")),
                cycles == Suite.CYCLES ? 3 * CONFIRM_SECONDS : CONFIRM_SECONDS);
        if (second.solved()) {
          Measurement first =
              cycles == Suite.CYCLES ? run : Measurement.of(with(job, "--engine", used), limit);
          return (Math.abs(first.log10Count() - second.log10Count()) <= TOLERANCE
                  ? "confirmed"
                  : "WRONG")
              + " at "
              + cycles
              + (cycles == 1 ? " cycle by `" : " cycles by `")
              + way
              + "`";
        }
      }
    }
    return "unconfirmed";
  }

  private String text(Row row) {
    Measurement run = row.run;
    String squaring =
        !line.hasOption("squaring")
            ? ""
            : row.squaring != null && row.squaring.solved()
                ? String.format(Locale.ROOT, " %.1f |", row.squaring.seconds())
                : " |";
    if (!run.solved()) {
      return String.format(
          Locale.ROOT,
          "| %s | | | | | | | %d | | %s |%s",
          row.entry.name(),
          run.peakBytes() >> 20,
          row.verdict,
          squaring);
    }
    return String.format(
        Locale.ROOT,
        "| %s | %s | %.1f | %.1f | %.1f | %.1f | %.1f | %d | %s | %s |%s",
        row.entry.name(),
        run.summary().get("engine").getAsString(),
        run.seconds(),
        run.phase("reduce"),
        run.phase("relation") + run.phase("reach"),
        run.phase("square") + run.phase("count"),
        run.phase("sample"),
        run.peakBytes() >> 20,
        run.uniform() ? String.format(Locale.ROOT, "%.6f", run.log10Count()) : "",
        row.verdict,
        squaring);
  }

  private static List<String> with(List<String> job, String... more) {
    return Stream.concat(job.stream(), Stream.of(more)).toList();
  }
}
