package equistim;

import equistim.internal.flow.Compiled;
import equistim.internal.flow.Facts;
import equistim.internal.numbers.Magnitude;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How many legal traces there are; with weights, their total weight. Immutable. */
public final class Count {
  private final Magnitude total;
  private final @Nullable BigInteger exact;
  private final @Nullable String explanation;
  private final Summary summary;

  Count(Compiled compiled, Facts facts, @Nullable String explanation) {
    total = compiled.total();
    exact = compiled.exact();
    this.explanation = explanation;
    summary = new Summary(facts);
  }

  /** Whether no legal trace exists. */
  public boolean isZero() {
    return total.isZero();
  }

  /** The logarithm to base 10; negative infinity for 0. */
  public double log10() {
    return total.log10();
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
