package equistim.internal.reduce;

import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Arrays;
import java.util.List;

/**
 * What is left of a problem after the reductions. Register numbers are those of the problem.
 *
 * @param parts independent problems, whose counts multiply
 * @param captures registers that take a fair bit of their own in every cycle from 1 on
 * @param freeStarts how many registers outside the parts, captures included, may start at either
 *     value
 */
public record Reduced(List<Slice> parts, int[] captures, int freeStarts) {
  private static final long ALLOWANCE = 60_000_000;
  private static final int MOST_PARTS = 64;

  private interface Reduction {
    Slice apply(Problem problem, Effort effort, Budget budget);
  }

  public static Reduced unchanged(Problem problem) {
    return new Reduced(
        List.of(new Slice(problem, problem.allRegisters().stream().toArray())), new int[0], 0);
  }

  public static Reduced of(Problem problem, Budget budget) {
    budget.progress().enter("reduce");
    Slice slice = unchanged(problem).parts.get(0);
    for (Reduction reduction : List.<Reduction>of(Equivalences::merge, Dependents::drop)) {
      try {
        Effort effort = new Effort(ALLOWANCE);
        effort.expect((double) problem.aig().size() * Math.max(100, problem.inputs().length / 8));
        slice = slice.then(reduction.apply(slice.problem(), effort, budget));
      } catch (Effort.Spent e) {
        // A reduction is only ever a help.
      }
    }
    Slice whole = slice;
    Components.Split split =
        Components.split(
            whole.problem(),
            Math.max(1, Math.min(MOST_PARTS, 4_000_000 / whole.problem().aig().size())));
    long freeStarts =
        freeStarts(problem)
            - split.parts().stream().mapToLong(part -> freeStarts(part.problem())).sum();
    return new Reduced(
        split.parts().stream().map(whole::then).toList(),
        Arrays.stream(split.captures()).map(r -> whole.registers()[r]).toArray(),
        (int) freeStarts);
  }

  /** The same problem with equal gates merged. That takes a while, so it is for hard problems. */
  public static Problem swept(Problem problem, Budget budget) {
    budget.progress().enter("reduce");
    return Sweeping.sweep(problem, new Effort(ALLOWANCE), budget).problem();
  }

  private static long freeStarts(Problem problem) {
    return problem.registers().stream().filter(register -> register.start() == Start.FREE).count();
  }
}
