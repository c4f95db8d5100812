package equistim.internal.flow;

import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.cudd.CuddLibrary;
import equistim.internal.engine.Engine;
import equistim.internal.engine.explicit.Explicit;
import equistim.internal.engine.subsets.Subsets;
import equistim.internal.engine.symbolic.Layers;
import equistim.internal.engine.symbolic.Squaring;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.reduce.Hidden;
import equistim.internal.reduce.Reduced;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Reduces a problem, and compiles each of its parts.
 *
 * <p>No engine wins everywhere, and none can tell in advance. So {@code auto} gives them turns with
 * growing allowances of work. Work is counted, not timed: the choice is the same on every machine.
 */
public final class Planner {
  public static final String AUTO = "auto";

  /**
   * How to compile.
   *
   * @param engine the name of an engine, or {@link #AUTO}
   * @param sampling whether traces will be drawn, and not only counted
   * @param bestEffort whether to search once the exact engines have used their allowance
   */
  public record Request(String engine, boolean reduces, boolean sampling, boolean bestEffort) {
    public Request(String engine, boolean reduces, boolean sampling) {
      this(engine, reduces, sampling, false);
    }

    boolean maySearch() {
      return bestEffort || engine.equals(SEARCH);
    }
  }

  /** An engine's try at a part; one with no allowance is skipped. */
  private record Turn(String engine, long allowance) {}

  private static final String EXPLICIT = "explicit";
  private static final String LAYERS = "layers";

  /** A form of {@link #LAYERS}, which has a turn but no name of its own. */
  private static final String OVER_INPUTS = "layers over inputs";

  private static final String SQUARING = "squaring";
  private static final String SUBSETS = "subsets";
  private static final String SEARCH = "search";

  private static final long SECOND = 100_000_000;
  private static final long UNLIMITED = Long.MAX_VALUE;

  /** What all the exact engines together may use before a best effort goes on to the search. */
  private static final long EXACT_ALLOWANCE = 6 * SECOND;

  /**
   * From this length on, a logarithm's worth of large diagrams may beat a small one for each cycle.
   */
  private static final int LONG_TRACE = 2048;

  private final Request request;
  private final Budget budget;
  private final Engine.Goal goal;
  private final Explicit explicit = new Explicit();
  private final Map<String, Engine> engines =
      Map.of(
          EXPLICIT,
          explicit,
          LAYERS,
          new Layers(),
          OVER_INPUTS,
          Layers.overInputs(),
          SQUARING,
          new Squaring());
  private long left;

  Planner(Request request, Budget budget) {
    this.request = request;
    this.budget = budget;
    goal = request.sampling ? Engine.Goal.SAMPLE : Engine.Goal.COUNT;
    left = request.bestEffort ? EXACT_ALLOWANCE : UNLIMITED;
  }

  Plan plan(Task task) {
    if (!request.engine.equals(SEARCH)) {
      try {
        return exactly(task);
      } catch (Effort.Spent e) {
        if (!request.bestEffort) {
          throw e;
        }
        explicit.forget();
      }
    }
    budget.advise(() -> "");
    return new Plan(SEARCH, null, null, List.of(), Searching.of(task, budget));
  }

  private Plan exactly(Task task) {
    Problem problem = task.problem();
    if (problem.observed() == null && !request.engine.equals(SUBSETS)) {
      return overStates(Slice.of(problem, task.traced()));
    }
    if (problem.observed() == null) {
      throw new BadInputException("--engine subsets needs --observe");
    }
    Slice slice =
        request.reduces ? Hidden.reduce(Hidden.cone(problem), budget) : Hidden.cone(problem);
    return !request.engine.equals(SUBSETS) && Hidden.followsFromObserved(slice.problem())
        ? overStates(new Slice(slice.problem().observing(null), slice.registers()))
        : overSubsets(task, slice);
  }

