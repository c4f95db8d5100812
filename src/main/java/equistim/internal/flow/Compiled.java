package equistim.internal.flow;

import equistim.internal.circuit.Problem;
import equistim.internal.constrain.Constrained;
import equistim.internal.cudd.CuddLibrary;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import java.util.List;

/** A problem, with the plan that counts and draws its traces. */
public record Compiled(Problem problem, Plan plan) {
  public static Compiled of(Task task, Planner.Request request, Cache cache, Budget budget) {
    return new Compiled(
        task.problem(),
        cache.get(
            "plan",
            () ->
                List.of(
                    request.toString(),
                    task.problem().hash(),
                    task.traced().toString(),
                    request.maySearch()
                        ? task.constrained().items().stream()
                            .map(Constrained.Item::description)
                            .toList()
                            .toString()
                        : "",
                    "" + CuddLibrary.problem().isPresent()),
            Plan.class,
            () -> new Planner(request, budget).plan(task)));
  }
}
