package equistim.internal.driver;

import equistim.internal.circuit.Agents;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.constrain.ConstraintReader;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When the buses are idle. A trace ends so, and a bench waits for it before it takes over. */
public final class Idle {
  public static final String AUTO = "auto";

  private final List<Constraint> targets;

  /** Takes an expression, {@link #AUTO} for what the buses' checkers say, or null for neither. */
  public Idle(Circuit circuit, @Nullable String condition) {
    Stream<String> texts =
        AUTO.equals(condition)
            ? circuit.buses().stream().filter(Idle::saysIdle).map(bus -> bus.name() + ".idle")
            : Stream.ofNullable(condition);
    targets =
        texts
            .map(text -> named(ConstraintReader.option(Constraint.Kind.TARGET, text), text))
            .toList();
  }

  /** The user's constraints, and those that make a trace end idle. */
  public List<Constraint> after(List<Constraint> constraints) {
    return Stream.concat(constraints.stream(), targets.stream()).toList();
  }

  /** Tells the bench of the condition, once those constraints are compiled. */
  public Constrained mark(Constrained compiled) {
    if (targets.isEmpty()) {
      return compiled;
    }
    List<String> own = targets.stream().map(Constraint::description).toList();
    AigBuilder aig = new AigBuilder("--idle", compiled.aig());
    int resting =
        aig.all(
            compiled.items().stream()
                .filter(item -> own.contains(item.description()))
                .mapToInt(Constrained.Item::literal)
                .toArray());
    return new Constrained(
        compiled.circuit(),
        aig.build(),
        compiled.registers(),
        compiled.items(),
        compiled.perTrace(),
        compiled.probe(),
        compiled.biases(),
        compiled.assertions(),
        new Agents(List.of(), new int[0], resting));
  }

  private static boolean saysIdle(Bus bus) {
    return bus.outputs().stream().anyMatch(word -> word.name().leaf().equals("idle"));
  }

  private static Constraint named(Constraint target, String text) {
    return new Constraint(
        target.kind(),
        null,
        "the idle end '" + text + "'",
        target.body(),
        target.clocks(),
        target.disable(),
        target.factor());
  }
}
