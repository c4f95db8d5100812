package equistim.internal.cudd;

import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A function from bits to non-negative numbers of any size: a sum of bands, each an ADD times a
 * power of two.
 *
 * <p>One scale for a whole diagram would not do. Two states may each lead to half of all traces
 * while their values differ by more than a double can span, and the smaller must not become 0. So
 * each band carries bounds on its leaves, and before these can leave a double's range the values
 * are dealt out again, each to the one band that suits its size. There is usually just one band.
 */
public record WideAdd(List<Band> bands) implements Handle {
  /** The function {@code add · 2^exponent}; each leaf is 0 or lies in [2^low, 2^high]. */
  record Band(Add add, long exponent, int low, int high) {
    Band with(Add other) {
      return new Band(other, exponent, low, high);
    }
  }

  // A product of two bands, summed over a chunk of variables, lies within [2^-900, 2^980].
  private static final int BAND_DEPTH = 400;
  private static final int LOWEST = -450;
  private static final int HIGHEST = 250;
  private static final int CHUNK = 480;

  public static WideAdd of(Bdd set) {
    return balanced(List.of(new Band(set.toAdd(), 0, 0, 0)));
  }

  /** The function that is {@code factor} on a set and 1 elsewhere. */
  public static WideAdd weight(Bdd set, double factor) {
    Magnitude split = Magnitude.of(factor, 0);
    Add inside = set.toAdd().times(set.manager().constant(split.mantissa()));
    return balanced(
        List.of(new Band(inside, split.exponent(), 0, 1), new Band(set.not().toAdd(), 0, 0, 0)));
  }

  @Override
  public long[] roots() {
    return bands.stream().mapToLong(band -> band.add.node()).toArray();
  }

  public boolean isZero() {
    return bands.isEmpty();
  }

  /** The set on which this function is above 0. There must be such a set. */
  public Bdd positive() {
    return bands.stream()
        .map(band -> band.add.atLeast(Double.MIN_VALUE))
        .reduce(Bdd::or)
        .orElseThrow();
  }

  public BitSet support() {
    BitSet variables = new BitSet();
    bands.forEach(band -> variables.or(band.add.manager().support(band.add.node())));
    return variables;
  }

  public WideAdd times(WideAdd other) {
    return sumOfProducts(other, new int[0]);
  }

  /** The product with {@code other}, summed over both values of each of the variables. */
  public WideAdd sumOfProducts(WideAdd other, int[] variables) {
    List<Band> terms = new ArrayList<>();
    for (Band a : bands) {
      for (Band b : other.bands) {
        terms.add(
            new Band(a.add.times(b.add), a.exponent + b.exponent, a.low + b.low, a.high + b.high));
      }
    }
    for (int from = 0; from < variables.length; from += CHUNK) {
      int[] chunk = Arrays.copyOfRange(variables, from, Math.min(variables.length, from + CHUNK));
      terms =
          (from == 0 ? terms : balanced(terms).bands)
              .stream()
                  .map(
                      term ->
                          new Band(
                              term.add.sum(chunk),
                              term.exponent,
                              term.low,
                              term.high + chunk.length))
                  .toList();
    }
    return balanced(terms);
  }

  /**
   * Like {@link #sumOfProducts} and quicker, for two functions of one band each whose leaves are
   * whole numbers. CUDD remembers results without the variables, so these must be the same in every
   * call to one manager.
   */
  public WideAdd transform(WideAdd other, int[] variables) {
    if (isZero() || other.isZero()) {
      return new WideAdd(List.of());
    }
    Band a = bands.get(0);
    Band b = other.bands.get(0);
    Add sum = a.add.transform(b.add, variables);
    return balanced(
        List.of(
            new Band(
                sum, a.exponent + b.exponent, a.low + b.low, 1 + Math.getExponent(sum.max()))));
  }

  public WideAdd plus(WideAdd other) {
    return balanced(Stream.concat(bands.stream(), other.bands.stream()).toList());
  }

  /** The power of two at or below the largest value; 0 for a function that is 0. */
  public long largestExponent() {
    return bands.stream()
        .mapToLong(band -> band.exponent + Math.getExponent(band.add.max()))
        .max()
        .orElse(0);
  }

  /** A function that equals this one on {@code care}, and is no larger. */
  public WideAdd restrict(Bdd care) {
    if (care.isTrue() || care.isFalse()) {
      return this;
    }
    Add mask = care.toAdd();
    // A band that is 0 all over the care set would otherwise linger for ever.
    return map(
        add -> bands.size() > 1 && add.times(mask).isZero() ? add.times(mask) : add.restrict(mask));
  }

  public WideAdd permute(int[] permutation) {
    return map(add -> add.permute(permutation));
  }

  /** The value of a function that reads no variable. */
  public Magnitude value() {
    return bands.stream()
        .map(band -> Magnitude.of(band.add.max(), band.exponent))
        .reduce(Magnitude.ZERO, Magnitude::plus);
  }

  private WideAdd map(UnaryOperator<Add> change) {
    return new WideAdd(
        nonZero(bands.stream().map(band -> band.with(change.apply(band.add))).toList()));
  }

  private static List<Band> nonZero(List<Band> terms) {
    return terms.stream().filter(term -> !term.add.isZero()).toList();
  }

  /** The sum of the terms, in bands whose bounds allow another product. */
  private static WideAdd balanced(List<Band> all) {
    List<Band> terms = nonZero(all);
    if (terms.size() == 1 && terms.get(0).low >= LOWEST && terms.get(0).high <= HIGHEST) {
      return new WideAdd(terms);
    }
    List<Band> bands = new ArrayList<>();
    while (!terms.isEmpty()) {
      Manager manager = terms.get(0).add.manager();
      long top = new WideAdd(terms).largestExponent();
      Add sum =
          terms.stream()
              .map(term -> scaled(term.add, term.exponent - top))
              .reduce(Add::plus)
              .orElseThrow();
      // Where the sum is this large, what underflowed in it is far below its last bit.
      Bdd large = sum.atLeast(Magnitude.power(-BAND_DEPTH));
      Add mask = large.toAdd();
      Add zero = manager.constant(0.0);
      int high = 1 + Integer.SIZE - Integer.numberOfLeadingZeros(terms.size());
      bands.add(new Band(mask.select(sum, zero), top, -BAND_DEPTH, high));
      terms = nonZero(terms.stream().map(term -> term.with(mask.select(zero, term.add))).toList());
    }
    return new WideAdd(List.copyOf(bands));
  }

  /** Multiplies by {@code 2^shift}, in two steps where that factor is too small for a double. */
  private static Add scaled(Add add, long shift) {
    if (shift < Double.MIN_EXPONENT) {
      Add half = add.manager().constant(Magnitude.power(shift / 2));
      return add.times(half).times(add.manager().constant(Magnitude.power(shift - shift / 2)));
    }
    return add.times(add.manager().constant(Magnitude.power(shift)));
  }
}
