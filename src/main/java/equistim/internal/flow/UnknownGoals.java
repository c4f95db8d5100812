package equistim.internal.flow;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Stimulus;
import equistim.internal.circuit.Unknown;
import equistim.internal.constrain.Constrained;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Warns of the first trace that meets a cover or target only by way of an x in the source. */
public final class UnknownGoals {
  private final Task task;
  private final Budget budget;
  private final Consumer<String> warnings;
  private final List<Constrained.Item> goals;
  private final BitSet reported = new BitSet();

  public UnknownGoals(Task task, Budget budget, Consumer<String> warnings) {
    this.task = task;
    this.budget = budget;
    this.warnings = warnings;
    goals =
        Unknowns.goals(task).stream()
            .filter(goal -> !Unknowns.behind(task, goal.literal()).isEmpty())
            .toList();
  }

  /** What each stimulus must record, after whatever else it does. */
  public int[] probes() {
    if (goals.isEmpty()) {
      return new int[0];
    }
    Problem problem = task.problem();
    return IntStream.concat(
            IntStream.concat(
                goals.stream().mapToInt(Constrained.Item::literal),
                Arrays.stream(problem.inputs())),
            problem.registers().stream()
                .filter(r -> r.start() == Start.FREE)
                .mapToInt(Register::literal))
        .toArray();
  }

  /** {@code column} is where the probes begin in a row. */
  public void check(Stimulus stimulus, int column) {
    Samples samples = stimulus.waveform().before();
    for (int g = reported.nextClearBit(0); g < goals.size(); g = reported.nextClearBit(g + 1)) {
      if (!samples.isKnown(task.cycles(), column + g)) {
        reported.set(g);
        List<String> blamed = blame(goals.get(g), samples, column + goals.size());
        if (!blamed.isEmpty()) {
          warnings.accept(
              "trace "
                  + stimulus.number()
                  + " meets "
                  + goals.get(g).description()
                  + " only by way of an x, which is sampled as 0: "
                  + Text.some(blamed, 3));
        }
      }
    }
  }

  /**
   * Plays the trace again, with only one source unknown in each lane, and all of them in the last.
   */
  private List<String> blame(Constrained.Item goal, Samples samples, int column) {
    List<Unknown> sources = Unknowns.behind(task, goal.literal());
    Problem problem = task.problem();
    AigBuilder builder = new AigBuilder("the design", problem.aig());
    int[] images = IntStream.range(0, problem.aig().size()).map(node -> 2 * node).toArray();
    int[] leaves =
        IntStream.generate(builder::leaf)
            .limit(sources.stream().mapToInt(x -> x.literals().length).sum())
            .toArray();
    BitSet rest =
        problem
            .aig()
            .fanout(sources.stream().flatMapToInt(x -> Arrays.stream(x.literals())).toArray());
    long[] lanes = new long[leaves.length];
    int next = 0;
    for (int s = 0; s < sources.size(); s++) {
      for (int x : sources.get(s).literals()) {
        rest.clear(Aig.node(x));
        lanes[next] = 1L << s % (Lanes.COUNT - 1) | Long.MIN_VALUE;
        images[Aig.node(x)] = leaves[next++];
      }
    }
    builder.copy(problem.aig(), rest, images);
    int met = Aig.image(images, goal.literal());
    Simulator simulator =
        new Simulator(
            builder.build(),
            problem.registers().stream()
                .map(
                    r ->
                        new Register(
                            r.literal(),
                            Aig.image(images, r.next()),
                            r.start() == Start.UNKNOWN ? Start.ZERO : r.start()))
                .toList(),
            new int[] {met});
    IntStream.range(0, leaves.length).forEach(i -> simulator.set(leaves[i], 0, ~lanes[i]));
    int[] driven = Arrays.copyOfRange(probes(), goals.size(), probes().length);
    for (int cycle = 0; cycle <= task.cycles(); cycle++) {
      budget.check();
      if (cycle > 0) {
        simulator.tick();
      }
      for (int i = 0; i < (cycle == 0 ? driven.length : problem.inputs().length); i++) {
        simulator.set(driven[i], samples.values().get(cycle, column + i) ? -1 : 0);
      }
      simulator.settle();
    }
    long unknown = ~simulator.known(met);
    return IntStream.range(0, sources.size())
        .filter(s -> unknown == Long.MIN_VALUE || (unknown >>> s % (Lanes.COUNT - 1) & 1) != 0)
        .mapToObj(s -> sources.get(s).description())
        .toList();
  }
}
