package equistim.internal.engine.search;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.engine.RunSampler;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Progress;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver.Answer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One search for many goals. Simulation, the solver from the start, the solver from archived states
 * and induction take turns, and each works on all the open goals at once. Whatever has been found
 * stays valid if the budget ends it at any moment. One instance serves one thread.
 */
public final class Closing {
  /** A run, with the first cycle in which it meets each goal, or -1. */
  public record Found(RunSampler.Run run, int[] cycles) {}

  private static final long SECOND = 100_000_000;
  private static final long TURN = SECOND / 8;
  private static final int PLAIN_BATCHES = 4;
  private static final int BEGINNINGS = 8;
  private static final int PROBE_DEPTH = 12;

  /** A goal that has this many times its runs' worth of beginnings has no more runs to give. */
  private static final int PATIENCE = 12;

  /**
   * The goals that no legal run meets within the problem's cycles, and those that none ever does.
   */
  public final BitSet unreachable = new BitSet();

  public final BitSet never = new BitSet();

  private final Problem whole;
  private final Scope scope;
  private final Machine machine;
  private final BitSet needsEdge;
  private final int each;
  private final Rng random;
  private final Pool pool;
  private final Completion completion;
  private final Explorer explorer;

  /** What the explorer looks for: false for a goal that needs nothing more. */
  private final int[] sought;

  private final int[] attempts;
  private final Deque<Explorer.Hit> waiting = new ArrayDeque<>();

  /** The goals for which the solver has left a cycle open. */
  private final BitSet unproved = new BitSet();

  private @Nullable Unrolling unrolling;
  private boolean unrolled;
  private int cursor;
  private boolean hasRun;
  private int gained;
  private long gainedAt;

  /**
   * Takes the goals as the guide's stages.
   *
   * @param needsEdge the goals that do not count in the last cycle, which no edge ends
   * @param each how many runs a goal should get
   */
  public Closing(Problem whole, Guide guide, BitSet needsEdge, int each, long seed, Budget budget) {
    this.whole = whole;
    this.needsEdge = needsEdge;
    this.each = each;
    scope = new Scope(whole, guide, Prelude.NONE);
    machine = new Machine(scope, budget);
    random = new Rng(seed, 0, 0);
    sought = scope.stages.clone();
    attempts = new int[sought.length];
    pool = new Pool(sought.length, each);
    completion = new Completion(machine, needsEdge, random);
    explorer = new Explorer(machine, sought, random);
    goals(g -> sought[g] == Aig.FALSE).forEach(g -> prove(g, true));
  }

  /** Whether a goal has fewer runs than it should, and may get more. */
  public boolean needs(int goal) {
    return pool.count(goal) < each
        && !unreachable.get(goal)
        && (pool.count(goal) == 0 || attempts[goal] < PATIENCE * each);
  }

  /** Takes up to 64 legal runs that were drawn elsewhere. */
  public void offer(List<RunSampler.Run> runs) {
    completion
        .of(runs.stream().map(scope::narrow).toList(), false)
        .forEach(own -> own.forEach(pool::offer));
  }

  /** Takes a proof that was found elsewhere, or here. */
  public void prove(int goal, boolean forEver) {
    unreachable.set(goal);
    never.set(goal, forEver || never.get(goal));
  }

