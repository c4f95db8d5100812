package equistim.internal.engine.search;

import equistim.internal.circuit.Problem;
import equistim.internal.engine.RunSampler;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a {@link Search} has found, and how each trace is made from that and its own stream. */
final class Findings implements RunSampler {
  /** The first way in which a trace is tried. If that keeps failing, it is varied. */
  enum Way {
    PLAIN,
    STEERED,
    VARIED
  }

  private static final int TRIES = 24;

  /** The work of varying one trace, within bounds on the number of passes. */
  private static final long VARYING = 1_500_000;

  private static final int MOST_PASSES = 24;

  private final Guide guide;
  private final List<Route> hits;
  private final @Nullable Sketch sketch;
  private final Way way;
  private final Prelude prelude;
  private transient @Nullable Tables tables;

  /** What the threads share, and the cache need not hold. */
  private record Tables(Scope scope, Chart chart) {}

  Findings(Guide guide, Scope scope, List<Route> hits, Chart chart, Way way) {
    this.guide = guide;
    this.hits = List.copyOf(hits);
    this.way = way;
    prelude = scope.prelude;
    sketch = chart.sketch();
    tables = new Tables(scope, chart);
  }

  @Override
  public Drawer newDrawer(Problem problem, Budget budget) {
    return new Maker(problem, tables(problem, budget), budget);
  }

  private synchronized Tables tables(Problem problem, Budget budget) {
    if (tables == null) {
      Scope scope = new Scope(problem, guide, prelude);
      tables = new Tables(scope, Chart.of(sketch, scope, Effort.unlimited(), budget));
    }
    return tables;
  }

  private final class Maker implements Drawer {
    private final Problem whole;
    private final Scope scope;
    private final Machine machine;
    private final Mutator mutator;
    private final Pilot pilot;

    Maker(Problem whole, Tables shared, Budget budget) {
      this.whole = whole;
      scope = shared.scope;
      machine = new Machine(scope, budget);
      mutator = new Mutator(machine);
      pilot = new Pilot(machine, shared.chart);
    }

    @Override
    public List<Run> draw(long seed, long first, int count) {
      @Nullable Route[] routes = new Route[count];
      for (int round = 0;
          way == Way.PLAIN && round < TRIES && Arrays.asList(routes).contains(null);
          round++) {
        int purpose = 1 + round;
        @Nullable Route[] plain =
            PlainRuns.of(
                machine,
                IntStream.range(0, count)
                    .mapToObj(t -> new Rng(seed, first + t, purpose))
                    .toArray(Rng[]::new));
        for (int t = 0; t < count; t++) {
          routes[t] = routes[t] == null ? plain[t] : routes[t];
        }
      }
      List<Run> runs = new ArrayList<>();
      for (int t = 0; t < count; t++) {
        Rng random = new Rng(seed, first + t, 0);
        Route route = routes[t];
        runs.add(scope.widen(whole, route == null ? make(random) : route, random));
      }
      return runs;
    }

    private Route make(Rng random) {
      long passes = Math.max(1, Math.min(MOST_PASSES, VARYING / scope.passCost()));
      Route route = null;
      for (int tried = 0; way == Way.STEERED && tried < TRIES && route == null; tried++) {
        route = pilot.fly(random);
      }
      if (route != null && pilot.keptToPath()) {
        return route;
      }
      if (route == null) {
        route = walk(hits.get(random.nextInt(hits.size())), (passes + 1) / 2, random);
        route = steerOn(route, passes > 2 ? 2 : 0, random);
      }
      route = walk(route, passes / 2, random);
      return passes > 1 ? mutator.freshen(route, random) : route;
    }

    private Route walk(Route from, long passes, Rng random) {
      Route route = from;
      for (int pass = 0; pass < passes; pass++) {
        route = mutator.vary(route, random);
      }
      return route;
    }

    /** Has the steering take over: at some tries before the goal, and at the last just after it. */
    private Route steerOn(Route route, int earlyTries, Rng random) {
      for (int early = earlyTries; early >= 0; early--) {
        int dropped = early == 0 ? 0 : random.nextInt(1 + route.met() * early / earlyTries);
        Route steered =
            pilot.flyOn(route, Math.min(scope.cycles(), route.met() + 1 - dropped), random);
        if (steered != null) {
          return steered;
        }
      }
      return route;
    }
  }
}
