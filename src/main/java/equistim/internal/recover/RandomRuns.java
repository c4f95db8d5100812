package equistim.internal.recover;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Waveform;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * What plain constrained-random stimulus does: in each cycle, random inputs that the assumption
 * allows, with no look ahead. A run that reaches a state with no such input is dead from there on.
 */
public final class RandomRuns {
  private final Problem problem;
  private final Recorder.Probes probes;
  private final Budget budget;
  private final Simulator simulator;
  private final LegalInputs.Drawer legal;
  private final Lanes lanes = new Lanes();

  public RandomRuns(Problem problem, Recorder.Probes probes, Budget budget) {
    this.problem = problem;
    this.probes = probes;
    this.budget = budget;
    simulator = Simulator.ofResults(problem.aig(), problem.registers(), probes.literals());
    legal = LegalInputs.of(problem).new Drawer(budget);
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
    long alive = Lanes.mask(streams.length);
    for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
      budget.check();
      lanes.randomise(streams, inputs);
      alive = legal.draw(simulator::get, streams, inputs, alive);
      for (int i = 0; i < inputs.length; i++) {
        simulator.set(problem.inputs()[i], inputs[i]);
      }
      simulator.settle();
      recorder.recordAndTick(cycle);
    }
    return IntStream.range(0, streams.length).mapToObj(recorder::waveform).toList();
  }
}
