package equistim.internal.flow;

import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.engine.RunSampler;
import equistim.internal.engine.search.Guide;
import equistim.internal.engine.search.Search;
import equistim.internal.limits.Budget;
import java.util.Arrays;
import java.util.stream.Stream;

/** Puts a task to the search, with what the design's names and the constraints' text tell of it. */
public final class Searching {
  private Searching() {}

  static RunSampler of(Task task, Budget budget) {
    return Search.of(task.problem(), guide(task), Search.ALLOWANCE, budget);
  }

  /** The literals over which the traces are spread. */
  static int[] shown(Task task) {
    Problem problem = task.problem();
    return problem.observed() != null
        ? problem.shown()
        : task.traced().stream().map(r -> problem.registers().get(r).literal()).toArray();
  }

  /** The words, monitors and stages of a task. */
  public static Guide guide(Task task) {
    int[] registers = task.problem().registerLiterals();
    Constrained constrained = task.constrained();
    Signals signals = task.circuit().signals();
    return new Guide(
        shown(task),
        task.circuit().registerNumbers().values().stream()
            .map(word -> Arrays.stream(word).filter(r -> r >= 0).map(r -> registers[r]).toArray())
            .toList(),
        signals.inputs().stream().map(Word::bits).toList(),
        constrained.perTrace().stream().map(r -> registers[r]).toArray(),
        constrained.items().stream().flatMap(Searching::stages).toList());
  }

  /** The prefixes of a cover or a target, and then the whole of it. */
  private static Stream<Guide.Stage> stages(Constrained.Item item) {
    if (item.kind() != Constraint.Kind.COVER && item.kind() != Constraint.Kind.TARGET) {
      return Stream.empty();
    }
    return Stream.concat(
            item.stages().stream(), Stream.of(new Constrained.Stage(item.literal(), "")))
        .map(stage -> new Guide.Stage(stage.literal(), item.description(), stage.text()));
  }
}
