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

  /** With so many hits among 64 plain runs, nothing needs to be hunted. */
  private static final int COMMON = 8;

  private final Guide guide;
  private final Scope scope;
  private final Budget budget;
  private final Machine machine;
  private final Mutator mutator;
  private final Rng random = new Rng(0, 0, 0);
  private final List<Route> hits = new ArrayList<>();

  /** A sketch, and how many of the trial runs that it steered arrived. */
  private record Tried(@Nullable Sketch sketch, double arrivals) {}

  private Search(Problem problem, Guide guide, Budget budget) {
    this.guide = guide;
    this.budget = budget;
    scope = new Scope(problem, guide);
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
    return new Search(problem, guide, budget).prepare(problem.observed() != null, allowance);
  }

  private RunSampler prepare(boolean observes, long allowance) {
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
      breed(SECOND / 2);
    }
    // Plain runs take a lane each, and steered ones 64. A whole large state is not worth that.
    boolean plain = common && scope.problem.weights().isEmpty();
    if (plain && !observes && scope.passCost() > SECOND / 250) {
      return new Findings(guide, hits, null, Findings.Way.PLAIN);
    }
    budget.progress().enter("spread");
    Tried best = sketch();
    if (best.sketch == null && plain) {
      return new Findings(guide, hits, null, Findings.Way.PLAIN);
    }
    if (best.arrivals >= 0.2) {
      return new Findings(guide, hits, best.sketch, Findings.Way.STEERED);
    }
    breed(SECOND);
    return new Findings(guide, hits, best.sketch, Findings.Way.VARIED);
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
    long until = machine.effort.spent() + 3 * SECOND / 2;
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

  /** The whole states if they are few; or else what is observed, with ever more hidden words. */
  private Tried sketch() {
    long[] mask = new long[scope.stateStride];
    Arrays.fill(mask, -1);
    Survey whole = new Survey(machine, mask, random);
    if (whole.run(hits, SECOND / 4) && whole.isSettled()) {
      return tried(whole.sketch());
    }
    mask =
        IntStream.range(0, mask.length)
            .mapToLong(w -> scope.shown[w] | scope.progress[w])
            .toArray();
    Tried best = new Tried(null, 0);
    for (int round = 0; round < 3; round++) {
      Survey survey = new Survey(machine, mask, random);
      if (!survey.run(hits, round == 0 ? SECOND / 4 : SECOND / 2)) {
        break;
      }
      Tried next = tried(survey.sketch());
      // A finer sketch is truer, unless it is so patchy that runs get lost in it.
      best = next.arrivals >= 0.6 * best.arrivals ? next : best;
      long[] finer = round == 2 ? mask : Refinement.of(machine, survey.sample(), mask, SECOND / 3);
      if (Arrays.equals(finer, mask)) {
        break;
      }
      mask = finer;
    }
    return best.sketch == null ? tried(null) : best;
  }

  private Tried tried(@Nullable Sketch sketch) {
    Pilot pilot =
        sketch == null
            ? new Pilot(machine, null, null)
            : new Pilot(
                machine,
                new Prospects(sketch, scope.cycles(), budget),
                Histories.of(sketch, scope.cycles(), budget));
    long trials = Math.max(3, Math.min(TRIALS, SECOND / 6 / scope.passCost()));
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
    return new Tried(sketch, (double) arrived / trials);
  }
}
