package equistim.internal.flow;

import static java.util.Objects.requireNonNull;

import equistim.internal.engine.Engine;
import equistim.internal.engine.RunSampler;
import equistim.internal.engine.Sampler;
import equistim.internal.numbers.Magnitude;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A problem that has been counted or searched, and from which traces can be drawn if that was the
 * goal.
 *
 * @param engine the name of the engine that had the largest part
 * @param total null after a search, which counts nothing and is not uniform
 * @param exact the count as an integer, where no rounding can have touched it
 * @param parts independent groups of registers; those in no group follow by simulation
 * @param runs in place of the parts, what draws whole runs
 */
public record Plan(
    String engine,
    @Nullable Magnitude total,
    @Nullable BigInteger exact,
    List<Part> parts,
    @Nullable RunSampler runs)
    implements Serializable {
  /** Some of the problem's registers, by number, and how to draw their traces. */
  public record Part(int[] registers, Sampler sampler) implements Serializable {}

  /** A longer exact count would only clutter the summary. */
  private static final int MOST_EXACT_BITS = 256;

  /** The traces of so many fair bits, which need no engine. */
  static Plan coins(String engine, long count, boolean weighted) {
    return new Plan(
        engine,
        new Magnitude(1, count),
        weighted || count > MOST_EXACT_BITS ? null : BigInteger.ONE.shiftLeft((int) count),
        List.of(),
        null);
  }

  /** These traces, each combined with any of an independent problem over the given registers. */
  Plan times(String by, Engine.Result result, int[] registers) {
    Magnitude count = result.total();
    if (count.isZero()) {
      return new Plan(by, count, BigInteger.ZERO, List.of(), null);
    }
    Magnitude product = requireNonNull(total).times(count);
    List<Part> more = new ArrayList<>(parts);
    Optional.ofNullable(result.sampler())
        .ifPresent(sampler -> more.add(new Part(registers, sampler)));
    // Every term of a sum of integers is at most the sum, so below 2^53 none has been rounded.
    return new Plan(
        by,
        product,
        exact == null || count.exponent() >= 53 || product.exponent() > MOST_EXACT_BITS
            ? null
            : exact.multiply(
                BigInteger.valueOf((long) (count.mantissa() * Magnitude.power(count.exponent())))),
        more,
        runs);
  }

  /** The same count, with traces drawn as whole runs. */
  Plan drawnBy(@Nullable RunSampler sampler) {
    return new Plan(engine, total, exact, parts, sampler);
  }

  /** Whether every legal trace is drawn with exactly its share of the total. */
  public boolean isUniform() {
    return total != null;
  }

  /** Whether it is proved that no legal trace exists. */
  public boolean isEmpty() {
    return total != null && total.isZero();
  }

  /** The count for a person to read. */
  public String spelled() {
    if (total == null) {
      return "an unknown number";
    }
    if (exact != null && exact.bitLength() <= Long.SIZE) {
      return exact.toString();
    }
    double log10 = total.log10();
    return Math.abs(log10) < 6
        ? String.format(Locale.ROOT, "%.6g", Math.pow(10, log10))
        : String.format(Locale.ROOT, "10^%.6f", log10);
  }
}
