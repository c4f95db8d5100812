package equistim.internal.flow;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Unknown;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The x's in the source that a task depends on. */
public final class Unknowns {
  private Unknowns() {}

  /** An x that stands for what cannot be modelled must not decide which traces there are. */
  public static void refuseUnmodelled(Task task) {
    if (all(task).stream().anyMatch(Unknown::unmodelled)) {
      int[] roots =
          IntStream.concat(Arrays.stream(task.shown()), Arrays.stream(task.problem().conditions()))
              .toArray();
      behind(task, roots).stream()
          .filter(Unknown::unmodelled)
          .findFirst()
          .ifPresent(
              x -> {
                throw new BadInputException(
                    Text.printable(x.description())
                        + "\n  the traces depend on this; --observe signals that do not");
              });
    }
  }

  /** The nodes of a problem over the task's circuit that depend on what cannot be modelled. */
  public static BitSet unmodelled(Task task, Problem problem) {
    BitSet sources = new BitSet();
    all(task).stream()
        .filter(Unknown::unmodelled)
        .flatMapToInt(x -> Arrays.stream(x.literals()))
        .filter(bit -> !Aig.isConstant(bit))
        .forEach(bit -> sources.set(Aig.node(bit)));
    return new Cones(problem.aig(), problem.registers()).dependents(sources);
  }

  /** A count draws no trace that could show whether an x mattered, so it says that one may. */
  static void warnOfCounted(Task task, Consumer<String> warnings) {
    for (Constrained.Item goal : goals(task)) {
      List<String> sources =
          behind(task, goal.literal()).stream().map(Unknown::description).toList();
      if (!sources.isEmpty()) {
        warnings.accept(
            goal.description()
                + " may be met by way of an x, which is counted as 0: "
                + Text.some(sources, 3));
      }
    }
  }

  static List<Constrained.Item> goals(Task task) {
    return task.constrained().items().stream()
        .filter(
            item -> item.kind() == Constraint.Kind.COVER || item.kind() == Constraint.Kind.TARGET)
        .toList();
  }

  /** The sources that some literals depend on, over any number of cycles. */
  static List<Unknown> behind(Task task, int... literals) {
    if (all(task).isEmpty()) {
      return List.of();
    }
    Problem problem = task.problem();
    BitSet cone = new Cones(problem.aig(), problem.registers()).nodes(literals);
    return all(task).stream()
        .filter(x -> Arrays.stream(x.literals()).anyMatch(bit -> cone.get(Aig.node(bit))))
        .toList();
  }

  private static List<Unknown> all(Task task) {
    Rtl rtl = task.circuit().rtl();
    return rtl == null ? List.of() : rtl.unknowns();
  }
}
