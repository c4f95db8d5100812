package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * States to go on from. A region is an observed value together with the state of the goals'
 * monitors. Within it, a feature is one word's value, or its magnitude if it is wide. Each feature
 * keeps the state in which it was seen earliest. One instance serves one thread.
 */
final class Archive {
  private static final int MOST_OBSERVED_BITS = 40;
  private static final int MOST_REGIONS = 8192;
  private static final int MOST_FEATURES = 12_000_000;
  private static final int RECENT = 256;

  /** The inputs of one lane of a batch, which many spots share; filled in when the batch ends. */
  static final class Leg {
    long[] inputs = {};
    int length;
  }

  /** A state in a cycle, and the way to it: to {@code from}, and on by the first rows of a leg. */
  record Spot(long[] state, int cycle, @Nullable Spot from, Leg leg) {
    /** How many rows of the leg lead here. */
    int legLength() {
      return from == null ? 0 : cycle - from.cycle;
    }

    /** The route to here, and on by some rows. */
    Route route(long[] rows, int count, int stride) {
      long[] inputs = new long[(cycle + count) * stride];
      System.arraycopy(rows, 0, inputs, cycle * stride, count * stride);
      Spot at = this;
      for (Spot before = from; before != null; at = before, before = before.from) {
        System.arraycopy(
            at.leg.inputs, 0, inputs, before.cycle * stride, (at.cycle - before.cycle) * stride);
      }
      return new Route(at.state, inputs, cycle + count);
    }
  }

  private static final class Region {
    final int[] earliest;
    final int[] cells;
    final List<Spot> spots = new ArrayList<>();
    final IntArrayList chosen = new IntArrayList();
    final int stage;
    long visits;

    Region(int features, int stage) {
      this.stage = stage;
      earliest = new int[features];
      cells = new int[features];
      Arrays.fill(earliest, Integer.MAX_VALUE);
    }
  }

  private final Machine machine;
  private final Scope scope;

  /** By word: its first feature. The last feature is the region's own. */
  private final int[] offsets;

  private final int mostRegions;
  private final LongIntHashMap numbers = new LongIntHashMap();
  private final List<Region> regions = new ArrayList<>();
  private final List<Spot> recent = new ArrayList<>();
  private final int[] current = new int[Lanes.COUNT];
  private final @Nullable Spot[] made = new Spot[Lanes.COUNT];
  private final long[] previous;
  private int novelties;

  Archive(Machine machine) {
    this.machine = machine;
    scope = machine.scope;
    offsets = new int[scope.ownWords + scope.constants.size() + 1];
    for (int w = 0; w + 1 < offsets.length; w++) {
      int width = Math.min(Long.SIZE, scope.words[w + 1] - scope.words[w]);
      offsets[w + 1] = offsets[w] + (width <= Scope.NARROW_BITS ? 1 << width : width + 1);
    }
    mostRegions = Math.max(16, Math.min(MOST_REGIONS, MOST_FEATURES / features()));
    previous = new long[machine.state.length];
  }

  boolean isEmpty() {
    return regions.isEmpty();
  }

  /** Says that the lanes have been put in other states. */
  void jump() {
    Arrays.fill(current, -1);
  }

