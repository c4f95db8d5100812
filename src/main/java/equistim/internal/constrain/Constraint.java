package equistim.internal.constrain;

import equistim.internal.circuit.Clock;
import equistim.internal.expression.Source;
import equistim.internal.expression.Syntax;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One constraint, parsed.
 *
 * @param description how a message refers to it
 * @param clock the clocking event in front of it, if there is one
 * @param disable the condition of its {@code disable iff}, if there is one
 * @param factor for a weight, its value
 */
public record Constraint(
    Kind kind,
    String description,
    Syntax body,
    @Nullable Edge clock,
    @Nullable Syntax disable,
    double factor) {
  /** What a constraint asks of a trace. */
  public enum Kind {
    INIT,
    ASSUME,
    TARGET,
    COVER,
    WEIGHT;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** {@code @(posedge name)} or {@code @(negedge name)}. */
  public record Edge(Clock clock, Source.Span span) {}
}
