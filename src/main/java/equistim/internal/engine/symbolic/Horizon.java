package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Bdd;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The lengths for which a problem has a legal trace, found by reachability alone.
 *
 * @param feasible the numbers of cycles, up to those that the problem asks for, that have a trace
 * @param death the first cycle in which no run meets the assumption, or -1
 * @param complete whether longer traces would reach no new state
 */
public record Horizon(BitSet feasible, int death, boolean complete) {
  public static Horizon of(Problem problem, Budget budget) {
    try (Space space = new Space(problem, 2, Effort.unlimited(), budget)) {
      Logic logic = new Logic(space);
      Reachable reachable = new Reachable(space, logic, budget);
      Bdd last = logic.last(reachable.all());
      Bdd alive = logic.function(problem.assumption(), reachable.all());
      Map<Bdd, Boolean> ends = new HashMap<>();
      Map<Bdd, Boolean> lives = new HashMap<>();
      BitSet feasible = new BitSet();
      for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
        budget.check();
        Bdd states = reachable.at(cycle);
        if (!lives.computeIfAbsent(states, set -> !set.and(alive).isFalse())) {
          return new Horizon(feasible, cycle, true);
        }
        feasible.set(cycle, ends.computeIfAbsent(states, set -> !set.and(last).isFalse()));
      }
      return new Horizon(feasible, -1, ends.size() <= problem.cycles());
    }
  }
}