  /** Works until every goal has its runs or its proof, or so much work is done. */
  public void run(long allowance, Progress progress) {
    for (int batch = 0;
        batch < PLAIN_BATCHES && goals(this::needs).findAny().isPresent();
        batch++) {
      List<Pool.Entry> runs = new ArrayList<>(completion.of(List.of(), true).get(0));
      while (keepBest(runs)) {
        machine.budget.check();
      }
    }
    // The work of simulation, of the solver from the start, and of the solver from archived states.
    long[] work = {0, SECOND / 4, SECOND / 4};
    long proofAt = SECOND / 3;
    long forgetAt = 4 * SECOND;
    while (machine.effort.spent() < allowance && isWorthGoingOn()) {
      progress.step(goals(g -> !isOpen(g)).count(), sought.length);
      Arrays.setAll(sought, g -> needs(g) ? scope.stages[g] : Aig.FALSE);
      long before = machine.effort.spent();
      if (before > proofAt) {
        induce(2 * SECOND + proofAt / 2);
        proofAt = 4 * machine.effort.spent();
        continue;
      }
      boolean open = goals(this::isOpen).findAny().isPresent();
      int turn =
          open && !unrolled && work[1] < work[0]
              ? 1
              : open && work[2] < work[0] && !explorer.archive().isEmpty() ? 2 : 0;
      switch (turn) {
        case 1 -> unroll();
        case 2 -> probe();
        default -> queue(explorer.explore());
      }
      complete();
      work[turn] += 1 + machine.effort.spent() - before;
      if (work[0] > forgetAt) {
        explorer.forget();
        forgetAt *= 3;
      }
    }
    if (goals(g -> unreachable.get(g) && !never.get(g)).findAny().isPresent()) {
      induce(SECOND);
    }
  }

  /** Whether any run was seen that is legal to its end. */
  public boolean hasRun() {
    return hasRun;
  }

  /** The runs to write, the most useful first. */
  public List<Found> ranked() {
    return pool.ranked().stream()
        .map(entry -> new Found(scope.widen(whole, entry.route(), random), entry.cycles()))
        .toList();
  }

  /**
   * A goal may have fewer runs than are wanted, so the search for more ends when none has come for
   * long.
   */
  private boolean isWorthGoingOn() {
    int gains =
        goals(g -> true).map(g -> unreachable.get(g) ? 1 : Math.min(each, pool.count(g))).sum();
    if (gains > gained) {
      gained = gains;
      gainedAt = machine.effort.spent();
    }
    return goals(this::isOpen).findAny().isPresent()
        || (goals(this::needs).findAny().isPresent()
            && machine.effort.spent() < 2 * gainedAt + SECOND / 50);
  }

  private boolean isOpen(int goal) {
    return pool.count(goal) == 0 && !unreachable.get(goal);
  }

  private IntStream goals(IntPredicate test) {
    return IntStream.range(0, sought.length).filter(test);
  }

  private int[] literals(int[] goals) {
    return Arrays.stream(goals).map(g -> scope.stages[g]).toArray();
  }

  private void induce(long allowance) {
    int[] unmet = goals(g -> pool.count(g) == 0 && !never.get(g)).toArray();
    if (unmet.length > 0) {
      Induction.never(machine, literals(unmet), random, allowance).stream()
          .forEach(i -> prove(unmet[i], true));
    }
  }

  /** Goals that have no run yet go first. */
  private void queue(List<Explorer.Hit> hits) {
    BitSet queued = new BitSet();
    waiting.forEach(hit -> queued.set(hit.goal()));
    for (Explorer.Hit hit : hits) {
      if (!queued.get(hit.goal())
          && hit.route().length() <= scope.cycles() + (needsEdge.get(hit.goal()) ? 0 : 1)) {
        queued.set(hit.goal());
        if (attempts[hit.goal()] == 0) {
          waiting.addFirst(hit);
        } else {
          waiting.addLast(hit);
        }
      }
    }
  }

  /** A beginning gives one run at a time, so that other ways to its goal get their chance. */
  private void complete() {
    waiting.removeIf(hit -> !needs(hit.goal()));
    List<Explorer.Hit> hits = new ArrayList<>();
    while (hits.size() < BEGINNINGS && !waiting.isEmpty()) {
      hits.add(waiting.remove());
    }
    if (!hits.isEmpty()) {
      List<List<Pool.Entry>> runs =
          completion.of(hits.stream().map(Explorer.Hit::route).toList(), true);
      for (int h = 0; h < hits.size(); h++) {
        keepBest(runs.get(h));
        int goal = hits.get(h).goal();
        if (++attempts[goal] % (2 * each) != 0) {
          waiting.addLast(hits.get(h));
        }
        if (attempts[goal] == PATIENCE && isOpen(goal)) {
          settle(goal);
        }
      }
    }
  }

