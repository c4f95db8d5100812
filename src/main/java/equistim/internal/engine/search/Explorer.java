package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.engine.search.Archive.Leg;
import equistim.internal.engine.search.Archive.Spot;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Simulates batches of 64 runs from the states of an {@link Archive}, and reports the goals that
 * they meet. Short and long runs, and plain ones from the start, get equal shares of the work: an
 * archive may drown in features, or have none during a long wait. One instance serves one thread.
 */
final class Explorer {
  private static final int[] LENGTHS = {8, 32, 128, Integer.MAX_VALUE, Integer.MAX_VALUE};
  private static final int FROM_START = LENGTHS.length - 1;
  private static final int AFTER_SCRIPT = 48;

  /** A route in whose last cycle a goal, by number, is true. */
  record Hit(int goal, Route route) {}

  private final Machine machine;
  private final Scope scope;
  private final int[] goals;
  private final Rng random;
  private final Rng[] streams;
  private final Habits habits;
  private final Tape tape;
  private final Rows transposer = new Rows();
  private final long[] work = new long[LENGTHS.length];

  /** By register: whether it has been 0, and 1. */
  private final long[] wasZero;

  private final long[] wasOne;
  private final int[] periods = new int[Lanes.COUNT];
  private final long[] loopRows;
  private final long[] loopInputs;
  private Archive archive;

  Explorer(Machine machine, int[] goals, Rng random) {
    this.machine = machine;
    this.goals = goals;
    this.random = random;
    scope = machine.scope;
    streams = Machine.shared(random);
    habits = new Habits(scope);
    tape = new Tape(machine.inputs.length);
    archive = new Archive(machine);
    loopRows = new long[Lanes.COUNT * scope.inputStride];
    loopInputs = new long[machine.inputs.length];
    wasZero = new long[machine.state.length];
    wasOne = new long[machine.state.length];
  }

  /** Begins a new archive, so that the next hits owe nothing to the last but hard-won vectors. */
  void forget() {
    archive = new Archive(machine);
  }

  Archive archive() {
    return archive;
  }

  /** The literals of registers that have never been true. */
  int[] unseen() {
    int[] registers = scope.problem.registerLiterals();
    return IntStream.range(0, registers.length)
        .filter(r -> wasZero[r] == 0 || wasOne[r] == 0)
        .map(r -> registers[r] ^ (wasOne[r] == 0 ? 0 : 1))
        .toArray();
  }

  /** Runs one batch. A goal has a hit for the first step that meets it, and for the last cycle. */
  List<Hit> explore() {
    int kind = FROM_START;
    for (int k = 0; k < FROM_START && !archive.isEmpty(); k++) {
      kind = work[k] < work[kind] ? k : kind;
    }
    long before = machine.effort.spent();
    Spot[] spots = new Spot[Lanes.COUNT];
    long alive = -1;
    if (kind == FROM_START) {
      alive = machine.restart(streams);
      long[] rows = machine.states();
      Arrays.setAll(spots, lane -> origin(Rows.row(rows, lane, scope.stateStride)));
    } else {
      Arrays.setAll(spots, lane -> archive.choose(random));
    }
    habits.choose(random.nextSparse(kind == FROM_START ? 1 : 2), random);
    List<Hit> hits = run(spots, alive, new long[0], 0, LENGTHS[kind]);
    work[kind] += 1 + machine.effort.spent() - before;
    return hits;
  }

  /** Runs a batch that follows some rows from a spot, and then goes its own ways. */
  List<Hit> follow(Spot from, long[] rows, int count) {
    for (int row = Math.max(0, count - 4); row < count; row++) {
      habits.note(rows, row * scope.inputStride);
    }
    Spot[] spots = new Spot[Lanes.COUNT];
    Arrays.fill(spots, from);
    habits.choose(random.nextSparse(3), random);
    return run(spots, -1, rows, count, count + AFTER_SCRIPT);
  }

  static Spot origin(long[] state) {
    return new Spot(state, 0, null, new Leg());
  }