  /**
   * Looks at the settled machine, and keeps the states that show a feature earlier than any before.
   *
   * @param cycles by lane, the cycle in which it began; it has gone {@code step} more
   * @param spots makes the spot of a lane
   */
  void visit(long lanes, int[] cycles, int step, long[] rows, IntFunction<Spot> spots) {
    boolean narrow = scope.problem.shown().length <= MOST_OBSERVED_BITS;
    long[] labels = narrow ? machine.labels() : new long[Lanes.COUNT];
    Arrays.fill(made, null);
    long moved = 0;
    for (long rest = lanes; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      long key = Rng.mix(labels[lane]) + Rows.hash(rows, lane * scope.stateStride, scope.progress);
      int region = region(key, lane);
      regions.get(region).visits++;
      if (region != current[lane]) {
        current[lane] = region;
        moved |= 1L << lane;
        see(lane, features() - 1, cycles[lane] + step, spots);
      }
    }
    long looks = 0;
    for (int w = 0; w + 1 < offsets.length; w++) {
      int from = scope.words[w];
      int width = Math.min(Long.SIZE, scope.words[w + 1] - from);
      long changed = moved;
      for (int r = from; r < from + width; r++) {
        changed |= previous[r] ^ machine.state[r];
        previous[r] = machine.state[r];
      }
      looks += Long.bitCount(changed & lanes);
      for (long rest = changed & lanes; rest != 0; rest &= rest - 1) {
        int lane = Long.numberOfTrailingZeros(rest);
        long value = Rows.bits(rows, lane * scope.stateStride, from, width);
        int feature =
            width <= Scope.NARROW_BITS ? (int) value : 64 - Long.numberOfLeadingZeros(value);
        see(lane, offsets[w] + feature, cycles[lane] + step, spots);
      }
    }
    machine.effort.spend(200 + 2 * looks / 3);
  }

  /** A state to go on from: one that is new, or seldom chosen in a region that is seldom seen. */
  Spot choose(Rng random) {
    if (random.nextInt(8) == 0) {
      return recent.get(random.nextInt(recent.size()));
    }
    boolean furthest = random.nextInt(3) == 0;
    Region best = regions.get(random.nextInt(regions.size()));
    for (int rivals = (1 << random.nextInt(7)) - 1; rivals > 0; rivals--) {
      Region rival = regions.get(random.nextInt(regions.size()));
      if ((furthest && rival.stage != best.stage)
          ? rival.stage > best.stage
          : rival.visits < best.visits) {
        best = rival;
      }
    }
    int cell = random.nextInt(best.spots.size());
    boolean early = random.nextInt(3) == 0;
    for (int rivals = 3; rivals > 0; rivals--) {
      int rival = random.nextInt(best.spots.size());
      if (early
          ? best.spots.get(rival).cycle < best.spots.get(cell).cycle
          : best.chosen.get(rival) < best.chosen.get(cell)) {
        cell = rival;
      }
    }
    best.chosen.buffer[cell]++;
    machine.effort.spend(30);
    return best.spots.get(cell);
  }

  private int features() {
    return offsets[offsets.length - 1] + 1;
  }

  private int region(long key, int lane) {
    int number = numbers.getOrDefault(key, -1);
    if (number >= 0) {
      return number;
    }
    if (regions.size() == mostRegions) {
      return (int) Long.remainderUnsigned(Rng.mix(key), mostRegions);
    }
    int stage = scope.stages.length;
    while (stage > 0 && (machine.get(scope.stages[stage - 1]) >>> lane & 1) == 0) {
      stage--;
    }
    numbers.put(key, regions.size());
    regions.add(new Region(features(), stage));
    machine.effort.spend(features() / 4);
    return regions.size() - 1;
  }

  private void see(int lane, int feature, int cycle, IntFunction<Spot> spots) {
    Region region = regions.get(current[lane]);
    if (cycle >= region.earliest[feature]) {
      return;
    }
    Spot spot = made[lane];
    if (spot == null) {
      spot = spots.apply(lane);
      made[lane] = spot;
      if (recent.size() < RECENT) {
        recent.add(spot);
      } else {
        recent.set(novelties, spot);
      }
      novelties = (novelties + 1) % RECENT;
      machine.effort.spend(20);
    }
    if (region.earliest[feature] == Integer.MAX_VALUE) {
      region.cells[feature] = region.spots.size();
      region.spots.add(spot);
      region.chosen.add(0);
    } else {
      region.spots.set(region.cells[feature], spot);
      region.chosen.buffer[region.cells[feature]] /= 2;
    }
    region.earliest[feature] = cycle;
  }
}
