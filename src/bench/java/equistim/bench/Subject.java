package equistim.bench;

import equistim.Design;
import equistim.Equistim;
import equistim.Format;
import equistim.Goals;
import equistim.Insides;
import equistim.Output;
import equistim.Scenario;
import equistim.cli.Jobs;
import equistim.error.NoTraceException;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.close.Closed;
import equistim.internal.close.Closer;
import equistim.internal.constrain.Constraint;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.files.Cache;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Pipeline;
import equistim.internal.flow.Stimuli;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.recover.Recovery;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A design under its assumptions, and each kind of stimulus for it, made in this process. */
final class Subject implements AutoCloseable {
  /**
   * What each kind of stimulus is given.
   *
   * @param baseline the cycles of random inputs
   * @param seconds for each search
   */
  record Effort(int baseline, int tracesPerGoal, double seconds) {}

  /** To sample, a time limit is a failure, so it gets a generous one. */
  private static final double LEAST_SAMPLING_SECONDS = 300;

  final Design design;

  /** The assumptions alone. */
  final Task task;

  private final Equistim equistim = Equistim.builder().warnings(warning -> {}).build();
  private final Cache noCache = new Cache(null, warning -> {});
  private final Block block;
  private final Effort effort;

  Subject(Block block, Effort effort) {
    this.block = block;
    this.effort = effort;
    design = equistim.load(Jobs.design(block.job(1)));
    task = Pipeline.pose(circuit(), assumptions(scenario()), noCache, Budget.unlimited(), w -> {});
  }

  Circuit circuit() {
    return Insides.circuit(design);
  }

  List<Run> random(boolean biased, long seed) {
    return new Baseline(task, biased, seed).runs(traces(effort.baseline));
  }

  Closed close(Goals goals) {
    goals.tracesPerGoal(effort.tracesPerGoal).searchFor(Duration.ofNanos(nanos(effort.seconds)));
    try (Budget budget = new Budget(Budget.UNLIMITED, Measurement.MEMORY_BYTES)) {
      return Closer.close(
          circuit(),
          Insides.question(scenario()),
          Insides.request(goals),
          "",
          noCache,
          budget,
          w -> {});
    }
  }

  /** The plan of {@code sample --observe auto --best-effort}. */
  Compiled plan() {
    try (Budget budget = samplingBudget()) {
      Pipeline.Outcome outcome =
          Pipeline.run(
              circuit(),
              assumptions(scenario().observe("auto").bestEffort(true)),
              noCache,
              budget,
              warning -> {});
      if (outcome.explanation() != null) {
        throw new NoTraceException(outcome.explanation());
      }
      return outcome.compiled();
    }
  }

  /** Draws so many cycles by a plan. */
  List<Run> sample(Compiled plan, int cycles, long seed) {
    Problem problem = plan.problem();
    int inputs = problem.inputs().length;
    int[] probes =
        IntStream.concat(IntStream.of(problem.inputs()), IntStream.of(problem.registerLiterals()))
            .toArray();
    List<Run> runs = new ArrayList<>();
    Draws draws = new Draws(seed, 0, traces(cycles), 1, Recovery.Method.AUTO);
    try (Budget budget = samplingBudget();
        Stimuli stimuli = new Stimuli(plan, draws, new Recorder.Probes(probes, false), budget)) {
      while (stimuli.hasNext()) {
        BitRows rows = stimuli.next().waveform().before().values();
        Run run = new Run(new BitSet(), new BitRows(rows.rows(), inputs));
        for (int column = inputs; column < probes.length; column++) {
          run.start().set(column - inputs, rows.get(0, column));
        }
        for (int row = 0; row < rows.rows(); row++) {
          for (int column = 0; column < inputs; column++) {
            run.inputs().set(row, column, rows.get(row, column));
          }
        }
        runs.add(run);
      }
    }
    return runs;
  }

  /** Checks that the runs are legal, and writes them. */
  void write(List<Run> runs, Format format, Path folder) {
    Insides.write(design, task, runs, Output.to(folder).formats(format));
  }

  @Override
  public void close() {
    equistim.close();
  }

  private Scenario scenario() {
    return Scenario.ofCycles(block.cycles()).constraints(block.constraints());
  }

  private int traces(int cycles) {
    return (cycles - 1) / Math.max(1, block.cycles()) + 1;
  }

  private Budget samplingBudget() {
    return new Budget(
        nanos(Math.max(LEAST_SAMPLING_SECONDS, effort.seconds)), Measurement.MEMORY_BYTES);
  }

  private static long nanos(double seconds) {
    return (long) (seconds * 1e9);
  }

  private static Pipeline.Question assumptions(Scenario scenario) {
    return Insides.question(scenario)
        .without(
            List.of(Constraint.Kind.COVER, Constraint.Kind.TARGET, Constraint.Kind.WEIGHT)
                ::contains);
  }
}
