package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.ArrayList;
import java.util.List;

/**
 * Iterative squaring, after Chakraborty, Shrotri and Vardi, "On Uniformly Sampling Traces of a
 * Transition System" (ICCAD 2020). Level 0 is T, and level i+1 is Σ_m g(a,m)·g(m,b) for g the level
 * below: the weight of the paths of 2^(i+1) steps from a to b.
 *
 * <p>A trace is cut into strides whose lengths are powers of two, longest first, so that each
 * starts at a multiple of its length. A level therefore need only be right for the states that are
 * reachable at such multiples, and each factor is restricted to those. The product g(a,m)·g(m,b) is
 * not kept, since a draw can walk its two factors side by side.
 */
public final class Squaring implements Engine {
  /** A third copy of the registers, for the far end of a product. */
  private static final int BEYOND = 2;

  @Override
  public Result compile(Problem problem, Goal goal, Effort effort, Budget budget) {
    int cycles = problem.cycles();
    try (Space space = new Space(problem, 3, effort, budget)) {
      Logic logic = new Logic(space);
      Reachable reachable = new Reachable(space, logic, budget);
      if (reachable.at(cycles).isFalse()) {
        return Result.NONE;
      }
      budget.progress().enter("square");
      // The longest stride is at most half the trace: taking it twice beats squaring once more.
      int top = Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(cycles) - 2);
      BackwardPass pass = new BackwardPass(space, logic, reachable, goal);
      List<WideAdd> levels = new ArrayList<>(List.of(pass.step()));
      for (int level = 0; level < top; level++) {
        budget.progress().step(level, top);
        levels.add(square(space, reachable, levels.get(level), 1L << level));
        space.dd.tidy();
      }
      return pass.run(levels, budget.progress());
    }
  }

  private static WideAdd square(Space space, Reachable reachable, WideAdd paths, long length) {
    int cycles = space.problem.cycles();
    try (Manager.Scope scope = space.dd.scope()) {
      Bdd starts = reachable.every(0, 2 * length, cycles - 2 * length);
      WideAdd first = paths.restrict(starts);
      WideAdd second =
          paths
              .restrict(reachable.every(length, 2 * length, cycles - length))
              .permute(space.renaming(Space.TO, BEYOND, Space.FROM));
      WideAdd product = first.sumOfProducts(second, space.copy(Space.TO));
      return scope.export(
          product.restrict(starts).permute(space.renaming(Space.FROM, BEYOND, Space.TO)));
    }
  }
}
