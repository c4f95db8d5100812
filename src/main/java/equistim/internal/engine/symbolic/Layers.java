package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Problem;
import equistim.internal.engine.Engine;
import equistim.internal.support.Budget;
import equistim.internal.support.Effort;
import java.util.List;

/**
 * Counts backwards, one cycle at a time: W_N is the final set, and W_k(s) = Σ T(s,s')·W_k+1(s').
 * Drawing s_0 by W_0 and each s' by T(s,s')·W_k+1(s') telescopes to weight / total for every trace.
 */
public final class Layers implements Engine {
  private static final long PARTITIONED_EFFORT = 3_000_000_000L;

  @Override
  public Result compile(Problem problem, Goal goal, Effort effort, Budget budget) {
    if (Partitioned.suits(problem)) {
      Effort share = effort.share(PARTITIONED_EFFORT);
      try {
        return Partitioned.compile(problem, goal, share, budget);
      } catch (Effort.Spent e) {
        effort.spend(share.spent());
      }
    }
    try (Space space = new Space(problem, 2, effort, budget)) {
      Logic logic = new Logic(space);
      Reachable reachable = new Reachable(space, logic, budget);
      if (reachable.at(problem.cycles()).isFalse()) {
        return Result.NONE;
      }
      BackwardPass pass = new BackwardPass(space, logic, reachable, goal);
      return pass.run(List.of(pass.step()), budget.progress());
    }
  }
}
