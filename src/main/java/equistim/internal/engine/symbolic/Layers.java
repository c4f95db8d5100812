package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Problem;
import equistim.internal.engine.Engine;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Counts backwards, one cycle at a time: W_N is the final set, and W_k(s) = Σ T(s,s')·W_k+1(s').
 * Drawing s_0 by W_0 and each s' by T(s,s')·W_k+1(s') telescopes to weight / total for every trace.
 */
public final class Layers implements Engine {
  private static final long PARTITIONED_EFFORT = 3_000_000_000L;
  private static final long ALL_LAYERS_BYTES = 200 << 20;

  /**
   * A shorter trace would save too little memory for the time that recomputing its layers takes.
   */
  private static final int LONG_TRACE = 1024;

  private static final long COSTLY_PASS = 200_000_000;

  private final long costlyPass;
  private final long allLayersBytes;
  private final int longTrace;

  /**
   * A problem whose layers were too large for {@link Partitioned}, as they would be in a later
   * turn. Its relation is then within reach, and building that piece by piece would gain little.
   */
  private @Nullable Problem unsuited;

  public Layers() {
    this(ALL_LAYERS_BYTES, LONG_TRACE, COSTLY_PASS);
  }

  /**
   * From a length on, keeps every layer only until they fill that much memory. From an effort of
   * the pass on, tries to count over {@link Lumped} states instead.
   */
  Layers(long allLayersBytes, int longTrace, long costlyPass) {
    this.costlyPass = costlyPass;
    this.allLayersBytes = allLayersBytes;
    this.longTrace = longTrace;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public Result compile(Problem problem, Goal goal, Effort effort, Budget budget) {
    if (problem != unsuited && Partitioned.suits(problem)) {
      Effort share = effort.share(PARTITIONED_EFFORT);
      try {
        return Partitioned.compile(problem, goal, share, budget);
      } catch (Effort.Spent e) {
        effort.spend(share.spent());
        unsuited = share.spent() < PARTITIONED_EFFORT ? problem : null;
      }
    }
    try (Space space = new Space(problem, 2, effort, budget)) {
      Logic logic = new Logic(space);
      Reachable reachable = new Reachable(space, logic, problem == unsuited, budget);
      if (reachable.at(problem.cycles()).isFalse()) {
        return Result.NONE;
      }
      BackwardPass pass = new BackwardPass(space, logic, reachable, goal);
      if (problem.cycles() >= longTrace) {
        pass.keepAtMost(allLayersBytes);
      }
      return pass.run(
          List.of(pass.step()),
          budget.progress(),
          new ShortCut(
              effort, step -> Lumped.compile(space, logic, reachable, goal, step, effort, budget)));
    }
  }

  /**
   * The same recurrence as a sum over {@link LeastInputs}. It is done soon or gives up, whatever
   * its allowance.
   */
  public static Engine overInputs() {
    return LeastInputs::compile;
  }

  /** Tries lumping once, as soon as the steps that are left look costly. */
  private final class ShortCut implements IntFunction<Optional<Result>> {
    private final Effort effort;
    private final LongFunction<Optional<Result>> lumping;
    private long before;
    private boolean tried;

    ShortCut(Effort effort, LongFunction<Optional<Result>> lumping) {
      this.effort = effort;
      this.lumping = lumping;
      before = effort.spent();
    }

    @Override
    public Optional<Result> apply(int cyclesLeft) {
      long step = effort.spent() - before;
      before = effort.spent();
      if (tried || (double) step * cyclesLeft < costlyPass) {
        return Optional.empty();
      }
      tried = true;
      return lumping.apply(step / 2);
    }
  }
}
