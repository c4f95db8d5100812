package equistim.internal.constrain;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * The assertions and covers of a design and of its constraints, as monitors that change no trace.
 *
 * @param aig continues the graph that it was given
 * @param monitors each starts at 0 in cycle 0
 */
public record Watch(Aig aig, List<Register> monitors, List<Event> events) {
  /**
   * An assertion that fails, or a cover that matches, in each cycle in which the literal is true.
   *
   * @param scope the path of its instance, with a dot after it
   */
  public record Event(Check.Kind kind, String name, String scope, String source, int literal) {}

  /** Takes the assertions among the constraints and the checks; with {@code covers}, those too. */
  public static Watch of(Circuit circuit, Aig start, List<Constraint> constraints, boolean covers) {
    AigBuilder aig = new AigBuilder("the assertions", start);
    Monitors monitors = new Monitors(aig);
    int inReset = aig.any(circuit.resets().stream().mapToInt(Watch::active).toArray());
    List<Event> events = new ArrayList<>();
    for (Check check : circuit.checks()) {
      if (check.kind() == Check.Kind.ASSERT || (covers && check.kind() == Check.Kind.COVER)) {
        int literal =
            new DesignProperties(aig, monitors)
                .compile(
                    check.property(),
                    check.atoms(),
                    check.trigger(),
                    aig.or(check.disable(), inReset),
                    check.kind() == Check.Kind.COVER)
                .fails();
        events.add(
            new Event(
                check.kind(),
                name(check, circuit.checks()),
                scope(check),
                check.source(),
                literal));
      }
    }
    Expressions expressions =
        new Expressions(aig, ConstraintCompiler.symbols(circuit), monitors::past);
    for (Constraint constraint : constraints) {
      boolean isCover = constraint.kind() == Constraint.Kind.COVER;
      if (isCover ? covers : constraint.kind() == Constraint.Kind.ASSERT) {
        Syntax disable = constraint.disable();
        Properties properties =
            new Properties(
                aig,
                expressions,
                monitors,
                Aig.not(
                    aig.or(inReset, disable == null ? Aig.FALSE : expressions.condition(disable))));
        String source = constraint.body().span().place();
        events.add(
            new Event(
                isCover ? Check.Kind.COVER : Check.Kind.ASSERT,
                Objects.requireNonNullElse(
                    constraint.label(),
                    source.startsWith("--")
                        ? constraint.body().span().text()
                        : constraint.kind().label() + "@" + source),
                "",
                source,
                isCover
                    ? properties.matches(constraint.body(), true)
                    : properties.check(constraint.body(), Aig.TRUE).fails()));
      }
    }
    return new Watch(aig.build(), monitors.registers(), List.copyOf(events));
  }

  /** A label goes without its path unless another check has it too. */
  private static String name(Check check, List<Check> all) {
    String own = check.name().substring(scope(check).length());
    return all.stream()
                .filter(
                    other ->
                        other.name().endsWith(own)
                            && other.name().substring(scope(other).length()).equals(own))
                .count()
            == 1
        ? own
        : check.name();
  }

  private static String scope(Check check) {
    String unlabelled = check.kind().name().toLowerCase(Locale.ROOT) + "@" + check.source();
    return check
        .name()
        .substring(
            0,
            check.name().endsWith(unlabelled)
                ? check.name().length() - unlabelled.length()
                : check.name().lastIndexOf('.') + 1);
  }

  private static int active(Rtl.Reset reset) {
    return reset.level() ? reset.leaf() : Aig.not(reset.leaf());
  }
}
