package equistim.internal.report;

import com.carrotsearch.hppc.IntArrayList;
import equistim.error.BadInputException;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Waveform;
import equistim.internal.close.Closed;
import equistim.internal.engine.RunSampler;
import equistim.internal.files.TextFile;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Facts;
import equistim.internal.flow.Stimuli;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.RandomRuns;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The variables of the report of a close: the goals in their source, two curves, and waveforms. */
public final class CoverageReport {
  private static final int MOST_SOURCE_LINES = 30_000;
  private static final int MOST_WAVE_CYCLES = 257;
  private static final int ALL_WAVE_CYCLES = 8_000;
  private static final int LINKS = 3;

  private final Closed closed;
  private final Budget budget;
  private final int cycles;
  private final int waves;

  private CoverageReport(Closed closed, Budget budget) {
    this.closed = closed;
    this.budget = budget;
    cycles = closed.task().cycles();
    waves =
        Math.min(closed.runs().size(), ALL_WAVE_CYCLES / Math.min(MOST_WAVE_CYCLES, cycles + 1));
  }

  public static Map<String, Object> variables(
      Closed closed, Draws draws, Facts facts, boolean hasDumps, Budget budget) {
    CoverageReport report = new CoverageReport(closed, budget);
    return Map.of(
        "summary", Report.rows(facts),
        "has_dumps", hasDumps,
        "goals", IntStream.range(0, closed.outcomes().size()).mapToObj(report::goal).toList(),
        "files", report.files(),
        "curve", report.curve(draws.seed()),
        "waves", report.waves(draws));
  }

  private Map<String, Object> goal(int number) {
    Closed.Outcome outcome = closed.outcomes().get(number);
    return Map.of(
        "number", number,
        "name", Report.clip(outcome.aim().name()),
        "kind", outcome.aim().kind(),
        "source", Report.clip(outcome.aim().source()),
        "status", outcome.status().label(),
        "for_ever", outcome.forEver(),
        "meetings",
            outcome.meetings().stream()
                .limit(LINKS)
                .map(
                    meeting ->
                        Map.of(
                            "trace",
                            meeting.trace(),
                            "cycle",
                            meeting.cycle(),
                            "is_drawn",
                            isDrawn(meeting)))
                .toList());
  }

  private boolean isDrawn(Closed.Meeting meeting) {
    return meeting.trace() < waves && meeting.cycle() < MOST_WAVE_CYCLES;
  }

  /** Each file that has goals, with the numbers of those on each line. */
  private List<Map<String, Object>> files() {
    Map<String, Map<Integer, List<Integer>>> goals =
        IntStream.range(0, closed.outcomes().size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    g -> closed.outcomes().get(g).aim().file(),
                    TreeMap::new,
                    Collectors.groupingBy(g -> closed.outcomes().get(g).aim().line())));
    List<Map<String, Object>> files = new ArrayList<>();
    int room = MOST_SOURCE_LINES;
    for (Map.Entry<String, Map<Integer, List<Integer>>> file : goals.entrySet()) {
      List<String> lines = read(file.getKey());
      if (!lines.isEmpty() && lines.size() <= room) {
        room -= lines.size();
        files.add(
            Map.of(
                "name",
                Report.clip(file.getKey()),
                "lines",
                IntStream.range(0, lines.size())
                    .mapToObj(
                        n ->
                            Map.of(
                                "text",
                                Report.clip(lines.get(n).replace("\t", "    ")),
                                "goals",
                                file.getValue().getOrDefault(n + 1, List.of())))
                    .toList()));
      }
    }
    return files;
  }

  /** A goal from an option or a bus has no file, and is only listed. */
  private static List<String> read(String file) {
    try {
      return TextFile.read(Path.of(file)).text().lines().toList();
    } catch (BadInputException | InvalidPathException e) {
      return List.of();
    }
  }

  /** The holes that are met after each trace, and after as many plain random runs. */
  private Map<String, Object> curve(long seed) {
    List<Closed.Outcome> holes =
        closed.goals().stream().filter(goal -> goal.status() != Closed.Status.SEEN).toList();
    IntArrayList ours = IntArrayList.from(0);
    IntArrayList theirs = IntArrayList.from(0);
    int[] literals =
        IntStream.concat(
                holes.stream().mapToInt(hole -> hole.aim().literal()),
                IntStream.of(closed.problem().assumption()))
            .toArray();
    RandomRuns baseline =
        new RandomRuns(closed.problem(), new Recorder.Probes(literals, false), budget);
    BitSet met = new BitSet();
    for (int trace = 0; trace < closed.runs().size(); trace++) {
      int last = trace;
      ours.add(
          (int)
              holes.stream()
                  .filter(
                      hole -> hole.meetings().stream().anyMatch(meeting -> meeting.trace() <= last))
                  .count());
    }
    for (int first = 0; first < closed.runs().size(); first += Lanes.COUNT) {
      List<RunSampler.Run> batch =
          closed.runs().subList(first, Math.min(closed.runs().size(), first + Lanes.COUNT));
      for (Waveform run :
          baseline.run(
              Rng.streams(seed, first, batch.size(), Report.BASELINE),
              r ->
                  IntStream.range(0, batch.size())
                      .filter(t -> batch.get(t).start().get(r))
                      .mapToLong(t -> 1L << t)
                      .sum())) {
        note(run.before().values(), holes, met);
        theirs.add(met.cardinality());
      }
    }
    return Map.of(
        "holes",
        holes.size(),
        "ours",
        ours.get(ours.size() - 1),
        "random",
        met.cardinality(),
        "ours_path",
        Drawings.curve(ours, holes.size()),
        "random_path",
        Drawings.curve(theirs, holes.size()));
  }

  /** A run counts as far as it keeps the assumption, which is in the last column. */
  private void note(BitRows rows, List<Closed.Outcome> holes, BitSet met) {
    for (int h = met.nextClearBit(0); h < holes.size(); h = met.nextClearBit(h + 1)) {
      Closed.Outcome hole = holes.get(h);
      boolean found = hole.meetings().stream().anyMatch(meeting -> meeting.cycle() < 0);
      for (int row = 0;
          !found && row <= cycles - (hole.aim().needsEdge() ? 1 : 0) && rows.get(row, holes.size());
          row++) {
        found = rows.get(row, h);
      }
      met.set(h, found);
    }
  }

  private List<Map<String, Object>> waves(Draws draws) {
    Columns columns = new Columns(closed.task());
    List<Map<String, Object>> drawn = new ArrayList<>();
    try (Stimuli stimuli =
        new Stimuli(
            Closed.playing(closed.problem(), closed.runs()),
            new Draws(draws.seed(), 0, waves, draws.threads(), draws.recovery()),
            new Recorder.Probes(columns.literals, false),
            budget)) {
      stimuli.forEachRemaining(
          stimulus -> {
            Map<String, Object> wave =
                new HashMap<>(Drawings.waves(stimulus, columns, MOST_WAVE_CYCLES));
            wave.put(
                "marks",
                closed.outcomes().stream()
                    .flatMap(outcome -> outcome.meetings().stream().limit(LINKS))
                    .filter(meeting -> meeting.trace() == stimulus.number() && isDrawn(meeting))
                    .map(meeting -> Math.max(0, meeting.cycle()))
                    .distinct()
                    .sorted()
                    .toList());
            drawn.add(wave);
          });
    }
    return drawn;
  }
}
