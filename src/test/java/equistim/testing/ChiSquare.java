package equistim.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/** Pearson's test of draws against exact weights. Tests of several circuits add up to one. */
public record ChiSquare(double statistic, int freedom) {
  public static final ChiSquare NONE = new ChiSquare(0, 0);

  /** Far below what chance gives in a few thousand tests, and far above what a bias gives. */
  private static final double LEVEL = 1e-7;

  public static <T> ChiSquare of(Map<T, Double> weights, List<T> draws) {
    Map<T, Long> seen =
        draws.stream().collect(Collectors.groupingBy(draw -> draw, Collectors.counting()));
    seen.keySet()
        .forEach(
            draw -> assertTrue(weights.getOrDefault(draw, 0.0) > 0, () -> "illegal draw " + draw));
    double total = weights.values().stream().mapToDouble(weight -> weight).sum();
    double statistic = 0;
    int cells = 0;
    // Rare outcomes share a cell, since the test needs a few draws in each.
    double expected = 0;
    double observed = 0;
    double remaining = draws.size();
    for (Map.Entry<T, Double> outcome : weights.entrySet()) {
      double share = outcome.getValue() / total * draws.size();
      expected += share;
      remaining -= share;
      observed += seen.getOrDefault(outcome.getKey(), 0L);
      if (expected >= 8 && remaining >= 8) {
        statistic += Math.pow(observed - expected, 2) / expected;
        cells++;
        expected = 0;
        observed = 0;
      }
    }
    return new ChiSquare(statistic + Math.pow(observed - expected, 2) / expected, cells);
  }

  public ChiSquare plus(ChiSquare other) {
    return new ChiSquare(statistic + other.statistic, freedom + other.freedom);
  }

  public boolean passes() {
    return freedom == 0
        || new ChiSquaredDistribution(null, freedom).cumulativeProbability(statistic) < 1 - LEVEL;
  }
}
