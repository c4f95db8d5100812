package equistim.bench;

import equistim.internal.rtl.elaborate.Expression;
import equistim.internal.rtl.elaborate.Statement;
import equistim.internal.rtl.elaborate.Tree;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The slips that a designer could make in a design's control logic, each as an edit of its
 * elaborated source. Control is every condition, and what is assigned to a narrow signal.
 */
final class Mutations {
  private static final int CONTROL_BITS = 6;
  private static final Map<String, String> MISTAKEN =
      Map.ofEntries(
          Map.entry("LogicalAnd", "LogicalOr"),
          Map.entry("LogicalOr", "LogicalAnd"),
          Map.entry("BinaryAnd", "BinaryOr"),
          Map.entry("BinaryOr", "BinaryAnd"),
          Map.entry("BinaryXor", "BinaryOr"),
          Map.entry("Equality", "Inequality"),
          Map.entry("Inequality", "Equality"),
          Map.entry("LessThan", "LessThanEqual"),
          Map.entry("LessThanEqual", "LessThan"),
          Map.entry("GreaterThan", "GreaterThanEqual"),
          Map.entry("GreaterThanEqual", "GreaterThan"),
          Map.entry("Add", "Subtract"),
          Map.entry("Subtract", "Add"));

  /** A node of the tree, and what takes its place. */
  private record Edit(Object node, Object replacement) {}

  private final Tree tree;
  private final List<Edit> edits = new ArrayList<>();

  Mutations(Tree tree) {
    this.tree = tree;
    tree.processes().stream()
        .filter(process -> process.kind() == Tree.Kind.ALWAYS || process.kind() == Tree.Kind.ASSIGN)
        .filter(process -> !process.scope().bound())
        .forEach(process -> collect(process.body(), false));
  }

  int size() {
    return edits.size();
  }

  Tree apply(int number) {
    Edit edit = edits.get(number);
    return (Tree) replaced(tree, edit);
  }

  private void collect(@Nullable Object node, boolean control) {
    if (node instanceof Statement.If choice) {
      condition(choice.condition());
      collect(choice.then(), false);
      collect(choice.otherwise(), false);
    } else if (node instanceof Expression.Choice choice) {
      condition(choice.condition());
      collect(choice.then(), control);
      collect(choice.otherwise(), control);
    } else if (node instanceof Expression.Assign assign) {
      if (isNarrow(assign.target()) && assign.nonBlocking()) {
        edits.add(new Edit(assign, new Expression.Constant("0", "")));
      }
      collect(assign.value(), isNarrow(assign.target()));
    } else if (node != null && !(node instanceof Statement.Assertion)) {
      if (control && node instanceof Expression expression) {
        slips(expression).forEach(slip -> edits.add(new Edit(node, slip)));
      }
      parts(node).forEach(part -> collect(part, control));
    }
  }

  private void condition(Expression condition) {
    edits.add(new Edit(condition, new Expression.Constant("0", "")));
    edits.add(new Edit(condition, new Expression.Constant("1", "")));
    collect(condition, true);
  }

  /** Another operator, a forgotten term or negation, or a constant that is off by one. */
  private static List<Expression> slips(Expression expression) {
    List<Expression> slips = new ArrayList<>();
    if (expression instanceof Expression.Binary e && MISTAKEN.containsKey(e.operator())) {
      String other = MISTAKEN.getOrDefault(e.operator(), "");
      slips.add(new Expression.Binary(other, e.left(), e.right(), e.leftSigned(), e.rightSigned()));
      if (e.operator().matches("Logical(And|Or)")) {
        slips.add(new Expression.Unary("BitwiseOr", e.left()));
        slips.add(new Expression.Unary("BitwiseOr", e.right()));
      } else if (e.operator().matches("Binary(And|Or)")) {
        slips.addAll(List.of(e.left(), e.right()));
      }
    } else if (expression instanceof Expression.Unary e && e.operator().endsWith("Not")) {
      slips.add(new Expression.Unary(e.operator(), e));
    } else if (expression instanceof Expression.Constant e && e.digits().matches("[01]+")) {
      String head = e.digits().substring(0, e.digits().length() - 1);
      slips.add(new Expression.Constant(head + (e.digits().endsWith("0") ? 1 : 0), e.place()));
    }
    return slips;
  }

  private boolean isNarrow(Expression target) {
    return target instanceof Expression.Read read
        ? tree.signals().get(read.signal()).type().width() <= CONTROL_BITS
        : target instanceof Expression.Slice slice && slice.width() == 1;
  }

  /** A copy with the edit made; a node that does not hold it is itself. */
  @SuppressWarnings("ReferenceEquality")
  private static Object replaced(Object node, Edit edit) {
    if (node == edit.node) {
      return edit.replacement;
    }
    List<@Nullable Object> parts = parts(node);
    UnaryOperator<@Nullable Object> copy = part -> part == null ? null : replaced(part, edit);
    for (int i = 0; i < parts.size(); i++) {
      Object changed = copy.apply(parts.get(i));
      if (changed != parts.get(i)) {
        parts.set(i, changed);
        return node instanceof Record ? rebuilt(node.getClass(), parts) : parts;
      }
    }
    return node;
  }

  /** The items of a list, or the components of a record that may hold code. */
  private static List<@Nullable Object> parts(Object node) {
    List<@Nullable Object> parts = new ArrayList<>();
    if (node instanceof List<?> items) {
      parts.addAll(items);
    } else if (node instanceof Record && !(node instanceof Tree.Type)) {
      for (RecordComponent component : node.getClass().getRecordComponents()) {
        try {
          parts.add(component.getAccessor().invoke(node));
        } catch (ReflectiveOperationException e) {
          throw new LinkageError("cannot read " + component, e);
        }
      }
    }
    return parts;
  }

  private static Object rebuilt(Class<?> type, List<@Nullable Object> parts) {
    try {
      return type.getConstructor(
              Arrays.stream(type.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new))
          .newInstance(parts.toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot build " + type, e);
    }
  }
}
