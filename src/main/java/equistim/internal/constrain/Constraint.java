package equistim.internal.constrain;

import equistim.internal.expression.Syntax;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One constraint, parsed.
 *
 * @param label the name in front of it, if there is one
 * @param description how a message refers to it
 * @param clocks the clocking events that apply to it
 * @param disable the condition of its {@code disable iff}, if there is one
 * @param factor for a weight, its value
 */
public record Constraint(
    Kind kind,
    @Nullable String label,
    String description,
    Syntax body,
    List<Syntax.Edge> clocks,
    @Nullable Syntax disable,
    double factor) {
  /** What a constraint asks of a trace. */
  public enum Kind {
    INIT,
    ASSUME,
    TARGET,
    COVER,
    WEIGHT,
    /** Nothing: it is a claim about the design. */
    ASSERT;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The kind that a statement's keyword gives, or null. */
    static @Nullable Kind of(String keyword) {
      return keyword.equalsIgnoreCase("restrict")
          ? ASSUME
          : Arrays.stream(values())
              .filter(kind -> kind.name().equalsIgnoreCase(keyword))
              .findFirst()
              .orElse(null);
    }

    /** Whether it takes a sequence or a property, and not only an expression over registers. */
    boolean isTemporal() {
      return this != INIT && this != WEIGHT;
    }
  }
}
