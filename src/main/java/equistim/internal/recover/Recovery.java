package equistim.internal.recover;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Waveform;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns state traces into waveforms with inputs. Immutable; each thread takes a {@link Worker}. */
public final class Recovery {
  /** How inputs are found. The result is the same. */
  public enum Method {
    /** One call of Sat4j in every cycle. */
    SAT,
    /**
     * What the two states imply, and what is known of the transition; Sat4j where that is not
     * enough.
     */
    AUTO
  }

  private final Problem problem;
  private final Method method;
  private final Recorder.Probes probes;
  private final List<Register> drawn;

  /** The next values of the drawn registers, then the assumption. */
  private final int[] stepGoals;

  private final int[] lastGoals;
  private final InputCone stepCone;
  private final InputCone lastCone;
  private final LegalInputs legal;

  /** Takes the numbers of the registers that traces hold; the others follow by simulation. */
  public Recovery(Problem problem, int[] drawnRegisters, Method method, Recorder.Probes probes) {
    this.problem = problem;
    this.method = method;
    this.probes = probes;
    drawn = Arrays.stream(drawnRegisters).mapToObj(problem.registers()::get).toList();
    stepGoals =
        IntStream.concat(
                drawn.stream().mapToInt(Register::next), IntStream.of(problem.assumption()))
            .toArray();
    lastGoals = new int[] {problem.assumption(), problem.target()};
    stepCone = InputCone.of(problem, stepGoals);
    lastCone = InputCone.of(problem, lastGoals);
    legal = LegalInputs.of(problem);
  }

  /** The scratch space with which one thread recovers. */
  public final class Worker {
    private final Budget budget;
    private final Simulator simulator;
    private final LegalInputs.Drawer open;
    private final InputFinder stepFinder;
    private final InputFinder lastFinder;
    private final Lanes lanes = new Lanes();
    private final long[] inputs = new long[problem.inputs().length];
    private final long[] stepWanted = new long[stepGoals.length];
    private final long[] lastWanted = {-1, -1};

    public Worker(Budget budget) {
      this.budget = budget;
      int[] observed =
          Stream.of(
                  probes.literals(),
                  problem.conditions(),
                  stepGoals,
                  stepCone.fixed(),
                  lastCone.fixed())
              .flatMapToInt(Arrays::stream)
              .toArray();
      simulator = Simulator.ofResults(problem.aig(), problem.registers(), observed);
      open = legal.new Drawer(budget);
      stepFinder = new InputFinder(stepCone, method, budget);
      lastFinder = new InputFinder(lastCone, method, budget);
      stepWanted[drawn.size()] = -1;
    }

    /**
     * Recovers up to 64 traces, and simulates each on the whole circuit.
     *
     * @param parts for each group of the drawn registers in turn, a table for each trace
     * @throws IllegalStateException if the simulation does not follow a trace
     */
    public List<Waveform> recover(List<BitRows[]> parts, Rng[] streams) {
      long active = Lanes.mask(streams.length);
      Recorder recorder = new Recorder(simulator, probes, streams.length, problem.cycles() + 1);
      start(parts, streams, active);
      for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
        budget.check();
        lanes.randomise(streams, inputs);
        open.draw(simulator::get, streams, inputs, active);
        if (cycle < problem.cycles()) {
          gather(parts, cycle + 1);
          meet(stepGoals, stepWanted, stepFinder, active, cycle);
        } else {
          meet(lastGoals, lastWanted, lastFinder, active, cycle);
        }
        recorder.recordAndTick(cycle);
      }
      return IntStream.range(0, streams.length).mapToObj(recorder::waveform).toList();
    }

    private void start(List<BitRows[]> parts, Rng[] streams, long active) {
      simulator.restart(problem.registers());
      int[] free =
          problem.registers().stream()
              .filter(r -> r.start() == Start.FREE)
              .mapToInt(Register::literal)
              .toArray();
      long[] coins = new long[free.length];
      lanes.randomise(streams, coins);
      for (int i = 0; i < free.length; i++) {
        simulator.set(free[i], coins[i]);
      }
      gather(parts, 0);
      long wrong = 0;
      for (int r = 0; r < drawn.size(); r++) {
        if (drawn.get(r).start() == Start.FREE) {
          simulator.set(drawn.get(r).literal(), stepWanted[r]);
        }
        wrong |= simulator.get(drawn.get(r).literal()) ^ stepWanted[r];
      }
      simulator.settle();
      if (((wrong | ~simulator.get(problem.initial())) & active) != 0) {
        throw new IllegalStateException("a drawn trace does not start in an initial state");
      }
    }

    private void gather(List<BitRows[]> parts, int row) {
      int column = 0;
      for (int p = 0; p < parts.size(); p++) {
        lanes.gather(parts.get(p), row, stepWanted, column);
        column += parts.get(p)[0].width();
      }
    }

    /** Leaves the simulator settled on inputs that give each goal its wanted value. */
    private void meet(int[] goals, long[] wanted, InputFinder finder, long active, int cycle) {
      long missed = apply(goals, wanted) & active;
      if (missed != 0 || method == Method.SAT) {
        finder.find(simulator::get, wanted, inputs, method == Method.SAT ? active : missed);
        if ((apply(goals, wanted) & active) != 0) {
          throw new IllegalStateException(
              "the simulation of a stimulus leaves its trace in cycle " + cycle);
        }
      }
    }

    /** Simulates the inputs, and returns the lanes in which a goal is missed. */
    private long apply(int[] goals, long[] wanted) {
      for (int i = 0; i < inputs.length; i++) {
        simulator.set(problem.inputs()[i], inputs[i]);
      }
      simulator.settle();
      long missed = 0;
      for (int g = 0; g < goals.length; g++) {
        missed |= simulator.get(goals[g]) ^ wanted[g];
      }
      return missed;
    }
  }
}
