package equistim.internal.report;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Stimulus;
import equistim.internal.circuit.Word;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Facts;
import equistim.internal.flow.FreeBits;
import equistim.internal.flow.Stimuli;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Magnitude;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.RandomRuns;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws the first traces of a run again, makes as many plain random runs, and turns both into the
 * variables of the report's template. Every list is bounded, so that the page is too.
 */
public final class Report {
  private static final int MOST_RUNS = 10_000;
  private static final long MOST_CYCLES = 2_000_000;
  private static final int MOST_LINES = 100;
  private static final int MOST_CHARACTERS = 160;
  private static final int WAVES = 3;
  private static final int MOST_WAVE_CYCLES = 65;
  private static final int MOST_SHARES = 16;

  /** The purpose of the random runs' streams; no drawn trace uses it. */
  static final int BASELINE = -2;

  private final Task task;
  private final Compiled compiled;
  private final Columns columns;
  private final Tally uniform;
  private final Tally random;
  private final Traffic traffic;
  private final List<Map<String, Object>> waves = new ArrayList<>();

  private Report(Task task, Compiled compiled, long runs) {
    this.task = task;
    this.compiled = compiled;
    columns = new Columns(task);
    uniform = new Tally(columns, task.problem(), runs);
    random = new Tally(columns, task.problem(), runs);
    traffic = new Traffic(task, columns.literals.length);
  }

  public static Map<String, Object> variables(
      Task task, Compiled compiled, Draws draws, Budget budget) {
    long runs =
        Math.min(
            draws.count(), Math.max(1, Math.min(MOST_RUNS, MOST_CYCLES / (task.cycles() + 1))));
    Report report = new Report(task, compiled, runs);
    report.gather(
        new Draws(draws.seed(), draws.first(), runs, draws.threads(), draws.recovery()), budget);
    Map<String, Object> variables = new HashMap<>(report.variables());
    variables.put("exact", compiled.plan().isUniform());
    variables.put("buses", report.traffic.summary());
    variables.put("transfer_fields", report.traffic.fields());
    variables.put("free_bits", freeBits(FreeBits.of(task, compiled, budget)));
    return variables;
  }

  private static List<Map<String, Object>> freeBits(List<FreeBits.Share> shares) {
    double all = shares.stream().mapToDouble(FreeBits.Share::bits).sum();
    return shares.stream()
        .limit(MOST_SHARES)
        .map(
            share ->
                Map.<String, Object>of(
                    "name",
                    clip(share.name()),
                    "bits",
                    share.bits(),
                    "share",
                    100 * share.bits() / all))
        .toList();
  }

  /** The summary, as pairs of a label and a text. */
  static List<List<String>> rows(Facts facts) {
    return facts
        .text()
        .lines()
        .map(line -> List.of(line.substring(0, 11).strip(), clip(line.substring(11))))
        .toList();
  }

  static String clip(String text) {
    return Text.printable(
        text.length() > MOST_CHARACTERS ? text.substring(0, MOST_CHARACTERS) + "..." : text);
  }

  private void gather(Draws draws, Budget budget) {
    Recorder.Probes probes =
        new Recorder.Probes(
            IntStream.concat(Arrays.stream(columns.literals), Arrays.stream(traffic.probes()))
                .toArray(),
            false);
    RandomRuns baseline = new RandomRuns(task.problem(), probes, budget);
    int[] startColumns =
        columns.layout.columnsOf(
            Arrays.copyOf(task.circuit().visible(), task.problem().registers().size()));
    try (Stimuli stimuli = new Stimuli(compiled, draws, probes, budget)) {
      while (stimuli.hasNext()) {
        List<Stimulus> batch = new ArrayList<>();
        while (stimuli.hasNext() && batch.size() < Lanes.COUNT) {
          batch.add(stimuli.next());
        }
        List<BitRows> drawn =
            batch.stream().map(stimulus -> stimulus.waveform().before().values()).toList();
        drawn.forEach(uniform::add);
        batch.forEach(stimulus -> traffic.add(stimulus.waveform().before()));
        batch.stream()
            .limit(WAVES - waves.size())
            .forEach(
                stimulus ->
                    waves.add(
                        traffic.listedIn(
                            Drawings.waves(stimulus, columns, MOST_WAVE_CYCLES),
                            stimulus.waveform().before())));
        // Where there is a choice of initial state, the random runs are given those of the drawn
        // traces.
        baseline
            .run(
                batch.stream()
                    .map(stimulus -> new Rng(draws.seed(), stimulus.number(), BASELINE))
                    .toArray(Rng[]::new),
                r ->
                    IntStream.range(0, drawn.size())
                        .filter(t -> startColumns[r] >= 0 && drawn.get(t).get(0, startColumns[r]))
                        .mapToLong(t -> 1L << t)
                        .sum())
            .forEach(waveform -> random.add(waveform.before().values()));
      }
    }
  }