  /** Every beginning for a goal has run into a dead end, so the solver is asked for a whole run. */
  private void settle(int goal) {
    Unrolling all = new Unrolling(machine, null);
    Answer answer =
        all.meetsOnWholeRun(
            scope.stages[goal], scope.cycles() - (needsEdge.get(goal) ? 1 : 0), SECOND);
    if (answer == Answer.SATISFIABLE) {
      completion.of(List.of(all.witness(random)), false).get(0).forEach(pool::offer);
    } else if (answer == Answer.UNSATISFIABLE) {
      prove(goal, false);
    }
  }

  private boolean keepBest(List<Pool.Entry> runs) {
    hasRun |= !runs.isEmpty();
    Pool.Entry best =
        runs.stream()
            .max(
                Comparator.comparingInt((Pool.Entry run) -> pool.gain(run.cycles()))
                    .thenComparingLong(
                        run -> Arrays.stream(run.cycles()).filter(cycle -> cycle >= 0).count()))
            .orElse(null);
    if (best == null || pool.gain(best.cycles()) == 0) {
      return false;
    }
    runs.remove(best);
    pool.offer(best);
    return true;
  }

  /** Asks for any open goal in the newest cycle; if that is too hard, for one after the other. */
  private void unroll() {
    Unrolling from = unrolling == null ? new Unrolling(machine, null) : unrolling;
    unrolling = from;
    for (long until = machine.effort.spent() + TURN;
        machine.effort.spent() < until && !unrolled; ) {
      boolean last = from.depth() == scope.cycles();
      int[] open =
          goals(g -> isOpen(g) && attempts[g] < PATIENCE && !(last && needsEdge.get(g))).toArray();
      goals(g -> attempts[g] >= PATIENCE).forEach(unproved::set);
      Answer answer = cursor > 0 ? Answer.UNDECIDED : from.reaches(literals(open), 2 * TURN);
      if (answer == Answer.UNDECIDED) {
        int goal = Arrays.stream(open).filter(g -> g >= cursor).findFirst().orElse(-1);
        if (goal >= 0) {
          cursor = goal + 1;
          answer = from.reaches(new int[] {scope.stages[goal]}, TURN / 2);
          unproved.set(goal, unproved.get(goal) || answer != Answer.UNSATISFIABLE);
          if (answer != Answer.SATISFIABLE) {
            continue;
          }
        }
      }
      if (answer == Answer.SATISFIABLE) {
        Route route = from.witness(random);
        queue(explorer.follow(Explorer.origin(route.start()), route.inputs(), route.length()));
        return;
      }
      cursor = 0;
      if (last) {
        goals(g -> isOpen(g) && !unproved.get(g)).forEach(g -> prove(g, false));
      }
      unrolled = last || from.isFull();
      if (unrolled) {
        unrolling = null;
      } else {
        from.deepen();
      }
    }
  }

  /**
   * Asks for an open goal, or now and then for a value that no register has had, near an archived
   * state.
   */
  private void probe() {
    Archive.Spot spot = explorer.archive().choose(random);
    int[] wanted =
        random.nextInt(4) == 0 ? explorer.unseen() : literals(goals(this::isOpen).toArray());
    Unrolling from = new Unrolling(machine, spot.state());
    long until = machine.effort.spent() + TURN;
    while (from.reaches(wanted, TURN / 2) != Answer.SATISFIABLE) {
      if (from.depth() >= Math.min(PROBE_DEPTH, scope.cycles() - spot.cycle())
          || machine.effort.spent() > until) {
        return;
      }
      from.deepen();
    }
    Route route = from.witness(random);
    queue(explorer.follow(spot, route.inputs(), route.length()));
  }
}
