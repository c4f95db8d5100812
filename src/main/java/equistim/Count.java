package equistim;

import equistim.internal.flow.Pipeline;
import equistim.internal.numbers.Magnitude;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How many legal traces there are; with weights, their total weight. Immutable. */
public final class Count {
  private final @Nullable Magnitude total;
  private final @Nullable BigInteger exact;
  private final @Nullable String explanation;
  private final Summary summary;

  Count(Pipeline.Outcome outcome) {
    total = outcome.compiled().plan().total();
    exact = outcome.compiled().plan().exact();
    explanation = outcome.explanation();
    summary = new Summary(outcome.facts());
  }

  /**
   * Whether traces are drawn exactly uniformly. If not, they come from a search, which counts
   * nothing.
   */
  public boolean isUniform() {
    return total != null;
  }

  /** Whether no legal trace exists. */
  public boolean isZero() {
    return total != null && total.isZero();
  }

  /** The logarithm to base 10; negative infinity for 0, and NaN after a search. */
  public double log10() {
    return total == null ? Double.NaN : total.log10();
  }

  /** The count itself where it is exact, as it always is below 2^53 without weights. */
  public Optional<BigInteger> exact() {
    return Optional.ofNullable(exact);
  }

  /** If no legal trace exists, why not. */
  public Optional<String> explanation() {
    return Optional.ofNullable(explanation);
  }

  /** The count, and what it is a count of. */
  public Summary summary() {
    return summary;
  }
}
