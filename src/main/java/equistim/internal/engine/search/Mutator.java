package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes new hits from an old one. A pass simulates 64 edits of its inputs at once, and keeps one
 * that still meets every constraint. An edit inserts or removes cycles, or draws some fields anew
 * for a while, at any scale. One instance serves one thread.
 */
final class Mutator {
  /** Lane 0 plays the route as it is, for the others to be compared with. */
  private static final long EDITED = ~1L;

  private static final double MOST_LIVELIER = 5;

  private final Machine machine;
  private final Scope scope;
  private final Habits habits;
  private final Tape tape;
  private final Rows transposer = new Rows();

  // By lane: from this cycle on the old inputs come so many cycles later, or earlier if negative.
  private final int[] shiftAt = new int[Lanes.COUNT];
  private final int[] shift = new int[Lanes.COUNT];

  // By lane: the cycles in which inputs are new. By field: the lanes in which it is among them.
  private final int[] newFrom = new int[Lanes.COUNT];
  private final int[] newTo = new int[Lanes.COUNT];
  private final long[] renewed;

  // By lane, after a pass: the cycles that show another value than lane 0, and its log weight.
  private final int[] distances = new int[Lanes.COUNT];
  private final double[] weights = new double[Lanes.COUNT];

  /** By lane, after a pass: the cycles that show another value than the one before. */
  private final int[] changes = new int[Lanes.COUNT];

  private final long[] lastShown;

  /** By lane, after a pass: the first cycle in which it met the goal. */
  private final int[] met = new int[Lanes.COUNT];

  private long[] starts = {};

  Mutator(Machine machine) {
    this.machine = machine;
    scope = machine.scope;
    habits = new Habits(scope);
    tape = new Tape(machine.inputs.length);
    renewed = new long[scope.fieldCount()];
    lastShown = new long[scope.problem.shown().length];
  }

