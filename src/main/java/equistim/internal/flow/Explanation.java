package equistim.internal.flow;

import equistim.error.LimitException;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.cudd.CuddLibrary;
import equistim.internal.engine.symbolic.Horizon;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.reduce.Hidden;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Says why no legal trace exists. */
public final class Explanation {
  /** Dropping a constraint can make a problem far harder, and an explanation is only a courtesy. */
  private static final long NANOS = 20_000_000_000L;

  private static final int LOOK_AHEAD = 4096;

  private final Task task;
  private final Budget budget;
  private final StringBuilder text = new StringBuilder();

  private Explanation(Task task, Budget budget) {
    this.task = task;
    this.budget = budget;
  }

  public static String of(Task task, Budget budget) {
    String opening = "no legal trace of " + Text.count(task.cycles(), "cycle") + " exists";
    if (CuddLibrary.problem().isPresent()) {
      return opening;
    }
    budget.progress().enter("explain");
    try (Budget part = budget.part(NANOS)) {
      Explanation explanation = new Explanation(task, part);
      try {
        explanation.explain();
      } catch (LimitException e) {
        explanation.text.append("\n  the search for the reason was cut short");
      }
      return opening + explanation.text;
    }
  }

  private void explain() {
    List<Constrained.Item> all =
        task.constrained().items().stream()
            .filter(item -> item.kind() != Constraint.Kind.WEIGHT)
            .toList();
    List<Constrained.Item> core = new ArrayList<>(all);
    for (int i = core.size() - 1; i >= 0; i--) {
      Constrained.Item dropped = core.remove(i);
      if (horizon(core, task.cycles()).feasible().get(task.cycles())) {
        core.add(i, dropped);
      }
    }
    text.append(
        core.size() == 1
            ? "\n  this constraint cannot be met:"
            : "\n  these constraints conflict, and none can be left out:");
    core.forEach(item -> text.append("\n    ").append(item.description()));

    int near = 2 * Math.min(task.cycles(), Limits.CYCLES.most() / 2) + 16;
    Horizon horizon = horizon(all, near);
    if (horizon.feasible().nextSetBit(task.cycles()) < 0 && !horizon.complete()) {
      near += LOOK_AHEAD;
      horizon = horizon(all, near);
    }
    if (horizon.death() >= 0 && horizon.death() <= task.cycles()) {
      text.append("\n  every run dies in cycle ").append(horizon.death());
    }
    int below = horizon.feasible().previousSetBit(task.cycles());
    int above = horizon.feasible().nextSetBit(task.cycles());
    if (below < 0 && above < 0) {
      text.append(
          horizon.complete()
              ? "\n  no other --cycles has a legal trace either"
              : "\n  no --cycles up to " + near + " has one either");
    } else {
      int nearest =
          below < 0 || (above >= 0 && above - task.cycles() <= task.cycles() - below)
              ? above
              : below;
      text.append("\n  the nearest length that has one is --cycles ").append(nearest);
    }
  }

  private Horizon horizon(List<Constrained.Item> items, int cycles) {
    Problem problem = task.constrained().problem(task.problem().registers(), items, cycles);
    if (!task.observed().isEmpty()) {
      return Horizon.of(
          Hidden.reduce(Hidden.cone(problem.observing(new int[0])), budget).problem(), budget);
    }
    BitSet read = new Cones(problem.aig(), problem.registers()).registers(problem.conditions());
    return Horizon.of(Slice.of(problem, read).problem(), budget);
  }
}
