package equistim.internal.engine.search;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.LongHashSet;
import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Steers one run. Its 64 lanes all show the same history, with different inputs and hidden states.
 * In each cycle one observed value is chosen, and the lanes that show another are replaced.
 *
 * <p>The values follow a path drawn from {@link Histories} for as long as some lane can. Where none
 * can, an earlier input may be to blame, so the last cycles are tried again with the inputs that
 * once led to that step. If that fails too, then from there on, each value that a lane shows is
 * chosen in proportion to its {@link Prospects}, however many lanes show it. One instance serves
 * one thread.
 */
final class Pilot {
  // The lanes by where their inputs come from: a uniform draw, habits, or an edge's witness.
  private static final long DRAWN = Lanes.mask(24);
  private static final int FIRST_GUIDED = 40;
  private static final long GUIDED = -1L << FIRST_GUIDED;

  /** The prospects of a state about which the sketch knows nothing good. */
  private static final double FAINT = 1e-250;

  /** How many cycles each new try at a step goes back. */
  private static final int[] REWINDS = {1, 1, 2, 2, 3, 3, 7, 7};

  private static final int REMEMBERED = 8;

  private final Machine machine;
  private final Scope scope;
  private final @Nullable Prospects prospects;
  private final @Nullable Histories histories;
  private final Habits habits;
  private final Tape tape;
  private final Rows transposer = new Rows();
  private final long[] witnessRows;
  private final long[] witnesses;

  // By lane: its state in the sketch, its prospects, and the weight of the value that it shows.
  private final int[] states = new int[Lanes.COUNT];
  private final double[] hopes = new double[Lanes.COUNT];
  private final double[] factors = new double[Lanes.COUNT];
  private final double[] weights = new double[Lanes.COUNT];

  /** By cycle and lane: the lane from which it goes on into the next cycle. */
  private final byte[] parents;

  /** The states in which the last few cycles began. */
  private final long[][] before = new long[REMEMBERED][];

  private boolean keptToPath;

  Pilot(Machine machine, Chart chart) {
    this.machine = machine;
    prospects = chart.prospects();
    histories = chart.histories();
    scope = machine.scope;
    habits = new Habits(scope);
    tape = new Tape(machine.inputs.length);
    witnessRows = new long[Lanes.COUNT * scope.inputStride];
    witnesses = new long[machine.inputs.length];
    Arrays.setAll(before, cycle -> new long[Lanes.COUNT * scope.stateStride]);
    parents = new byte[Math.multiplyExact(scope.cycles() + 1, Lanes.COUNT)];
  }

  /** Whether the last run showed the history that was drawn for it, to the end. */
  boolean keptToPath() {
    return keptToPath;
  }

  /** A new hit, or null if this try does not arrive. */
  @Nullable Route fly(Rng random) {
    int[] path = histories == null ? null : histories.draw(random);
    machine.restart(Machine.shared(random));
    long[] starts = machine.states().clone();
    if (path != null && histories != null) {
      locate(starts);
      long fitting = inState(histories.source(path[0]));
      for (long rest = fitting == 0 ? 0 : ~fitting; rest != 0; rest &= rest - 1) {
        copy(starts, Rows.anyLane(fitting, random), Long.numberOfTrailingZeros(rest));
      }
      machine.load(starts);
    }
    return steer(starts, new long[0], 0, path, random);
  }

  /** A hit that has the first cycles of another, or null if this try does not arrive. */
  @Nullable Route flyOn(Route route, int kept, Rng random) {
    machine.loadAll(route.start());
    long[] starts = machine.states().clone();
    Rng[] streams = Machine.shared(random);
    for (int cycle = 0; cycle < kept; cycle++) {
      Rows.broadcast(route.inputs(), cycle * scope.inputStride, machine.inputs);
      machine.settle(0, 0, streams);
      machine.tick();
    }
    return steer(starts, route.inputs(), kept, null, random);
  }

