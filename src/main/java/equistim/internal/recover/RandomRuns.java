package equistim.internal.recover;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Waveform;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * What plain constrained-random stimulus does: in each cycle, random inputs that the assumption
 * allows, with no look ahead. A run that reaches a state with no such input is dead from there on.
 */
public final class RandomRuns {
  /**
   * Redrawing is exactly uniform over the legal inputs; only a lane that keeps failing is solved
   * for.
   */
  private static final int REDRAWS = 24;

  private final Problem problem;
  private final Recorder.Probes probes;
  private final Budget budget;
  private final Simulator simulator;
  private final InputFinder finder;
  private final Lanes lanes = new Lanes();

  public RandomRuns(Problem problem, Recorder.Probes probes, Budget budget) {
    this.problem = problem;
    this.probes = probes;
    this.budget = budget;
    simulator =
        new Simulator(
            problem.aig(),
            problem.registers(),
            IntStream.concat(Arrays.stream(probes.literals()), IntStream.of(problem.assumption()))
                .toArray());
    finder =
        new InputFinder(
            InputCone.of(problem, new int[] {problem.assumption()}), Recovery.Method.AUTO, budget);
  }

  /**
   * Makes up to 64 runs; {@code start} gives the lanes of each register, by number, that may start
   * at either value.
   */
  public List<Waveform> run(Rng[] streams, IntToLongFunction start) {
    simulator.restart(problem.registers());
    IntStream.range(0, problem.registers().size())
        .filter(r -> problem.registers().get(r).start() == Start.FREE)
        .forEach(r -> simulator.set(problem.registers().get(r).literal(), start.applyAsLong(r)));
    Recorder recorder = new Recorder(simulator, probes, streams.length, problem.cycles() + 1);
    long[] inputs = new long[problem.inputs().length];
    long[] coins = new long[inputs.length];
    long alive = Lanes.mask(streams.length);
    for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
      budget.check();
      long illegal = alive;
      for (int draw = 0; draw < REDRAWS && illegal != 0; draw++) {
        lanes.randomise(streams, coins);
        for (int i = 0; i < inputs.length; i++) {
          inputs[i] ^= (inputs[i] ^ coins[i]) & illegal;
        }
        illegal = alive & ~apply(inputs);
      }
      if (illegal != 0) {
        finder.find(simulator, new long[] {-1}, inputs, illegal);
      }
      alive &= apply(inputs);
      recorder.recordAndTick(cycle);
    }
    return IntStream.range(0, streams.length).mapToObj(recorder::waveform).toList();
  }

  private long apply(long[] inputs) {
    for (int i = 0; i < inputs.length; i++) {
      simulator.set(problem.inputs()[i], inputs[i]);
    }
    simulator.settle();
    return simulator.get(problem.assumption());
  }
}
