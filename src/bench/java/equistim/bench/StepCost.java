package equistim.bench;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Gates;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Register;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.Cache;
import equistim.internal.files.Io;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Planner;
import equistim.internal.flow.Stimuli;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import equistim.internal.numbers.Rng;
import equistim.internal.read.Netlists;
import equistim.internal.recover.Recovery;
import equistim.internal.warmup.Opening;
import java.nio.file.Path;
import java.util.List;

/**
 * Drawing and recovering a cycle, beside one plain simulation step: one vector, one gate at a time.
 * Both run in this process on one thread, once they are compiled.
 */
final class StepCost {
  private static final long WARM_NANOS = 300_000_000;

  private final Circuit circuit;
  private final Compiled compiled;
  private final Budget budget = Budget.unlimited();

  StepCost(Path file) {
    circuit = Netlists.read(file, Io.read(file), budget, warning -> {});
    Constrained constrained = Constrained.of(circuit, List.of(), null);
    Task task =
        Task.of(
            constrained, Opening.afterReset(constrained, budget), false, List.of(), Suite.CYCLES);
    compiled =
        Threads.call(
            budget,
            () ->
                Compiled.of(
                    task,
                    new Planner.Request(Planner.AUTO, true, true),
                    new Cache(null, warning -> {}),
                    budget));
  }

  /** Nanoseconds for each cycle of a drawn trace. */
  double drawing(int threads, int traces) {
    return steady(
            () -> {
              try (Stimuli stimuli =
                  new Stimuli(
                      compiled,
                      new Draws(1, 0, traces, threads, Recovery.Method.AUTO),
                      new Recorder.Probes(circuit.inputs(), false),
                      budget)) {
                stimuli.forEachRemaining(stimulus -> {});
              }
            })
        / traces
        / Suite.CYCLES;
  }

  /** Nanoseconds for each step of the interpreter. */
  double simulating() {
    int[] next = circuit.registers().stream().mapToInt(Register::next).toArray();
    int[] registers = circuit.registers().stream().mapToInt(Register::literal).toArray();
    Gates gates = new Gates(circuit.aig(), circuit.aig().cone(next));
    long[] values = new long[circuit.aig().size()];
    long[] scratch = new long[next.length];
    Rng random = new Rng(1, 0, 0);
    int steps = 1 + 5_000_000 / circuit.aig().size();
    return steady(
            () -> {
              for (int step = 0; step < steps; step++) {
                long bits = random.nextLong();
                for (int i = 0; i < circuit.inputs().length; i++) {
                  values[Aig.node(circuit.inputs()[i])] = bits >>> i & 1;
                }
                gates.interpret(values);
                for (int r = 0; r < next.length; r++) {
                  scratch[r] = Aig.lanes(values, next[r]);
                }
                for (int r = 0; r < next.length; r++) {
                  values[Aig.node(registers[r])] = scratch[r];
                }
              }
            })
        / steps;
  }

  /** The shortest of some runs. */
  private static double steady(Runnable work) {
    long best = Long.MAX_VALUE;
    long begin = System.nanoTime();
    for (int run = 0; run < 2 || System.nanoTime() - begin < WARM_NANOS; run++) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return (double) best;
  }
}