  private List<Hit> run(Spot[] spots, long lanes, long[] script, int scripted, int length) {
    int[] cycles = Arrays.stream(spots).mapToInt(Spot::cycle).toArray();
    Leg[] legs = new Leg[Lanes.COUNT];
    Arrays.setAll(legs, lane -> new Leg());
    resume(spots);
    long looping = chooseLoops(spots, scripted);
    List<Hit> hits = new ArrayList<>();
    boolean[] met = new boolean[goals.length];
    boolean[] metAtEnd = new boolean[goals.length];
    long alive = lanes;
    for (int step = 0; step < length && alive != 0; step++) {
      if (step < scripted) {
        Rows.broadcast(script, step * scope.inputStride, machine.inputs);
      } else {
        habits.next(machine.inputs, random);
        repeat(spots, looping, step);
      }
      // Half of the plain lanes are mended too: a uniform draw seldom raises a valid bit.
      long drawn = step < scripted ? 0 : habits.plain() & 0x5555555555555555L;
      alive = machine.settle(alive, drawn, streams);
      tape.record(step, machine.inputs);
      long[] rows = machine.states();
      int now = step;
      archive.visit(
          alive,
          cycles,
          step,
          rows,
          lane -> {
            legs[lane].length = now;
            return now == 0
                ? spots[lane]
                : new Spot(
                    Rows.row(rows, lane, scope.stateStride),
                    cycles[lane] + now,
                    spots[lane],
                    legs[lane]);
          });
      for (int r = 0; r < wasOne.length; r++) {
        wasOne[r] |= machine.state[r] & alive;
        wasZero[r] |= ~machine.state[r] & alive;
      }
      long ending = 0;
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        ending |= cycles[lane] + step == scope.cycles() ? 1L << lane : 0;
      }
      for (int g = 0; g < goals.length; g++) {
        long meeting = machine.get(goals[g]) & alive;
        boolean atEnd = (meeting & ending) != 0 && !metAtEnd[g];
        if (atEnd || (meeting != 0 && !met[g])) {
          int lane = Rows.anyLane(atEnd ? meeting & ending : meeting, random);
          hits.add(
              new Hit(
                  g, spots[lane].route(tape.lane(lane, step + 1), step + 1, scope.inputStride)));
          met[g] = true;
          metAtEnd[g] |= atEnd;
        }
      }
      alive &= ~ending;
      machine.tick();
    }
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      legs[lane].inputs = tape.lane(lane, legs[lane].length);
    }
    return hits;
  }

  /** Has some lanes do their last few cycles again and again, which is how a buffer fills. */
  private long chooseLoops(Spot[] spots, int scripted) {
    long looping = 0;
    for (long rest = random.nextSparse(2) & ~habits.plain(); rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      periods[lane] =
          Math.min(spots[lane].legLength() + scripted, 1 + random.nextInt(2 << random.nextInt(4)));
      looping |= periods[lane] > 0 ? 1L << lane : 0;
    }
    return looping;
  }

  private void repeat(Spot[] spots, long looping, int step) {
    for (long rest = looping; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      int source = step - periods[lane];
      if (source >= 0) {
        tape.copy(source, lane, loopRows, lane);
      } else {
        Rows.copy(
            spots[lane].leg().inputs,
            spots[lane].legLength() + source,
            loopRows,
            lane,
            scope.inputStride);
      }
    }
    transposer.bySignal(loopRows, loopInputs);
    for (int i = 0; i < loopInputs.length; i++) {
      machine.inputs[i] ^= (machine.inputs[i] ^ loopInputs[i]) & looping;
    }
  }

  /** Loads the spots, with the inputs that led to them: a held input goes on as it was. */
  private void resume(Spot[] spots) {
    long[] states = new long[Lanes.COUNT * scope.stateStride];
    long[] inputs = new long[Lanes.COUNT * scope.inputStride];
    Arrays.setAll(inputs, word -> random.nextLong());
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Spot spot = spots[lane];
      System.arraycopy(spot.state(), 0, states, lane * scope.stateStride, scope.stateStride);
      if (spot.legLength() > 0) {
        Rows.copy(spot.leg().inputs, spot.legLength() - 1, inputs, lane, scope.inputStride);
      }
    }
    machine.load(states);
    transposer.bySignal(inputs, machine.inputs);
    archive.jump();
  }
}
