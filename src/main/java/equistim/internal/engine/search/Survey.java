package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes a {@link Sketch}: replays some hits, and then simulates from the least visited states until
 * no new step turns up. It also keeps a sample of the steps in full, for a {@link Refinement}.
 */
final class Survey {
  private static final int MOST_STATES = 50_000;
  private static final int MOST_EDGES = 400_000;

  /** The counts of all cycles are kept, and every edge is summed in each. */
  private static final long MOST_COUNTS = 6_000_000;

  private static final long MOST_SUMS = 100_000_000;

  private static final int SAMPLES = 24_000;
  private static final int QUIET_STEPS = 1500;
  private static final double FEW_NEWS = 2;

  /** With so few new edges in a step, a survey is given more work to complete its sketch. */
  private static final double LAST_NEWS = 0.5;

  /** A step with its whole states; its outcome is a hash of the label and of acceptance. */
  record Step(long[] from, long outcome, long[] to) {}

  private record Edge(
      int from, long label, int to, boolean accepting, double factor, long[] inputs) {}

  private final Machine machine;
  private final Scope scope;
  private final long[] mask;
  private final Rng random;
  private final Rng[] streams;
  private final Habits habits;
  private final Rows transposer = new Rows();

  private final LongIntHashMap numbers = new LongIntHashMap();
  private final LongArrayList keys = new LongArrayList();

  // By state: a whole state that it stands for, the inputs before that, its earliest cycle, and
  // the steps taken from it.
  private final List<long[]> examples = new ArrayList<>();
  private final List<long[]> exampleLeads = new ArrayList<>();
  private final IntArrayList depths = new IntArrayList();
  private final IntArrayList visits = new IntArrayList();

  private final BitSet initial = new BitSet();
  private final LongHashSet known = new LongHashSet();
  private final List<Edge> edges = new ArrayList<>();
  private final List<Step> sample = new ArrayList<>();

  // By lane.
  private final int[] states = new int[Lanes.COUNT];
  private final int[] cycles = new int[Lanes.COUNT];
  private final double[] factors = new double[Lanes.COUNT];
  private final long[] inputRows;
  private long[] rows = {};

  /** By lane: its last inputs, latest first. */
  private final long[] leads;

  private final int leadStride;

  private int steps;
  private int lastNews;

  /** A running mean of the new edges that a step of all lanes has found. */
  private double news;

  Survey(Machine machine, long[] mask, Rng random) {
    this.machine = machine;
    this.mask = mask;
    this.random = random;
    scope = machine.scope;
    streams = Machine.shared(random);
    habits = new Habits(scope);
    inputRows = new long[Lanes.COUNT * scope.inputStride];
    leadStride = Sketch.LEAD * scope.inputStride;
    leads = new long[Lanes.COUNT * leadStride];
  }

  /** The most states that a sketch for this scope may have. */
  static int mostStates(Scope scope) {
    return (int) Math.min(MOST_STATES, MOST_COUNTS / (scope.cycles() + 1));
  }

  /**
   * Surveys from up to 64 hits with about so much work; returns false if there is too much to see.
   */
  boolean run(List<Route> hits, long allowance) {
    replay(hits);
    long until = machine.effort.spent() + allowance;
    for (int batch = 0;
        fits()
            && !isSettled()
            && machine.effort.spent() < until + (news < LAST_NEWS ? 2 * allowance : 0);
        batch++) {
      long alive;
      if (batch % 128 == 0) {
        alive = machine.restart(streams);
        begin();
      } else {
        alive = resume();
      }
      if (batch % 8 == 0) {
        habits.choose(~random.nextSparse(2), random);
      }
      // Most runs are single steps: a long one soon falls back among the common states.
      machine.effort.spend(300);
      for (int left = batch % 16 == 0 ? 4 << random.nextInt(4) : 1;
          left > 0 && alive != 0;
          left--) {
        habits.next(machine.inputs, random);
        alive = step(alive);
      }
    }
    return fits();
  }

  /** Whether a step in the last stretch of the work has seldom been new. */
  boolean isNearlySettled() {
    return isSettled() || news < FEW_NEWS;
  }

  /** Whether the last half of the work has shown nothing new. */
  private boolean isSettled() {
    return steps > 2L * lastNews + QUIET_STEPS;
  }

  List<Step> sample() {
    return sample;
  }

  Sketch sketch() {
    edges.sort(Comparator.comparingInt(Edge::from).thenComparingLong(Edge::label));
    int[] firstEdge = new int[keys.size() + 1];
    edges.forEach(edge -> firstEdge[edge.from + 1]++);
    Arrays.parallelPrefix(firstEdge, Integer::sum);
    boolean[] accepting = new boolean[edges.size()];
    for (int e = 0; e < accepting.length; e++) {
      accepting[e] = edges.get(e).accepting;
    }
    return new Sketch(
        mask,
        keys.toArray(),
        IntStream.range(0, keys.size()).toArray(),
        initial.stream().toArray(),
        firstEdge,
        edges.stream().mapToLong(Edge::label).toArray(),
        edges.stream().mapToDouble(Edge::factor).toArray(),
        edges.stream().mapToInt(Edge::to).toArray(),
        accepting,
        edges.stream().flatMapToLong(edge -> Arrays.stream(edge.inputs)).toArray());
  }

