package equistim.internal.expression;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.limits.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The values that a {@code dist} allows, and their weights. */
public final class Distributions {
  /** A factor on the weight of an input vector, wherever a literal is true. */
  public record Bias(int condition, double factor) {}

  /** The values from {@code low} up to {@code end}, each of one weight. */
  private record Run(int literal, BigInteger low, BigInteger end, BigDecimal each) {
    boolean meets(BigInteger from, BigInteger to) {
      return low.compareTo(to) < 0 && from.compareTo(end) < 0;
    }
  }

  private static final MathContext DIGITS = MathContext.DECIMAL128;

  private final Expressions expressions;
  private final AigBuilder aig;

  public Distributions(Expressions expressions, AigBuilder aig) {
    this.expressions = expressions;
    this.aig = aig;
  }

  int allowed(Syntax.Dist dist) {
    return aig.any(runs(dist).stream().mapToInt(Run::literal).toArray());
  }

  /**
   * A factor for each class of values; a value in several items has the sum of their weights. The
   * factors average 1 over the allowed values, so a {@code dist} under a condition leaves that
   * condition as likely as {@code inside} would.
   */
  public List<Bias> biases(Syntax.Dist dist) {
    List<Run> runs = runs(dist);
    Operand value = expressions.operand(dist.value());
    TreeSet<BigInteger> cuts = new TreeSet<>();
    runs.forEach(run -> cuts.addAll(List.of(run.low, run.end)));
    Map<Integer, BigDecimal> classes = new LinkedHashMap<>();
    BigDecimal values = BigDecimal.ZERO;
    BigDecimal total = BigDecimal.ZERO;
    List<BigInteger> sorted = List.copyOf(cuts);
    for (int i = 1; i < sorted.size(); i++) {
      BigInteger from = sorted.get(i - 1);
      BigInteger to = sorted.get(i);
      Run first = runs.stream().filter(run -> run.meets(from, to)).findFirst().orElse(null);
      if (first == null) {
        continue;
      }
      int condition = Aig.TRUE;
      BigDecimal each = BigDecimal.ZERO;
      for (Run run : runs) {
        if (run.meets(from, to)) {
          condition = aig.and(condition, run.literal);
          each = each.add(run.each, DIGITS);
        } else if (run.meets(first.low, first.end)) {
          condition = aig.and(condition, Aig.not(run.literal));
        }
      }
      classes.put(condition, each);
      BigDecimal size =
          new BigDecimal(to.min(end(value)).subtract(from.max(least(value))).max(BigInteger.ZERO));
      values = values.add(size);
      total = total.add(each.multiply(size), DIGITS);
    }
    BigDecimal scale = total.signum() == 0 ? BigDecimal.ONE : values.divide(total, DIGITS);
    List<Bias> biases = new ArrayList<>();
    classes.forEach(
        (condition, each) -> biases.add(new Bias(condition, each.multiply(scale).doubleValue())));
    if (biases.stream()
        .anyMatch(b -> b.factor < Double.MIN_NORMAL || Double.isInfinite(b.factor))) {
      throw dist.span().error("the weights of these values are too far apart for a double");
    }
    return biases;
  }

  /** The items that have values and a weight above 0. */
  private List<Run> runs(Syntax.Dist dist) {
    Limits.SEQUENCE_LENGTH.check(dist.shares().size(), dist.span().place());
    Operand value = expressions.operand(dist.value());
    List<Run> runs = new ArrayList<>();
    for (Syntax.Share share : dist.shares()) {
      BigInteger weight = expressions.constant(share.weight());
      if (weight.signum() < 0) {
        throw share.weight().span().error("a weight cannot be negative");
      }
      BigInteger low = bound(share.values().low(), value, least(value));
      BigInteger end =
          bound(share.values().high(), value, end(value).subtract(BigInteger.ONE))
              .add(BigInteger.ONE);
      if (weight.signum() > 0 && low.compareTo(end) < 0) {
        BigDecimal among = share.divided() ? new BigDecimal(end.subtract(low)) : BigDecimal.ONE;
        runs.add(
            new Run(
                expressions.within(value, share.values()),
                low,
                end,
                new BigDecimal(weight).divide(among, DIGITS)));
      }
    }
    return runs;
  }

  private BigInteger bound(@Nullable Syntax bound, Operand value, BigInteger open) {
    if (bound == null) {
      return open;
    }
    Operand operand = expressions.operand(bound);
    boolean signed = operand.signed() && value.signed();
    return BitVectors.valueOf(operand.in(Math.max(operand.width(), value.width()), signed), signed)
        .orElseThrow(() -> bound.span().error("this must be a constant"));
  }

  private static BigInteger least(Operand value) {
    return value.signed() ? end(value).negate() : BigInteger.ZERO;
  }

  private static BigInteger end(Operand value) {
    return BigInteger.ONE.shiftLeft(value.width() - (value.signed() ? 1 : 0));
  }
}