  /**
   * One step of a random walk among hits. It prefers long steps, lively hits, and no loss of
   * weight.
   */
  Route vary(Route route, Rng random) {
    long hits = playEdits(route, random);
    double[] chances = new double[Lanes.COUNT];
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      double kept = StrictMath.exp(Math.min(0, weights[lane] - weights[0]));
      double livelier =
          StrictMath.exp(Math.min(MOST_LIVELIER, histories(changes[lane]) - histories(changes[0])));
      chances[lane] = (hits >>> lane & 1) * (0.1 + distances[lane]) * kept * livelier;
    }
    chances[0] = 0.1;
    return route(Rows.choose(chances, Lanes.COUNT, random));
  }

  /** All the edits of one pass that are hits. */
  List<Route> edits(Route route, Rng random) {
    return BitSet.valueOf(new long[] {playEdits(route, random)}).stream()
        .mapToObj(this::route)
        .toList();
  }

  private long playEdits(Route route, Rng random) {
    clear();
    int length = route.length();
    for (int lane = 1; lane < Lanes.COUNT; lane++) {
      int kind = random.nextInt(8);
      // The way to the goal gets half of the edits, however short it is.
      int at = random.nextInt(random.nextInt(2) == 0 ? length : route.met() + 1);
      int span = anyScale(length - at, random);
      if (kind < 5) {
        shiftAt[lane] = at;
        shift[lane] = kind < 2 ? -span : span;
      }
      if (kind >= 3) {
        renew(lane, at, at + span, kind == 3 || kind == 5 ? 0 : 1 + random.nextInt(3), random);
      } else if (random.nextInt(2) == 0) {
        at = random.nextInt(length);
        renew(lane, at, at + anyScale(length - at, random), 2, random);
      }
    }
    habits.choose(random.nextSparse(1), random);
    return play(route, random.nextSparse(3) & EDITED, random) & EDITED;
  }

  /**
   * Makes a whole run of a route that meets the goal too early, by adding cycles to it or in it.
   */
  @Nullable Route stretch(Route route, Rng random) {
    clear();
    int missing = scope.cycles() + 1 - route.length();
    for (int lane = Lanes.COUNT / 2; lane < Lanes.COUNT; lane++) {
      shiftAt[lane] = random.nextInt(3) == 0 ? 0 : random.nextInt(route.length());
      shift[lane] = missing;
      renew(lane, shiftAt[lane], shiftAt[lane] + missing, random.nextInt(3), random);
    }
    habits.choose(random.nextSparse(2), random);
    long hits = play(route, 0, random);
    return hits == 0 ? null : route(Rows.anyLane(hits, random));
  }

  /**
   * Draws as open inputs those fields on which neither the goal nor an observed value depends, so
   * that data looks like data. One pass tries each field alone, and the next ever more of those
   * together.
   */
  Route freshen(Route route, Rng random) {
    int tried = Math.min(renewed.length, Lanes.COUNT - 1);
    if (tried == 0) {
      return route;
    }
    habits.choose(-1, random);
    clear();
    Arrays.fill(newTo, 1, Lanes.COUNT, route.length());
    // With more fields than lanes, neighbours share one.
    Arrays.setAll(renewed, field -> 2L << (int) ((long) field * tried / renewed.length));
    long idle = unchanged(play(route, 0, random));
    long[] alone = renewed.clone();
    Arrays.setAll(renewed, field -> (alone[field] & idle) == 0 ? 0 : -alone[field]);
    return route(63 - Long.numberOfLeadingZeros(unchanged(play(route, 0, random))));
  }

  /**
   * About the logarithm of the number of ways to place so many changes. Random inputs soon leave a
   * design stuck, but few of its histories are.
   */
  private double histories(int changeCount) {
    double cycles = scope.cycles() + 1.0;
    double share = Math.min(0.5, (changeCount + 0.25) / cycles);
    return -cycles * (share * StrictMath.log(share) + (1 - share) * StrictMath.log(1 - share));
  }

  private long unchanged(long hits) {
    long same = 0;
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      same |= distances[lane] == 0 ? 1L << lane : 0;
    }
    return same & hits;
  }

  /** From 1 to a bound, with each power of two about as likely. */
  private static int anyScale(int most, Rng random) {
    int scale = 1 << random.nextInt(Integer.SIZE - Integer.numberOfLeadingZeros(most));
    return Math.min(most, scale + random.nextInt(scale));
  }

  private void clear() {
    Arrays.fill(shift, 0);
    Arrays.fill(newTo, 0);
    Arrays.fill(newFrom, 0);
    Arrays.fill(renewed, 0);
  }

  /** Has a lane draw each field anew with probability 2^-halvings, in some cycles. */
  private void renew(int lane, int from, int to, int halvings, Rng random) {
    newFrom[lane] = from;
    newTo[lane] = to;
    for (int field = 0; field < renewed.length; field++) {
      renewed[field] |= random.nextSparse(halvings) & 1L << lane;
    }
  }

  /** Simulates the edits, some from new starts, and returns the lanes that are hits. */
  private long play(Route route, long restarted, Rng random) {
    Rng[] streams = Machine.shared(random);
    machine.restart(streams);
    starts = machine.states().clone();
    for (long rest = ~restarted; rest != 0; rest &= rest - 1) {
      int at = Long.numberOfTrailingZeros(rest) * scope.stateStride;
      System.arraycopy(route.start(), 0, starts, at, scope.stateStride);
    }
    machine.load(starts);
    Arrays.fill(distances, 0);
    Arrays.fill(weights, 0);
    Arrays.fill(changes, 0);
    long[] wishes = new long[machine.inputs.length];
    Arrays.setAll(wishes, input -> random.nextLong());
    long[] rows = new long[Lanes.COUNT * scope.inputStride];
    long waiting = -1;
    long alive = -1;
    long hits = 0;
    for (int cycle = 0; cycle <= scope.cycles() && alive != 0; cycle++) {
      habits.next(wishes, random);
      if (habits.plain() == -1) {
        machine.draw(wishes, streams);
      }
      alive = machine.settle(alive, edit(route, cycle, wishes, rows) & habits.plain(), streams);
      tape.record(cycle, machine.inputs);
      measure(cycle);
      hits = alive & machine.get(scope.problem.target());
      for (long rest = hits & waiting; rest != 0; rest &= rest - 1) {
        met[Long.numberOfTrailingZeros(rest)] = cycle;
      }
      waiting &= ~hits;
      machine.tick();
    }
    return hits;
  }

  /** Sets a cycle's inputs, and returns the lanes that have run out of old ones. */
  private long edit(Route route, int cycle, long[] wishes, long[] rows) {
    int stride = scope.inputStride;
    long beyond = 0;
    long within = 0;
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      int source = cycle < shiftAt[lane] ? cycle : Math.max(shiftAt[lane], cycle - shift[lane]);
      if (source >= route.length()) {
        beyond |= 1L << lane;
      } else {
        Rows.copy(route.inputs(), source, rows, lane, stride);
      }
      within |= cycle >= newFrom[lane] && cycle < newTo[lane] ? 1L << lane : 0;
    }
    transposer.bySignal(rows, machine.inputs);
    for (int i = 0; i < wishes.length; i++) {
      long fresh = beyond | (within & renewed[scope.fields[i]]);
      machine.inputs[i] ^= (machine.inputs[i] ^ wishes[i]) & fresh;
    }
    return beyond;
  }

  private void measure(int cycle) {
    long changed = 0;
    for (int i = 0; i < lastShown.length; i++) {
      long lanes = machine.get(scope.problem.shown()[i]);
      changed |= cycle == 0 ? 0 : lanes ^ lastShown[i];
      lastShown[i] = lanes;
    }
    for (; changed != 0; changed &= changed - 1) {
      changes[Long.numberOfTrailingZeros(changed)]++;
    }
    for (long different = machine.unlikeFirst(); different != 0; different &= different - 1) {
      distances[Long.numberOfTrailingZeros(different)]++;
    }
    for (Problem.Weight weight : scope.problem.weights()) {
      double log = StrictMath.log(weight.factor());
      for (long rest = cycle == 0 ? 0 : machine.get(weight.condition());
          rest != 0;
          rest &= rest - 1) {
        weights[Long.numberOfTrailingZeros(rest)] += log;
      }
    }
  }

  private Route route(int lane) {
    int length = scope.cycles() + 1;
    return new Route(
        Rows.row(starts, lane, scope.stateStride), tape.lane(lane, length), length, met[lane]);
  }
}