  private @Nullable Route steer(
      long[] starts, long[] prefix, int kept, int @Nullable [] drawn, Rng random) {
    Rng[] streams = Machine.shared(random);
    int[] path = drawn;
    Arrays.setAll(machine.inputs, input -> random.nextLong());
    long[] rows = machine.states();
    locate(rows);
    long chosen = 0;
    int blocked = -1;
    int tries = 0;
    int cycle = kept;
    while (cycle <= scope.cycles()) {
      System.arraycopy(rows, 0, before[cycle % REMEMBERED], 0, rows.length);
      if ((cycle - kept) % 32 == 0) {
        habits.choose(DRAWN | GUIDED, random);
      }
      habits.next(machine.inputs, random);
      guide(path, cycle, blocked, random);
      long alive = machine.settle(-1, DRAWN, streams);
      machine.effort.spend(400);
      tape.record(cycle - kept, machine.inputs);
      long[] labels = machine.labels();
      boolean last = cycle == scope.cycles();
      alive &= last ? machine.get(scope.problem.target()) : -1;
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        factors[lane] = cycle == 0 ? 1 : machine.factor(lane);
      }
      machine.tick();
      rows = machine.states();
      locate(rows);
      chosen =
          path == null
              ? 0
              : following(path, cycle, alive, labels, cycle < blocked && tries % 2 == 1, random);
      if (chosen == 0 && path != null && (cycle > blocked || tries < REWINDS.length)) {
        tries = cycle > blocked ? 0 : tries;
        blocked = Math.max(blocked, cycle);
        cycle = Math.max(kept, Math.min(cycle, blocked - REWINDS[tries++]));
        rows = before[cycle % REMEMBERED];
        machine.load(rows);
        locate(rows);
        continue;
      }
      if (chosen == 0) {
        path = null;
        chosen = choose(alive, labels, cycle, random);
      }
      if (chosen == 0) {
        return null;
      }
      // Inputs that the path leaves open should be uniform.
      chosen &= path != null && cycle >= blocked && (chosen & DRAWN) != 0 ? DRAWN : -1;
      multiply(chosen, rows, (cycle++ - kept) * Lanes.COUNT, random);
    }
    keptToPath = path != null;
    long[] inputs = Arrays.copyOf(prefix, (scope.cycles() + 1) * scope.inputStride);
    int lane = Rows.anyLane(chosen, random);
    for (int step = scope.cycles() - kept; step >= 0; step--) {
      lane = parents[step * Lanes.COUNT + lane];
      tape.copy(step, lane, inputs, kept + step);
    }
    return new Route(Rows.row(starts, lane, scope.stateStride), inputs, scope.cycles() + 1);
  }

  private void locate(long[] rows) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      states[lane] = prospects == null ? -1 : prospects.state(rows, lane * scope.stateStride);
    }
  }

  private long inState(int state) {
    long lanes = 0;
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      lanes |= states[lane] == state ? 1L << lane : 0;
    }
    return lanes;
  }

  /**
   * Gives the guided lanes a witness with some noise: of the path's edge, or of the lead to the one
   * that is blocked, or with no path, of any edge of theirs.
   */
  private void guide(int @Nullable [] path, int cycle, int blocked, Rng random) {
    if (prospects == null) {
      return;
    }
    Sketch sketch = prospects.sketch;
    int stride = scope.inputStride;
    long guided = 0;
    for (int lane = FIRST_GUIDED; lane < Lanes.COUNT; lane++) {
      int first = states[lane] < 0 ? 0 : sketch.firstEdge()[states[lane]];
      int count = states[lane] < 0 ? 0 : sketch.firstEdge()[states[lane] + 1] - first;
      if (path != null || count > 0) {
        // A held input shows in every row of the lead, wherever its transfer began.
        int lead =
            lane % 4 != 0 && cycle < blocked ? Math.min(Sketch.LEAD - 1, blocked - cycle) : 0;
        int edge = path == null ? first + random.nextInt(count) : path[lead > 0 ? blocked : cycle];
        int row = edge * Sketch.LEAD + (lane % 4 == 1 ? 0 : lead);
        Rows.copy(sketch.witnesses(), row, witnessRows, lane, stride);
        guided |= 1L << lane;
      }
    }
    transposer.bySignal(witnessRows, witnesses);
    for (int i = 0; i < witnesses.length; i++) {
      // A bit stays random with probability 1/2 in eight lanes, 1/8 in eight, and 0 in the rest.
      long coins = random.nextLong();
      long noise = (coins & 0xffL << 40) | (coins & coins << 16 & coins << 24 & 0xffL << 48);
      machine.inputs[i] ^= (machine.inputs[i] ^ witnesses[i]) & guided & ~noise;
    }
  }

  /**
   * The lanes that keep to a path, which may be changed to another of the same history for them.
   *
   * @param loosely whether any hidden state will do
   */
  private long following(
      int[] path, int cycle, long alive, long[] labels, boolean loosely, Rng random) {
    Sketch sketch = requireNonNull(prospects).sketch;
    long lanes = alive & showing(sketch.labels()[path[cycle]], labels);
    if (lanes == 0 || loosely || cycle == scope.cycles()) {
      return lanes;
    }
    long onPath = lanes & inState(requireNonNull(histories).source(path[cycle + 1]));
    if (onPath != 0) {
      return onPath;
    }
    LongHashSet tried = new LongHashSet();
    while (lanes != 0 && onPath == 0) {
      int state = states[Long.numberOfTrailingZeros(lanes)];
      long alike = lanes & inState(state);
      onPath = state >= 0 && histories.reroute(path, cycle + 1, state, tried, random) ? alike : 0;
      lanes &= ~alike;
    }
    machine.effort.spend(10L * tried.size());
    return onPath;
  }

  private static long showing(long label, long[] labels) {
    long lanes = 0;
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      lanes |= labels[lane] == label ? 1L << lane : 0;
    }
    return lanes;
  }

  /** Chooses a value, and of the lanes that show it, mostly those with the best prospects. */
  private long choose(long alive, long[] labels, int cycle, Rng random) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      hopes[lane] =
          prospects == null || cycle == scope.cycles()
              ? 1
              : states[lane] < 0 ? FAINT : Math.max(FAINT, prospects.of(states[lane], cycle + 1));
    }
    Arrays.fill(weights, 0);
    for (long rest = alive; rest != 0; ) {
      int best = Long.numberOfTrailingZeros(rest);
      long alike = showing(labels[best], labels) & rest;
      rest &= ~alike;
      for (; alike != 0; alike &= alike - 1) {
        int lane = Long.numberOfTrailingZeros(alike);
        best = hopes[lane] > hopes[best] ? lane : best;
      }
      weights[best] = hopes[best] * factors[best];
    }
    int best = Rows.choose(weights, Lanes.COUNT, random);
    if (best < 0) {
      return 0;
    }
    long chosen = 0;
    for (long rest = showing(labels[best], labels) & alive; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      if (hopes[lane] == hopes[best] || random.nextDouble() * hopes[best] < hopes[lane]) {
        chosen |= 1L << lane;
      }
    }
    return chosen;
  }

  /** Replaces each other lane with a copy of a chosen one. */
  private void multiply(long chosen, long[] rows, int at, Rng random) {
    long turn = chosen & -1L << random.nextInt(Lanes.COUNT);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      int parent = lane;
      if ((chosen >>> lane & 1) == 0) {
        turn = turn == 0 ? chosen : turn;
        parent = Long.numberOfTrailingZeros(turn);
        turn &= turn - 1;
        copy(rows, parent, lane);
        states[lane] = states[parent];
      }
      parents[at + lane] = (byte) parent;
    }
    machine.load(rows);
  }

  private void copy(long[] rows, int from, int to) {
    Rows.copy(rows, from, rows, to, scope.stateStride);
  }
}
