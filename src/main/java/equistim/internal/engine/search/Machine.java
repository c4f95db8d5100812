package equistim.internal.engine.search;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Stepper;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.LegalInputs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Simulates 64 runs of a {@link Scope}, in which every lane keeps the assumption or dies. A cycle
 * is: fill {@link #inputs} with wishes, {@link #settle}, read values, {@link #tick}. One instance
 * serves one thread.
 */
final class Machine {
  final Scope scope;
  final Budget budget;

  /** All the work that has been done with this machine. */
  final Effort effort = Effort.unlimited();

  /** A word for each input, and for each register. */
  final long[] inputs;

  final long[] state;

  private final Problem problem;
  private final int[] registers;
  private final long[] values;
  private final IntToLongFunction reader = this::get;
  private final LegalInputs.Drawer legal;
  private final LegalInputs.Drawer starts;
  private final Rows transposer = new Rows();
  private final long[] stateRows;
  private final long[] shown;
  private final long[] shownRows;
  private final long[] everything;
  private final long[] labels = new long[Lanes.COUNT];
  private Stepper stepper;

  Machine(Scope scope, Budget budget) {
    this.scope = scope;
    stepper = scope.stepper;
    this.budget = budget;
    problem = scope.problem;
    registers = problem.registerLiterals();
    inputs = new long[problem.inputs().length];
    state = new long[registers.length];
    values = new long[problem.aig().size()];
    legal = scope.legal.new Drawer(budget);
    starts = scope.starts.new Drawer(budget);
    stateRows = new long[Lanes.COUNT * scope.stateStride];
    shown = new long[problem.shown().length];
    everything = new long[BitRows.wordsFor(shown.length)];
    Arrays.fill(everything, -1);
    shownRows = new long[Lanes.COUNT * everything.length];
  }

  /**
   * From the next settling on any gate may be read, and not only the problem's roots and stages.
   */
  void revealGates() {
    if (stepper == scope.stepper) {
      BitSet all = new BitSet();
      all.set(0, values.length);
      stepper = Stepper.ofNodes(problem.aig(), problem.registers(), all);
    }
  }

  /** One stream for all lanes. */
  static Rng[] shared(Rng random) {
    Rng[] streams = new Rng[Lanes.COUNT];
    Arrays.fill(streams, random);
    return streams;
  }

  /** Puts a lane for each stream in an initial state, and returns those lanes if there is one. */
  long restart(Rng[] streams) {
    List<long[]> ends = scope.prelude.ends();
    if (!ends.isEmpty()) {
      for (int lane = 0; lane < streams.length; lane++) {
        Rows.copy(
            ends.get(streams[lane].nextInt(ends.size())), 0, stateRows, lane, scope.stateStride);
      }
      load(stateRows);
      return Lanes.mask(streams.length);
    }
    for (int r = 0; r < state.length; r++) {
      state[r] = problem.registers().get(r).start() == Start.ONE ? -1 : 0;
    }
    store();
    long[] coins = new long[scope.free.length];
    new Lanes().randomise(streams, coins);
    long alive = starts.draw(reader, streams, coins, Lanes.mask(streams.length));
    for (int i = 0; i < coins.length; i++) {
      state[scope.free[i]] = coins[i];
    }
    store();
    return alive;
  }

  /** Puts the lanes at the starts of some routes, in turn. */
  void start(List<Route> routes) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Rows.copy(routes.get(lane % routes.size()).start(), 0, stateRows, lane, scope.stateStride);
    }
    load(stateRows);
  }

  /** Gives those lanes their routes' inputs of a cycle. */
  void feed(List<Route> routes, int cycle) {
    long[] rows = new long[Lanes.COUNT * scope.inputStride];
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Rows.copy(routes.get(lane % routes.size()).inputs(), cycle, rows, lane, scope.inputStride);
    }
    transposer.bySignal(rows, inputs);
  }

  /** Puts each lane in the state of its row. */
  void load(long[] rows) {
    effort.spend(state.length / 2);
    transposer.bySignal(rows, state);
    store();
  }

  /** Puts every lane in one state. */
  void loadAll(long[] row) {
    Rows.broadcast(row, 0, state);
    store();
  }

  /** The state of each lane, valid until the next call. */
  long[] states() {
    effort.spend(state.length / 2);
    transposer.byLane(state, stateRows, 0);
    return stateRows;
  }

  /**
   * Makes the inputs legal, and evaluates the gates.
   *
   * @param drawn the lanes whose inputs are fair, and become a draw from the legal ones; those of
   *     the others change as little as they can
   * @return those of the {@code alive} lanes that had legal inputs
   */
  long settle(long alive, long drawn, Rng[] streams) {
    budget.check();
    effort.spend(scope.stepCost);
    long left = 0;
    if ((alive & drawn) != 0) {
      left |= legal.draw(reader, streams, inputs, alive & drawn);
    }
    if ((alive & ~drawn) != 0) {
      left |= legal.mend(reader, inputs, alive & ~drawn);
    }
    for (int i = 0; i < inputs.length; i++) {
      values[Aig.node(problem.inputs()[i])] = inputs[i];
    }
    stepper.settle(values, null);
    return left;
  }

  /**
   * Turns fair words, one for each input, into a draw from the legal ones of the present states.
   */
  void draw(long[] wishes, Rng[] streams) {
    effort.spend(scope.legal.cost());
    legal.draw(reader, streams, wishes, -1);
  }

  long get(int literal) {
    assert !stepper.hides(literal);
    return Aig.lanes(values, literal);
  }

  /** For each lane, a hash of what is observed in it; valid until the next call. */
  long[] labels() {
    int[] observed = problem.shown();
    for (int i = 0; i < shown.length; i++) {
      shown[i] = get(observed[i]);
    }
    transposer.byLane(shown, shownRows, 0);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      labels[lane] = Rows.hash(shownRows, lane * everything.length, everything);
    }
    return labels;
  }

  /** The lanes in which something observed is not as in lane 0. */
  long unlikeFirst() {
    long different = 0;
    for (int literal : problem.shown()) {
      long lanes = get(literal);
      different |= lanes ^ -(lanes & 1);
    }
    return different;
  }

  /** The product of the weights whose conditions hold in a lane. */
  double factor(int lane) {
    double factor = 1;
    for (Problem.Weight weight : problem.weights()) {
      factor *= (get(weight.condition()) >>> lane & 1) != 0 ? weight.factor() : 1;
    }
    return factor;
  }

  void tick() {
    stepper.tick(values, null, state);
    for (int r = 0; r < state.length; r++) {
      state[r] = values[Aig.node(registers[r])];
    }
  }

  private void store() {
    for (int r = 0; r < state.length; r++) {
      values[Aig.node(registers[r])] = state[r];
    }
  }
}
