package equistim.internal.engine.search;

import equistim.error.LimitException;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.engine.RunSampler;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Does all that the traces of a search share: it finds hits, sketches the design, and tries out how
 * to draw. No seed comes into this, so one result serves every seed and every shard.
 */
public final class Search {
  private static final long SECOND = 100_000_000;

  /** The work after which a search that has found nothing gives up. */
  public static final long ALLOWANCE = 100 * SECOND;

  private static final int SEEDS = 8;
  private static final int TRIALS = 24;
  private static final int ROUNDS = 3;

  /** Only with steps this cheap can a survey hope to see thousands of states whole. */
  private static final long CHEAP_STEP = 600;

  /** The work of the tries that steering may take for one trace, unless nearly all arrive. */
  private static final long STEERING = SECOND / 100;

  /** With so many hits among 64 plain runs, nothing needs to be hunted. */
  private static final int COMMON = 8;

  private final Guide guide;
  private final Scope scope;
  private final Budget budget;
  private final Machine machine;
  private final Mutator mutator;
  private final Rng random = new Rng(0, 0, 0);
  private final List<Route> hits;

  /** A sketch, and the shares of its trial runs that arrived, and that kept to their paths. */
  private record Tried(Chart chart, double arrivals, double kept) {
    boolean isTrue() {
      return kept >= 0.9;
    }

    Tried or(Tried later) {
      return later.arrivals + 2 * later.kept >= arrivals + 2 * kept ? later : this;
    }
  }

  private Search(Problem problem, Guide guide, Prelude prelude, Budget budget) {
    this.guide = guide;
    this.budget = budget;
    scope = new Scope(problem, guide, prelude);
    hits = prelude.remainders(scope.inputStride);
    machine = new Machine(scope, budget);
    mutator = new Mutator(machine);
  }

  /**
   * Prepares to draw legal runs.
   *
   * @throws LimitException if none is found within the allowance of work, with how far it came
   */
  public static RunSampler of(Problem problem, Guide guide, long allowance, Budget budget) {
    budget.progress().enter("search");
    Search search = new Search(problem, guide, Prelude.NONE, budget);
    if (search.findHits(allowance)) {
      return search.spread(true, problem.observed() != null);
    }
    Prelude prelude =
        search.scope.passCost() > SECOND / 100
            ? Prelude.of(search.machine, search.hits, search.random)
            : Prelude.NONE;
    return (prelude.cycles() == 0 ? search : new Search(problem, guide, prelude, budget))
        .spread(false, true);
  }

  /** Returns whether plain runs often hit. */
  private boolean findHits(long allowance) {
    Rng[] streams =
        IntStream.range(0, Lanes.COUNT).mapToObj(t -> new Rng(0, t, 1)).toArray(Rng[]::new);
    for (Route route : PlainRuns.of(machine, streams)) {
      if (route != null) {
        hits.add(route);
      }
    }
    boolean common = hits.size() >= COMMON;
    if (!common) {
      hunt(allowance);
    }
    return common;
  }

  private RunSampler spread(boolean common, boolean observes) {
    breed(common ? 0 : SECOND / 4);
    // Plain runs take a lane each, and steered ones 64. A whole large state is not worth that.
    boolean plain = common && scope.problem.weights().isEmpty();
    if (plain && !observes && scope.passCost() > SECOND / 250) {
      return new Findings(guide, scope, hits, Chart.NONE, Findings.Way.PLAIN);
    }
    budget.progress().enter("spread");
    Tried best = sketch();
    if (best.chart.sketch() == null && plain) {
      return new Findings(guide, scope, hits, Chart.NONE, Findings.Way.PLAIN);
    }
    if (best.arrivals >= 0.8
        || (best.arrivals >= 0.2 && scope.passCost() < STEERING * best.arrivals)) {
      return new Findings(guide, scope, hits, best.chart, Findings.Way.STEERED);
    }
    breed(SECOND / 2);
    return new Findings(guide, scope, hits, best.chart, Findings.Way.VARIED);
  }