  /** Compiles a slice in which many runs may show one trace. Only one engine can. */
  private Plan overSubsets(Task task, Slice slice) {
    Subsets subsets = new Subsets(slice);
    budget.advise(() -> Causes.advice(task, request, subsets.mentions()));
    Subsets.Result result = subsets.compile(goal, new Effort(left), budget);
    return Plan.coins(SUBSETS, 0, !slice.problem().weights().isEmpty())
        .times(SUBSETS, new Engine.Result(result.total(), null), slice.registers())
        .drawnBy(result.sampler());
  }

  /** Compiles a slice whose traces consist of all its registers. */
  private Plan overStates(Slice slice) {
    Problem problem = slice.problem();
    Reduced reduced = request.reduces ? Reduced.of(problem, budget) : Reduced.unchanged(problem);
    // A register that captures an input of its own needs no drawing: recovery leaves that input
    // fair.
    Plan plan =
        Plan.coins(
            request.engine.equals(AUTO) ? EXPLICIT : request.engine,
            (long) reduced.captures().length * problem.cycles() + reduced.freeStarts(),
            !problem.weights().isEmpty());
    // Small parts go first: one of them may show that there is no trace at all.
    for (Slice part :
        reduced.parts().stream()
            .sorted(Comparator.comparingInt(own -> own.registers().length))
            .toList()) {
      plan = plan.isEmpty() ? plan : extend(plan, slice.then(part));
    }
    return plan;
  }

  private List<Turn> turns(int cycles) {
    Turn overInputs = new Turn(OVER_INPUTS, 3 * SECOND / 2);
    if (request.engine.equals(LAYERS)) {
      return List.of(new Turn(LAYERS, SECOND), overInputs, new Turn(LAYERS, UNLIMITED));
    }
    if (!request.engine.equals(AUTO)) {
      return List.of(new Turn(request.engine, UNLIMITED));
    }
    long isLong = cycles >= LONG_TRACE ? 1 : 0;
    return List.of(
        new Turn(EXPLICIT, 3 * SECOND),
        new Turn(SQUARING, isLong * SECOND),
        new Turn(LAYERS, 3 * SECOND),
        overInputs,
        new Turn(EXPLICIT, 12 * SECOND * Math.max(1, cycles / LONG_TRACE)),
        new Turn(SQUARING, isLong * 30 * SECOND),
        new Turn(LAYERS, UNLIMITED));
  }

  /** Gives the engines their turns at a part, until one finishes. */
  private Plan extend(Plan plan, Slice part) {
    Problem swept = null;
    for (Turn wanted : turns(part.problem().cycles())) {
      Turn turn = available(wanted);
      if (turn.allowance == 0) {
        continue;
      }
      // Sweeping takes a while, and a listing of states is taken up again only on the same problem.
      boolean sweeps =
          request.reduces && !(request.engine.equals(AUTO) && turn.engine.equals(EXPLICIT));
      swept = sweeps && swept == null ? Reduced.swept(part.problem(), budget) : swept;
      if (turn.allowance == UNLIMITED && !turn.engine.equals(EXPLICIT)) {
        explicit.forget();
      }
      Effort effort = new Effort(Math.min(left, turn.allowance));
      try {
        Engine.Result result =
            requireNonNull(engines.get(turn.engine))
                .compile(sweeps ? requireNonNull(swept) : part.problem(), goal, effort, budget);
        return plan.times(
            turn.engine.equals(OVER_INPUTS) ? LAYERS : turn.engine, result, part.registers());
      } catch (Effort.Spent e) {
        if (turn.allowance >= left) {
          throw e;
        }
      } finally {
        left = left == UNLIMITED ? left : Math.max(0, left - effort.spent());
      }
    }
    throw new IllegalStateException("the last turn has no limit of its own");
  }

  /** Without CUDD, {@code auto} has only the listing of states. */
  private Turn available(Turn turn) {
    if (turn.engine.equals(EXPLICIT)
        || !request.engine.equals(AUTO)
        || CuddLibrary.problem().isEmpty()) {
      return turn;
    }
    budget.advise(
        () -> "the other engines, which are missing: " + CuddLibrary.problem().orElse(""));
    return new Turn(EXPLICIT, UNLIMITED);
  }
}
