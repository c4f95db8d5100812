package equistim.internal.report;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Problem;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.flow.Task;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a report records in each cycle: the usual row, then the trace's registers and the
 * conditions.
 */
final class Columns {
  private static final int MOST_MAPPED = 32;

  final Layout layout;
  final int[] literals;

  /** The bits of the trace, of which the design's own come first. */
  final int state;

  final int designBits;
  final int traceBits;
  final int assumption;

  /**
   * The targets and covers, each in a column from {@link #firstGoal} on. The weights follow them.
   */
  final List<Constrained.Item> goals;

  final int firstGoal;
  final int firstWeight;

  /** The registers that get a heat map, those of the trace first. */
  final List<Layout.Column> mapped;

  final List<Layout.Column> mappedInTrace;

  Columns(Task task) {
    Problem problem = task.problem();
    layout = task.layout();
    IntArrayList all = IntArrayList.from(layout.recordedLiterals());
    state = all.size();
    all.add(task.shown());
    designBits = task.observed().isEmpty() ? task.tracedBits() : all.size() - state;
    traceBits = all.size() - state;
    assumption = all.size();
    all.add(problem.assumption());
    goals =
        task.constrained().items().stream()
            .filter(
                item ->
                    item.kind() == Constraint.Kind.TARGET || item.kind() == Constraint.Kind.COVER)
            .toList();
    firstGoal = all.size();
    goals.forEach(goal -> all.add(goal.literal()));
    firstWeight = all.size();
    problem.weights().forEach(weight -> all.add(weight.condition()));
    literals = all.toArray();
    Set<String> traced = new HashSet<>(task.circuit().namesOf(task.traced()));
    task.observed().forEach(word -> traced.add(word.name().path()));
    Predicate<Layout.Column> inTrace = column -> traced.contains(column.word().name().path());
    mapped =
        Stream.of(
                layout.registers().stream(),
                layout.wires().stream(),
                layout.inputs().stream().filter(inTrace))
            .flatMap(group -> group)
            .sorted(Comparator.comparing(column -> !inTrace.test(column)))
            .limit(MOST_MAPPED)
            .toList();
    mappedInTrace = mapped.stream().filter(inTrace).toList();
  }
}