  private Map<String, Object> variables() {
    List<Map<String, Object>> measures = new ArrayList<>();
    measures.add(share("keep the assumptions to the end", uniform.survivors, random.survivors));
    IntStream.range(0, Math.min(MOST_LINES, columns.goals.size()))
        .forEach(
            g ->
                measures.add(
                    share(
                        "meet " + clip(columns.goals.get(g).description()),
                        uniform.reached[g],
                        random.reached[g])));
    if (columns.goals.size() > 1) {
      measures.add(share("meet all of these", uniform.legal, random.legal));
    }
    List<Map<String, Object>> curves =
        List.of(
            curve(
                "distinct states",
                uniform.stateCurve,
                uniform.states.size(),
                random.stateCurve,
                random.states.size()),
            curve(
                "distinct transitions",
                uniform.transitionCurve,
                uniform.transitions.size(),
                random.transitionCurve,
                random.transitions.size()));
    return Map.of(
        "summary", rows(Facts.of(task, compiled)),
        "constraints",
            task.constrained().items().stream()
                .limit(MOST_LINES)
                .map(item -> clip(item.description()))
                .toList(),
        "count", compiled.plan().spelled(),
        "weighted", !task.problem().weights().isEmpty(),
        "runs", uniform.runs,
        "measures", measures,
        "curves", curves,
        "heat_maps", IntStream.range(0, columns.mapped.size()).mapToObj(this::heatMap).toList(),
        "waves", waves,
        "frequencies", frequencies());
  }

  private Map<String, Object> share(String name, int ours, int theirs) {
    return Map.of(
        "name",
        name,
        "uniform",
        100.0 * ours / uniform.runs,
        "random",
        100.0 * theirs / random.runs,
        "verdict",
        verdict(ours, theirs));
  }

  private static Map<String, Object> curve(
      String name, IntArrayList ours, int ourTotal, IntArrayList theirs, int theirTotal) {
    int top = Math.max(ourTotal, theirTotal);
    return Map.of(
        "name",
        name,
        "uniform",
        ourTotal,
        "random",
        theirTotal,
        "top",
        top,
        "verdict",
        verdict(ourTotal, theirTotal),
        "uniform_path",
        Drawings.curve(ours, top),
        "random_path",
        Drawings.curve(theirs, top));
  }

  /** A lead of a few percent is within what another seed would change. */
  private static String verdict(int ours, int theirs) {
    return ours > 1.05 * theirs
        ? "equistim does better"
        : theirs > 1.05 * ours ? "plain random does better" : "plain random does as well";
  }

  private Map<String, Object> heatMap(int index) {
    Word word = columns.mapped.get(index).word();
    int values = 1 << Math.min(Tally.VALUE_BITS, word.width());
    BigInteger largest = BigInteger.ONE.shiftLeft(word.width()).subtract(BigInteger.ONE);
    return Map.of(
        "name",
        clip(word.declaration()),
        "times",
        uniform.heat[index].length,
        "values",
        values,
        "lowest",
        clip(word.labels().getOrDefault(BigInteger.ZERO, "0")),
        "highest",
        clip(word.labels().getOrDefault(largest, word.width() > 16 ? "max" : largest.toString())),
        "uniform",
        Drawings.heatMap(uniform.heat[index], values),
        "random",
        Drawings.heatMap(random.heat[index], values));
  }

  /** Each trace that came up, if those are few and make up most of all there is. */
  private List<Map<String, Object>> frequencies() {
    Magnitude total = compiled.plan().total();
    if (total == null) {
      return List.of();
    }
    double covered =
        uniform.traces.values().stream().mapToDouble(seen -> seen.weight.over(total)).sum();
    if (uniform.traces.size() > Tally.MOST_LISTED || covered < 0.5) {
      return List.of();
    }
    return uniform.traces.entrySet().stream()
        .map(
            entry -> {
              Tally.Seen seen = entry.getValue();
              Tally.Seen flipped = random.traces.get(entry.getKey());
              String states =
                  IntStream.range(0, Math.min(MOST_CHARACTERS, seen.rows.rows()))
                      .mapToObj(
                          row ->
                              columns.mappedInTrace.stream()
                                  .map(
                                      column ->
                                          Drawings.value(new Samples(seen.rows, null), row, column))
                                  .collect(Collectors.joining(",")))
                      .collect(Collectors.joining(" "));
              return Map.<String, Object>of(
                  "states",
                  clip(states),
                  "exact",
                  seen.weight.over(total),
                  "uniform",
                  (double) seen.times / uniform.runs,
                  "random",
                  flipped == null ? 0.0 : (double) flipped.times / random.runs);
            })
        .sorted(Comparator.comparing(row -> String.valueOf(row.get("states"))))
        .toList();
  }
}