  private boolean fits() {
    return keys.size() <= mostStates(scope)
        && edges.size() <= Math.min(MOST_EDGES, MOST_SUMS / (scope.cycles() + 1));
  }

  private void replay(List<Route> hits) {
    machine.start(hits);
    begin();
    for (int cycle = 0; cycle <= scope.cycles() && fits(); cycle++) {
      machine.feed(hits, cycle);
      step(Lanes.mask(hits.size()));
    }
  }

  private void begin() {
    rows = machine.states().clone();
    Arrays.fill(cycles, 0);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      states[lane] = state(rows, lane);
      initial.set(states[lane]);
    }
  }

  /**
   * Puts the lanes in seldom visited states, and returns those that are not far beyond the last
   * cycle.
   */
  private long resume() {
    long alive = 0;
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      int state = random.nextInt(keys.size());
      for (int rivals = random.nextInt(4); rivals > 0; rivals--) {
        int rival = random.nextInt(keys.size());
        state = visits.get(rival) < visits.get(state) ? rival : state;
      }
      visits.buffer[state]++;
      states[lane] = state;
      cycles[lane] = depths.get(state);
      alive |= cycles[lane] <= 2L * scope.cycles() ? 1L << lane : 0;
      Rows.copy(examples.get(state), 0, rows, lane, scope.stateStride);
      Rows.copy(exampleLeads.get(state), 0, leads, lane, leadStride);
    }
    machine.load(rows);
    return alive;
  }

  /** Takes a step with the machine's inputs, and returns the lanes that go on. */
  private long step(long lanes) {
    long alive = machine.settle(lanes, 0, streams);
    machine.effort.spend(700);
    transposer.byLane(machine.inputs, inputRows, 0);
    System.arraycopy(leads, 0, leads, scope.inputStride, leads.length - scope.inputStride);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Rows.copy(inputRows, lane, leads, lane * Sketch.LEAD, scope.inputStride);
    }
    long[] labels = machine.labels();
    long accepting = machine.get(scope.problem.target());
    Arrays.setAll(factors, machine::factor);
    machine.tick();
    long[] after = machine.states();
    steps++;
    news *= 1 - 1.0 / QUIET_STEPS;
    int sampled = alive == 0 ? -1 : Rows.anyLane(alive, random);
    for (long rest = alive; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      int from = states[lane];
      visits.buffer[from]++;
      alive &= ++cycles[lane] > 2L * scope.cycles() ? ~(1L << lane) : -1;
      states[lane] = state(after, lane);
      long accepts = accepting >>> lane & 1;
      long outcome = Rng.mix(labels[lane] + 1) + accepts;
      if (known.add(Rng.mix(outcome) + ((long) from << 32 | states[lane]))) {
        edges.add(
            new Edge(
                from,
                labels[lane],
                states[lane],
                accepts != 0,
                factors[lane],
                Rows.row(leads, lane, leadStride)));
        lastNews = steps;
        news += 1.0 / QUIET_STEPS;
        if (visits.get(states[lane]) == 0) {
          habits.note(edges.get(edges.size() - 1).inputs, 0);
        }
      }
      if (((lane - sampled) & 7) == 0) {
        keep(
            new Step(
                Rows.row(rows, lane, scope.stateStride),
                outcome,
                Rows.row(after, lane, scope.stateStride)));
      }
    }
    System.arraycopy(after, 0, rows, 0, rows.length);
    return alive;
  }

  private void keep(Step step) {
    if (sample.size() < SAMPLES) {
      sample.add(step);
    } else {
      sample.set(random.nextInt(SAMPLES), step);
    }
  }

  /** The number of a lane's state, whose example it becomes now and then. */
  private int state(long[] whole, int lane) {
    long key = Rows.hash(whole, lane * scope.stateStride, mask);
    int state = numbers.getOrDefault(key, -1);
    if (state < 0) {
      state = keys.size();
      numbers.put(key, state);
      keys.add(key);
      examples.add(Rows.row(whole, lane, scope.stateStride));
      exampleLeads.add(Rows.row(leads, lane, leadStride));
      depths.add(cycles[lane]);
      visits.add(0);
    } else if (((steps + lane) & 3) == 0) {
      Rows.copy(whole, lane, examples.get(state), 0, scope.stateStride);
      Rows.copy(leads, lane, exampleLeads.get(state), 0, leadStride);
    }
    depths.buffer[state] = Math.min(depths.get(state), cycles[lane]);
    return state;
  }
}
