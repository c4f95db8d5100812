package equistim.internal.flow;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Waveform;
import equistim.internal.engine.RunSampler;
import equistim.internal.limits.Budget;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Simulates runs on the whole circuit, and checks that each is legal. One instance serves one
 * thread.
 */
public final class Playback {
  private final Problem problem;
  private final Recorder.Probes probes;
  private final Budget budget;
  private final Simulator simulator;
  private final Lanes lanes = new Lanes();

  public Playback(Problem problem, Recorder.Probes probes, Budget budget) {
    this.problem = problem;
    this.probes = probes;
    this.budget = budget;
    simulator =
        Simulator.ofResults(
            problem.aig(),
            problem.registers(),
            IntStream.concat(Arrays.stream(probes.literals()), Arrays.stream(problem.conditions()))
                .toArray());
  }

  /**
   * Plays up to 64 runs.
   *
   * @throws IllegalStateException if one breaks a constraint
   */
  public List<Waveform> play(List<RunSampler.Run> runs) {
    long active = Lanes.mask(runs.size());
    simulator.restart(problem.registers());
    for (int r = 0; r < problem.registers().size(); r++) {
      if (problem.registers().get(r).start() == Start.FREE) {
        long ones = 0;
        for (int lane = 0; lane < runs.size(); lane++) {
          ones |= runs.get(lane).start().get(r) ? 1L << lane : 0;
        }
        simulator.set(problem.registers().get(r).literal(), ones);
      }
    }
    Recorder recorder = new Recorder(simulator, probes, runs.size(), problem.cycles() + 1);
    BitRows[] tables = runs.stream().map(RunSampler.Run::inputs).toArray(BitRows[]::new);
    long[] inputs = new long[problem.inputs().length];
    for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
      budget.check();
      lanes.gather(tables, cycle, inputs, 0);
      for (int i = 0; i < inputs.length; i++) {
        simulator.set(problem.inputs()[i], inputs[i]);
      }
      simulator.settle();
      long legal =
          simulator.get(problem.assumption())
              & simulator.get(cycle == 0 ? problem.initial() : Aig.TRUE)
              & simulator.get(cycle == problem.cycles() ? problem.target() : Aig.TRUE);
      if ((~legal & active) != 0) {
        throw new IllegalStateException(
            "the simulation of a stimulus breaks a constraint in cycle " + cycle);
      }
      recorder.recordAndTick(cycle);
    }
    return IntStream.range(0, runs.size()).mapToObj(recorder::waveform).toList();
  }
}
