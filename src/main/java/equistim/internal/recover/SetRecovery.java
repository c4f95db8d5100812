package equistim.internal.recover;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.StateSets;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds runs that show observed traces, cycle by cycle from the first. With each cycle comes the
 * set of states from which the rest can be shown, and any inputs that lead into it will do. So a
 * hidden register is forced only as far as the trace needs it. One instance serves one thread.
 *
 * <p>A cycle draws legal inputs, and takes the nearest that show what is observed. If those leave
 * the set, it draws again; in the end it takes the nearest that do all of it.
 */
public final class SetRecovery {
  private static final int DRAWS = 8;

  /** For each trace and cycle: the observed registers, the observed wires, and the set. */
  public record Traces(BitRows[] registers, BitRows[] wires, int[][] sets) {}

  /** For each trace: the registers with a free start that start at 1, and each cycle's inputs. */
  public record Runs(BitSet[] starts, BitRows[] inputs) {}

  /** The literals that a cycle's inputs must give their wanted values. */
  private record Goals(int[] literals, long[] wanted, InputFinder finder) {}

  private final Problem problem;
  private final int[] shown;
  private final int wireCount;
  private StateSets sets = new StateSets(new int[0]);
  private final Recovery.Method method;
  private final Budget budget;
  private final Simulator simulator;
  private final LegalInputs.Drawer open;
  private final Goals step;
  private final Goals last;
  private final int[] next;
  private final SetSolver solver;
  private final Lanes lanes = new Lanes();
  private final long[] inputs;

  /** Takes the numbers of the observed registers, and the literals of the observed wires. */
  public SetRecovery(
      Problem problem, int[] shown, int[] wires, Recovery.Method method, Budget budget) {
    this.problem = problem;
    this.shown = shown;
    this.method = method;
    this.budget = budget;
    wireCount = wires.length;
    next = problem.nextLiterals();
    simulator = new Simulator(problem.aig(), problem.registers(), problem.roots());
    open = LegalInputs.of(problem).new Drawer(budget);
    step = goals(wires, Arrays.stream(shown).map(r -> next[r]));
    last = goals(wires, IntStream.of(problem.target()));
    solver = new SetSolver(problem.aig(), problem.inputs(), next, budget);
    inputs = new long[problem.inputs().length];
  }