  /** Finds a first hit, and then independent ones while they come cheaply. */
  private void hunt(long allowance) {
    Hunt hunt = new Hunt(machine, mutator, random);
    budget.advise(
        () -> "a nearer goal; so far:\n  " + String.join("\n  ", hunt.account(guide.stages())));
    Route hit = hits.isEmpty() ? hunt.next(allowance) : hits.remove(0);
    if (hit == null) {
      List<String> lines = new ArrayList<>(List.of("the search found no trace"));
      lines.addAll(hunt.account(guide.stages()));
      lines.add("try: other --cycles, a nearer goal, or a --warmup that comes closer to it");
      throw new LimitException(String.join("\n  ", lines));
    }
    budget.advise(() -> "fewer --traces or --cycles");
    long until = machine.effort.spent() + 2 * SECOND / 3;
    for (; hit != null; hit = hits.size() < SEEDS ? hunt.next(until) : null) {
      hits.add(hit);
    }
  }

  /** Walks on from the hits, until there are 64 that have come far apart or the work is done. */
  private void breed(long allowance) {
    long until = machine.effort.spent() + allowance;
    for (int walk = 0; walk < 3 * Lanes.COUNT && machine.effort.spent() < until; walk++) {
      int parent = walk % hits.size();
      Route child = hits.get(parent);
      for (int step = 0; step < 4; step++) {
        child = mutator.vary(child, random);
      }
      if (hits.size() < Lanes.COUNT) {
        hits.add(child);
      } else {
        hits.set(parent, child);
      }
    }
  }

  /**
   * Tries sketches until one is true to the design: of the whole states, of their narrow words, and
   * then of what is observed, with ever more of the hidden words that matter.
   */
  private Tried sketch() {
    Tried best = new Tried(Chart.NONE, 0, 0);
    long until = machine.effort.spent() + SECOND;
    long[] whole = mask(Integer.MAX_VALUE, scope.ownWords);
    long[] narrow = mask(Scope.NARROW_BITS, scope.firstClamped);
    boolean hasWide = !Arrays.equals(mask(Scope.NARROW_BITS, scope.ownWords), whole);
    for (long[] mask : hasWide ? List.of(whole, narrow) : List.of(whole)) {
      Survey survey = new Survey(machine, mask, random);
      if (survey.run(hits, scope.stepCost < CHEAP_STEP ? SECOND / 2 : SECOND / 10)
          && survey.isNearlySettled()) {
        best = best.or(tried(survey.sketch()));
      }
      if (best.isTrue()) {
        return best;
      }
    }
    long[] mask = mask(0, 0);

    for (int round = 0;
        round < ROUNDS && !best.isTrue() && machine.effort.spent() < until;
        round++) {
      Survey survey = new Survey(machine, mask, random);
      if (!survey.run(hits, SECOND / 5)) {
        break;
      }
      best = best.or(tried(survey.sketch()));
      long[] finer =
          round + 1 == ROUNDS || best.isTrue()
              ? mask
              : Refinement.of(machine, survey.sample(), mask, SECOND / 5);
      if (Arrays.equals(finer, mask)) {
        break;
      }
      mask = finer;
    }
    return best.chart.sketch() == null ? tried(null) : best;
  }

  /** The observed registers, the goals' monitors, and of the first words those up to a width. */
  private long[] mask(int widest, int words) {
    long[] mask = new long[scope.stateStride];
    Arrays.setAll(mask, w -> scope.shown[w] | scope.progress[w]);
    for (int w = 0; w < words; w++) {
      if (scope.words[w + 1] - scope.words[w] <= widest) {
        scope.addWord(w, mask);
      }
    }
    return mask;
  }

  private Tried tried(@Nullable Sketch sketch) {
    Chart chart =
        Chart.of(
            sketch == null ? null : Quotient.of(sketch, machine.effort),
            scope,
            machine.effort,
            budget);
    Pilot pilot = new Pilot(machine, chart);
    long trials = Math.max(3, Math.min(TRIALS, SECOND / 12 / scope.passCost()));
    int arrived = 0;
    int kept = 0;
    for (int trial = 0; trial < trials; trial++) {
      Route route = pilot.fly(random);
      if (route != null) {
        kept += pilot.keptToPath() ? 1 : 0;
        if (hits.size() < Lanes.COUNT) {
          hits.add(route);
        }
        arrived++;
      }
    }
    return new Tried(chart, (double) arrived / trials, (double) kept / trials);
  }
}
