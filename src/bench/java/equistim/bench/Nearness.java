package equistim.bench;

import equistim.Engine;
import equistim.Insides;
import equistim.cli.Jobs;
import equistim.error.EquistimException;
import equistim.error.NoTraceException;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Waveform;
import equistim.internal.engine.search.Spread;
import equistim.internal.files.Cache;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Pipeline;
import equistim.internal.flow.Stimuli;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.RandomRuns;
import equistim.internal.recover.Recovery;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Compares searched traces with exact ones, and beside them a second exact sample, which shows what
 * chance alone gives, and plain random runs that happen to hit.
 */
final class Nearness {
  /** Plain runs are made until there are enough hits, or for so many cycles in all. */
  private static final long PLAIN_CYCLES = 10_000_000;

  private final Block block;
  private final int traces;
  private final double limit;

  private Nearness(Block block, int traces, double limit) {
    this.block = block;
    this.traces = traces;
    this.limit = limit;
  }

  static void measure(List<Block> blocks, int traces, double limit) {
    System.out.println(
        "| design | distance: exact | search | plain | transitions: exact | search | plain | plain"
            + " hits |");
    System.out.println("| --- |" + " ---: |".repeat(7));
    for (Block block : blocks) {
      String cells;
      try {
        cells = Threads.call(Budget.unlimited(), new Nearness(block, traces, limit)::cells);
      } catch (EquistimException e) {
        cells = String.valueOf(e.getMessage()).lines().findFirst().orElse("") + " |".repeat(6);
      }
      System.out.println("| " + block.name() + " | " + cells + " |");
    }
  }

  private String cells() {
    Circuit circuit = block.circuit();
    List<BitRows> exact = new ArrayList<>();
    Pipeline.Outcome outcome = draw(circuit, Engine.AUTO, 2 * traces, exact);
    List<BitRows> searched = new ArrayList<>();
    draw(circuit, Engine.SEARCH, traces, searched);
    int[] shown = outcome.task().shown();
    List<BitRows> plain = plain(outcome.task().problem(), shown);
    List<BitRows> reference = exact.subList(0, traces);
    return String.join(
        " | ",
        distance(reference, exact.subList(traces, 2 * traces), shown.length),
        distance(reference, searched, shown.length),
        distance(reference, plain, shown.length),
        transitions(reference, shown.length),
        transitions(searched, shown.length),
        transitions(plain, shown.length),
        Integer.toString(plain.size()));
  }

  private Pipeline.Outcome draw(Circuit circuit, Engine engine, int count, List<BitRows> into) {
    try (Budget budget = new Budget((long) (limit * 1e9), Measurement.MEMORY_BYTES)) {
      Pipeline.Outcome outcome =
          Pipeline.run(
              circuit,
              Insides.question(Jobs.scenario(block.job(count)).engine(engine)),
              new Cache(null, warning -> {}),
              budget,
              warning -> {});
      if (outcome.explanation() != null) {
        throw new NoTraceException(outcome.explanation());
      }
      try (Stimuli stimuli =
          new Stimuli(
              outcome.compiled(),
              new Draws(
                  1, 0, count, Runtime.getRuntime().availableProcessors(), Recovery.Method.AUTO),
              new Recorder.Probes(outcome.task().shown(), false),
              budget)) {
        stimuli.forEachRemaining(stimulus -> into.add(stimulus.waveform().before().values()));
      }
      return outcome;
    }
  }

  private List<BitRows> plain(Problem problem, int[] shown) {
    int[] probes =
        IntStream.concat(
                Arrays.stream(shown),
                IntStream.of(problem.initial(), problem.assumption(), problem.target()))
            .toArray();
    RandomRuns runs =
        new RandomRuns(problem, new Recorder.Probes(probes, false), Budget.unlimited());
    Rng[] streams =
        IntStream.range(0, Lanes.COUNT).mapToObj(t -> new Rng(2, t, 0)).toArray(Rng[]::new);
    int last = problem.cycles();
    List<BitRows> hits = new ArrayList<>();
    for (long done = 0;
        done < PLAIN_CYCLES && hits.size() < traces;
        done += Lanes.COUNT * (last + 1L)) {
      for (Waveform run : runs.run(streams, register -> streams[0].nextLong())) {
        BitRows rows = run.before().values();
        if (hits.size() < traces
            && rows.get(0, shown.length)
            && rows.get(last, shown.length + 2)
            && IntStream.rangeClosed(0, last)
                .allMatch(cycle -> rows.get(cycle, shown.length + 1))) {
          hits.add(rows);
        }
      }
    }
    return hits;
  }

  /** The total variation distance of the observed value, averaged over the cycles. */
  private static String distance(List<BitRows> one, List<BitRows> other, int width) {
    if (other.isEmpty()) {
      return "";
    }
    int cycles = one.get(0).rows();
    double sum = 0;
    for (int cycle = 0; cycle < cycles; cycle++) {
      Map<BigInteger, Double> excess = new HashMap<>();
      for (BitRows trace : one) {
        excess.merge(trace.value(cycle, 0, width), 1.0 / one.size(), Double::sum);
      }
      for (BitRows trace : other) {
        excess.merge(trace.value(cycle, 0, width), -1.0 / other.size(), Double::sum);
      }
      sum += excess.values().stream().mapToDouble(Math::abs).sum() / 2;
    }
    return String.format(Locale.ROOT, "%.3f", sum / cycles);
  }

  private static String transitions(List<BitRows> traces, int width) {
    Spread spread = new Spread(IntStream.range(0, width).toArray());
    traces.forEach(spread::add);
    return Integer.toString(spread.figures().transitions());
  }
}
