package equistim.bench;

import equistim.Goals;
import equistim.Insides;
import equistim.error.EquistimException;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.flow.Compiled;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares kinds of stimulus by the mutants that they find in equal numbers of cycles. */
final class BugHunt {
  /** The aim is to find as much as random inputs do in this many times the cycles. */
  private static final int ADVANTAGE = 100;

  private enum Method {
    FAIR,
    BIASED,
    SAMPLE,
    CLOSE
  }

  /** What one stimulus has found: for each mutant, after how many cycles. */
  private record Score(long cycles, double seconds, long[] found) {
    long within(long limit) {
      return LongStream.of(found).filter(at -> at <= limit).count();
    }

    long total() {
      return within(cycles);
    }
  }

  /** Every method with one seed. */
  private record Round(Map<Method, Score> scores) {
    Score of(Method method) {
      return Objects.requireNonNull(scores.get(method));
    }

    long cycles() {
      return of(Method.CLOSE).cycles;
    }

    long onlyByClose() {
      return IntStream.range(0, of(Method.CLOSE).found.length)
          .filter(m -> of(Method.CLOSE).found[m] != Mutants.NEVER)
          .filter(m -> of(Method.FAIR).found[m] == Mutants.NEVER)
          .filter(m -> of(Method.BIASED).found[m] == Mutants.NEVER)
          .count();
    }
  }

  private BugHunt() {}

  /** Prints means over the seeds, and draws the plot anew after each design. */
  static void measure(List<Block> blocks, Subject.Effort effort, int seeds, @Nullable String plot)
      throws IOException {
    System.out.println(
        "| design | mutants | C | in C: fair | biased | sample | close | in 100 C: fair | biased |"
            + " in all: fair | biased | only close | seconds: fair | biased | sample | close |");
    System.out.println("| --- |" + " ---: |".repeat(columns().size()));
    List<List<Round>> designs = new ArrayList<>();
    Map<String, List<Curves.Curve>> panels = new LinkedHashMap<>();
    for (Block block : blocks) {
      try {
        List<Round> rounds = Threads.call(Budget.unlimited(), () -> rounds(block, effort, seeds));
        System.out.println(row(block.name(), List.of(rounds)));
        designs.add(rounds);
        panels.put(block.name(), Stream.of(Method.values()).map(m -> curve(m, rounds)).toList());
        if (plot != null) {
          Files.writeString(Path.of(plot), Curves.of(panels));
        }
      } catch (EquistimException e) {
        System.out.println(block.failedRow(e, columns().size()));
      }
    }
    System.out.println(row("all", designs));
    System.out.println(
        "\nC is the cycles that close writes. Each figure is a mean over the seeds.");
  }

  private static List<ToDoubleFunction<Round>> columns() {
    List<Method> random = List.of(Method.FAIR, Method.BIASED);
    List<ToDoubleFunction<Round>> columns = new ArrayList<>();
    columns.add(round -> round.of(Method.CLOSE).found.length);
    columns.add(Round::cycles);
    Stream.of(Method.values()).forEach(m -> columns.add(r -> r.of(m).within(r.cycles())));
    random.forEach(m -> columns.add(r -> r.of(m).within(ADVANTAGE * r.cycles())));
    random.forEach(m -> columns.add(r -> r.of(m).total()));
    columns.add(Round::onlyByClose);
    Stream.of(Method.values()).forEach(m -> columns.add(r -> r.of(m).seconds));
    return columns;
  }

  private static String row(String name, List<List<Round>> designs) {
    return columns().stream()
        .map(column -> designs.stream().mapToDouble(rounds -> mean(rounds, column)).sum())
        .map(value -> String.format(Locale.ROOT, "%.1f", value).replaceFirst("\\.0$", ""))
        .collect(Collectors.joining(" | ", "| " + name + " | ", " |"));
  }

  private static Curves.Curve curve(Method method, List<Round> rounds) {
    return new Curves.Curve(
        method.name().toLowerCase(Locale.ROOT),
        rounds.stream().mapToLong(round -> round.of(method).cycles).max().orElse(0),
        cycles -> mean(rounds, round -> round.of(method).within(cycles)));
  }

  private static double mean(List<Round> rounds, ToDoubleFunction<Round> figure) {
    return rounds.stream().mapToDouble(figure).average().orElse(0);
  }

  private static List<Round> rounds(Block block, Subject.Effort effort, int seeds) {
    try (Subject subject = new Subject(block, effort)) {
      Mutants mutants = new Mutants(Insides.options(subject.design));
      long start = System.nanoTime();
      Compiled plan = subject.plan();
      long planning = System.nanoTime() - start;
      List<Round> rounds = new ArrayList<>();
      for (long seed : LongStream.rangeClosed(1, seeds).toArray()) {
        Score closed = score(mutants, 0, () -> subject.close(Goals.all().seed(seed)).runs());
        int drawn = (int) Math.max(closed.cycles, effort.baseline() / ADVANTAGE);
        Map<Method, Score> scores = new EnumMap<>(Map.of(Method.CLOSE, closed));
        scores.put(Method.FAIR, score(mutants, 0, () -> subject.random(false, seed)));
        scores.put(Method.BIASED, score(mutants, 0, () -> subject.random(true, seed)));
        scores.put(
            Method.SAMPLE, score(mutants, planning, () -> subject.sample(plan, drawn, seed)));
        rounds.add(new Round(scores));
      }
      return rounds;
    }
  }

  private static Score score(Mutants mutants, long nanosBefore, Supplier<List<Run>> stimulus) {
    long start = System.nanoTime();
    List<Run> runs = stimulus.get();
    return new Score(
        runs.stream().mapToLong(run -> run.inputs().rows() - 1).sum(),
        (System.nanoTime() - start + nanosBefore) / 1e9,
        mutants.found(runs));
  }
}
