package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Steers one run. Its 64 lanes all show the same history, with different inputs and hidden states.
 * In each cycle one observed value is chosen, and the lanes that show another are replaced.
 *
 * <p>The values follow a path drawn from {@link Histories} for as long as some lane can. From then
 * on, each value that a lane shows is chosen in proportion to its {@link Prospects}, however many
 * lanes show it. One instance serves one thread.
 */
final class Pilot {
  // The lanes by where their inputs come from: a uniform draw, habits, or an edge's witness.
  private static final long DRAWN = Lanes.mask(24);
  private static final int FIRST_GUIDED = 40;
  private static final long GUIDED = -1L << FIRST_GUIDED;

  /** The prospects of a state about which the sketch knows nothing good. */
  private static final double FAINT = 1e-250;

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

  private boolean keptToPath;

  Pilot(Machine machine, @Nullable Prospects prospects, @Nullable Histories histories) {
    this.machine = machine;
    this.prospects = prospects;
    this.histories = histories;
    scope = machine.scope;
    habits = new Habits(scope);
    tape = new Tape(machine.inputs.length);
    witnessRows = new long[Lanes.COUNT * scope.inputStride];
    witnesses = new long[machine.inputs.length];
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
    locate(machine.states());
    long chosen = 0;
    for (int cycle = kept; cycle <= scope.cycles(); cycle++) {
      if ((cycle - kept) % 32 == 0) {
        habits.choose(DRAWN | GUIDED, random);
      }
      habits.next(machine.inputs, random);
      guide(path == null ? -1 : path[cycle], random);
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
      long[] rows = machine.states();
      locate(rows);
      chosen = path == null ? 0 : alive & following(path[cycle], labels, last);
      if (chosen == 0) {
        path = null;
        chosen = choose(alive, labels, cycle, random);
      }
      if (chosen == 0) {
        return null;
      }
      // Inputs that the path leaves open should be uniform.
      chosen &= path != null && (chosen & DRAWN) != 0 ? DRAWN : -1;
      multiply(chosen, rows, (cycle - kept) * Lanes.COUNT, random);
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
   * Gives the guided lanes the witness of an edge, or with -1 of any of theirs, with some noise.
   */
  private void guide(int edge, Rng random) {
    if (prospects == null) {
      return;
    }
    Sketch sketch = prospects.sketch;
    int stride = scope.inputStride;
    long guided = 0;
    for (int lane = FIRST_GUIDED; lane < Lanes.COUNT; lane++) {
      int first = states[lane] < 0 ? 0 : sketch.firstEdge()[states[lane]];
      int count = states[lane] < 0 ? 0 : sketch.firstEdge()[states[lane] + 1] - first;
      if (edge >= 0 || count > 0) {
        int own = edge >= 0 ? edge : first + random.nextInt(count);
        System.arraycopy(sketch.witnesses(), own * stride, witnessRows, lane * stride, stride);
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

  /** The lanes that have taken an edge. */
  private long following(int edge, long[] labels, boolean last) {
    if (prospects == null) {
      return 0;
    }
    Sketch sketch = prospects.sketch;
    return showing(sketch.labels()[edge], labels)
        & (last ? -1 : inState(sketch.successors()[edge]));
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
    System.arraycopy(
        rows, from * scope.stateStride, rows, to * scope.stateStride, scope.stateStride);
  }
}