  /**
   * Recovers up to 64 traces.
   *
   * @throws IllegalStateException if the simulation cannot follow one
   */
  public Runs recover(Traces traces, StateSets theirSets, Rng[] streams) {
    sets = theirSets;
    Runs runs =
        new Runs(
            start(traces, streams),
            BitRows.tables(streams.length, problem.cycles() + 1, inputs.length));
    for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
      budget.check();
      int following = cycle + 1;
      Goals goals = cycle < problem.cycles() ? step : last;
      lanes.gather(traces.wires, cycle, goals.wanted, 0);
      if (cycle < problem.cycles()) {
        lanes.gather(traces.registers, following, goals.wanted, wireCount);
      }
      meet(
          goals,
          lane -> following > problem.cycles() ? StateSets.ALL : traces.sets[lane][following],
          streams,
          cycle);
      lanes.scatter(inputs, runs.inputs, cycle);
      simulator.tick();
    }
    return runs;
  }

  private Goals goals(int[] wires, IntStream others) {
    int[] literals =
        Stream.of(Arrays.stream(wires), others, IntStream.of(problem.assumption()))
            .flatMapToInt(part -> part)
            .toArray();
    long[] wanted = new long[literals.length];
    Arrays.fill(wanted, -1);
    return new Goals(
        literals, wanted, new InputFinder(InputCone.of(problem, literals), method, budget));
  }

  /** Gives the free registers the nearest values to fair ones with which each trace can begin. */
  private BitSet[] start(Traces traces, Rng[] streams) {
    simulator.restart(problem.registers());
    int[] present = problem.registerLiterals();
    int[] free =
        IntStream.range(0, present.length)
            .filter(r -> problem.registers().get(r).start() == Start.FREE)
            .toArray();
    int[] leaves = Arrays.stream(free).map(r -> present[r]).toArray();
    long[] values = new long[free.length];
    lanes.randomise(streams, values);
    int[] literals =
        IntStream.concat(Arrays.stream(shown).map(r -> present[r]), IntStream.of(problem.initial()))
            .toArray();
    long[] wanted = new long[literals.length];
    lanes.gather(traces.registers, 0, wanted, 0);
    wanted[shown.length] = -1;
    IntUnaryOperator set = lane -> traces.sets[lane][0];
    long active = Lanes.mask(streams.length);
    apply(leaves, values);
    long missed = missed(literals, wanted, active) | outside(set, present, active);
    if (missed != 0) {
      new SetSolver(problem.aig(), leaves, present, budget)
          .solve(simulator, literals, wanted, sets, set, values, missed);
      apply(leaves, values);
      if ((missed(literals, wanted, active) | outside(set, present, active)) != 0) {
        throw new IllegalStateException("a drawn trace does not start in an initial state");
      }
    }
    BitSet[] starts = new BitSet[streams.length];
    for (int lane = 0; lane < starts.length; lane++) {
      starts[lane] = new BitSet();
      for (int i = 0; i < free.length; i++) {
        starts[lane].set(free[i], (values[i] >>> lane & 1) != 0);
      }
    }
    return starts;
  }

  /** Leaves the simulator settled on inputs that meet the goals and lead into each lane's set. */
  private void meet(Goals goals, IntUnaryOperator set, Rng[] streams, int cycle) {
    long active = Lanes.mask(streams.length);
    long pending = active;
    for (int draw = 0; draw < DRAWS && pending != 0; draw++) {
      drawInputs(streams, pending);
      long missed =
          method == Recovery.Method.SAT ? pending : missed(goals.literals, goals.wanted, pending);
      if (missed != 0) {
        goals.finder.find(simulator::get, goals.wanted, inputs, missed);
        apply(problem.inputs(), inputs);
      }
      pending = outside(set, next, pending);
    }
    if (pending != 0) {
      // The last draw is known to have failed, and so is no fair one to stay near.
      drawInputs(streams, pending);
      solver.solve(simulator, goals.literals, goals.wanted, sets, set, inputs, pending);
      apply(problem.inputs(), inputs);
    }
    if ((missed(goals.literals, goals.wanted, active) | outside(set, next, pending)) != 0) {
      throw new IllegalStateException(
          "the simulation of a stimulus leaves its trace in cycle " + cycle);
    }
  }

  /** Draws legal inputs in some lanes. The streams of the others do not move. */
  private void drawInputs(Rng[] streams, long chosen) {
    Rng idle = new Rng(0, 0, 0);
    Rng[] drawing = new Rng[streams.length];
    Arrays.setAll(drawing, lane -> (chosen >>> lane & 1) != 0 ? streams[lane] : idle);
    long[] coins = new long[inputs.length];
    lanes.randomise(drawing, coins);
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] ^= (inputs[i] ^ coins[i]) & chosen;
    }
    open.draw(simulator::get, drawing, inputs, chosen);
    apply(problem.inputs(), inputs);
  }

  private void apply(int[] leaves, long[] values) {
    for (int i = 0; i < leaves.length; i++) {
      simulator.set(leaves[i], values[i]);
    }
    simulator.settle();
  }

  private long missed(int[] literals, long[] wanted, long among) {
    long missed = 0;
    for (int g = 0; g < literals.length; g++) {
      missed |= simulator.get(literals[g]) ^ wanted[g];
    }
    return missed & among;
  }

  /** The lanes whose set does not hold the state that these literals give the registers. */
  private long outside(IntUnaryOperator set, int[] state, long among) {
    long outside = 0;
    for (long rest = among; rest != 0; rest &= rest - 1) {
      long lane = Long.lowestOneBit(rest);
      boolean inside =
          sets.holds(
              set.applyAsInt(Long.numberOfTrailingZeros(lane)),
              r -> (simulator.get(state[r]) & lane) != 0);
      outside |= inside ? 0 : lane;
    }
    return outside;
  }
}
