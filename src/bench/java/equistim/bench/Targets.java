package equistim.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The measures of speed and scaling, each from runs that follow one another. */
final class Targets {
  private static final List<String> SAMPLE =
      List.of(
          "s27",
          "s298",
          "s344",
          "s382",
          "s641",
          "s820",
          "s953",
          "s1196",
          "s1488",
          "bj08amba2g1",
          "counterp0",
          "eijks386",
          "kenflashp13",
          "mutexp0",
          "pdtvisvending00",
          "visarbiter");

  /** Enough to outweigh each thread's start, and Java's compiler on the second core. */
  private static final int MANY_TRACES = 20_000;

  private final Map<String, Path> files;
  private final double limit;

  Targets(List<Suite.Entry> entries, double limit) {
    files =
        entries.stream()
            .collect(Collectors.toMap(Suite.Entry::name, Suite.Entry::file, (a, b) -> a));
    this.limit = limit;
    if (!files.keySet().containsAll(SAMPLE)) {
      throw new IllegalArgumentException("--targets needs the circuits " + SAMPLE);
    }
  }

  static double geometricMean(Collection<Double> ratios) {
    return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElse(Double.NaN));
  }

  void measure() {
    System.out.println("| measure | result |\n| --- | --- |");
    Map<String, Double> steps = new LinkedHashMap<>();
    List<Double> speedUps = new ArrayList<>();
    List<Double> longSpeedUps = new ArrayList<>();
    for (String name : SAMPLE) {
      StepCost cost = new StepCost(file(name));
      double alone = cost.drawing(1, 1024);
      steps.put(name, alone / cost.simulating());
      speedUps.add(alone / cost.drawing(2, 1024));
      longSpeedUps.add(cost.drawing(1, MANY_TRACES) / cost.drawing(2, MANY_TRACES));
    }
    Map.Entry<String, Double> worst =
        Collections.max(steps.entrySet(), Map.Entry.comparingByValue());
    row(
        "draw and recovery of a cycle, in plain simulation steps",
        "%.1f (geometric mean of %d circuits; %d are at most 5; the worst is %s with %.1f)",
        geometricMean(steps.values()),
        steps.size(),
        steps.values().stream().filter(ratio -> ratio <= 5).count(),
        worst.getKey(),
        worst.getValue());
    row(
        "drawing on two threads beside one",
        "%.2f times for 1,024 traces, and %.2f for 20,000 (geometric means of the same)",
        geometricMean(speedUps),
        geometricMean(longSpeedUps));
    row(
        "drawing from a search on two threads beside one",
        "%.2f times for 5,000 traces, and %.2f for 20,000 (geometric means of s382, s953 and"
            + " s1488)",
        searchSpeedUp(Suite.TRACES),
        searchSpeedUp(MANY_TRACES));
    for (String name : List.of("s298", "s382", "s953")) {
      cost("10 traces of 1,000,000 cycles of " + name, sample(name, 1_000_000, 10));
    }
    List<String> layers = new ArrayList<>(Suite.job("sample", file("s641"), 10_000, 10));
    layers.addAll(List.of("--engine", "layers"));
    cost("10 traces of 10,000 cycles of s641, by `layers`", run(layers));
    Measurement few = sample("s298", Suite.CYCLES, 20_000);
    Measurement many = sample("s298", Suite.CYCLES, 200_000);
    row(
        "200,000 traces of s298 beside 20,000",
        "%.1f times the time; %d MB beside %d MB",
        many.seconds() / few.seconds(),
        many.peakBytes() >> 20,
        few.peakBytes() >> 20);
    double[] starts =
        IntStream.range(0, 5)
            .mapToDouble(run -> run(Suite.job("count", file("s27"), Suite.CYCLES, 1)).seconds())
            .sorted()
            .toArray();
    row("`count` on s27, start-up included", "%.2f s (median of 5)", starts[2]);
  }

  private static void cost(String measure, Measurement run) {
    row(measure, "%.1f s and %d MB", run.seconds(), run.peakBytes() >> 20);
  }

  private double searchSpeedUp(int traces) {
    return geometricMean(
        Stream.of("s382", "s953", "s1488")
            .map(name -> searching(name, traces, 1) / searching(name, traces, 2))
            .toList());
  }

  /** The seconds that a search takes to draw its traces. */
  private double searching(String name, int traces, int threads) {
    List<String> job = new ArrayList<>(Suite.job("sample", file(name), Suite.CYCLES, traces));
    job.addAll(List.of("--engine", "search", "--threads", "" + threads));
    return run(job).phase("sample");
  }

  private Measurement sample(String name, int cycles, int traces) {
    return run(Suite.job("sample", file(name), cycles, traces));
  }

  private Measurement run(List<String> job) {
    Measurement run = Measurement.of(job, limit);
    if (!run.solved()) {
      throw new IllegalStateException(job + ": " + run.failure());
    }
    return run;
  }

  private Path file(String name) {
    return requireNonNull(files.get(name));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on our class path.
  private static void row(String measure, String format, Object... values) {
    System.out.println("| " + measure + " | " + String.format(Locale.ROOT, format, values) + " |");
  }
}
