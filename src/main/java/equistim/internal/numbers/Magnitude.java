package equistim.internal.numbers;

import java.io.Serializable;

/**
 * The non-negative number {@code mantissa · 2^exponent}: a double whose exponent cannot overflow.
 * The mantissa is 0 or lies in [1, 2).
 */
public record Magnitude(double mantissa, long exponent) implements Serializable {
  public static final Magnitude ZERO = new Magnitude(0, 0);
  public static final Magnitude ONE = new Magnitude(1, 0);

  /** The number {@code value · 2^exponent}, for a value that is 0 or a positive normal double. */
  public static Magnitude of(double value, long exponent) {
    int shift = Math.getExponent(value);
    return value == 0 ? ZERO : new Magnitude(Math.scalb(value, -shift), exponent + shift);
  }

  /** {@code 2^exponent} for an exponent of at most 1023; 0 where a normal double cannot hold it. */
  public static double power(long exponent) {
    return exponent < Double.MIN_EXPONENT ? 0 : Double.longBitsToDouble((exponent + 1023) << 52);
  }

  public boolean isZero() {
    return mantissa == 0;
  }

  /** This number multiplied by itself so many times. */
  public Magnitude raisedTo(int times) {
    Magnitude result = ONE;
    Magnitude square = this;
    for (int rest = times; rest > 0; rest /= 2) {
      result = rest % 2 == 1 ? result.times(square) : result;
      square = square.times(square);
    }
    return result;
  }

  public Magnitude times(Magnitude other) {
    return of(mantissa * other.mantissa, exponent + other.exponent);
  }

  public Magnitude plus(Magnitude other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    long top = Math.max(exponent, other.exponent);
    return of(mantissa * power(exponent - top) + other.mantissa * power(other.exponent - top), top);
  }

  /** This number divided by one that is not zero, as a plain double. */
  public double over(Magnitude other) {
    return isZero()
        ? 0
        : mantissa / other.mantissa * power(Math.min(1023, exponent - other.exponent));
  }

  public double log10() {
    return exponent >= 0 && exponent < 1000
        ? StrictMath.log10(mantissa * power(exponent))
        : StrictMath.log10(mantissa) + exponent * StrictMath.log10(2);
  }
}
