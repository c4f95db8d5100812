package equistim.internal.circuit;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** Arithmetic on words of literals, least significant bit first. Operands have equal widths. */
public final class BitVectors {
  /** About what one bit of one row of a multiplier or divider takes. */
  private static final long GATES_PER_CELL = 12;

  private final AigBuilder aig;

  public BitVectors(AigBuilder aig) {
    this.aig = aig;
  }

  /** The low bits of a number, in two's complement. */
  public static int[] constant(BigInteger value, int width) {
    return IntStream.range(0, width)
        .map(bit -> value.testBit(bit) ? Aig.TRUE : Aig.FALSE)
        .toArray();
  }

  public static int[] constant(long value, int width) {
    return constant(BigInteger.valueOf(value), width);
  }

  /** The number that constant bits spell; empty if a bit is not constant. */
  public static Optional<BigInteger> valueOf(int[] bits, boolean signed) {
    byte[] bytes = new byte[bits.length / 8 + 1];
    for (int bit = 0; bit < bits.length; bit++) {
      if (!Aig.isConstant(bits[bit])) {
        return Optional.empty();
      }
      bytes[bytes.length - 1 - bit / 8] |= (byte) (bits[bit] << bit % 8);
    }
    BigInteger value = new BigInteger(1, bytes);
    return Optional.of(
        signed && sign(bits) == Aig.TRUE
            ? value.subtract(BigInteger.ONE.shiftLeft(bits.length))
            : value);
  }

  public static int[] filled(int literal, int width) {
    int[] bits = new int[width];
    Arrays.fill(bits, literal);
    return bits;
  }

  /** Cuts or extends to a width. */
  public static int[] resize(int[] bits, int width, boolean signed) {
    int[] result = filled(signed ? sign(bits) : Aig.FALSE, width);
    System.arraycopy(bits, 0, result, 0, Math.min(width, bits.length));
    return result;
  }

  public static int sign(int[] bits) {
    return bits.length == 0 ? Aig.FALSE : bits[bits.length - 1];
  }

  public static int[] not(int[] bits) {
    return Arrays.stream(bits).map(Aig::not).toArray();
  }

  public static int[] zip(int[] a, int[] b, IntBinaryOperator gate) {
    return IntStream.range(0, a.length).map(bit -> gate.applyAsInt(a[bit], b[bit])).toArray();
  }

  public int[] mux(int select, int[] then, int[] otherwise) {
    return zip(then, otherwise, (a, b) -> aig.mux(select, a, b));
  }

  public int[] add(int[] a, int[] b) {
    return sum(a, b, Aig.FALSE);
  }

  public int[] subtract(int[] a, int[] b) {
    return sum(a, not(b), Aig.TRUE);
  }

  public int[] negate(int[] a) {
    return subtract(new int[a.length], a);
  }

  public int[] multiply(int[] a, int[] b) {
    aig.expect(
        GATES_PER_CELL / 2 * a.length * Arrays.stream(b).filter(bit -> bit != Aig.FALSE).count());
    int[] product = new int[a.length];
    for (int bit = 0; bit < b.length; bit++) {
      if (b[bit] != Aig.FALSE) {
        product = add(product, mux(b[bit], shifted(a, bit, Aig.FALSE), new int[a.length]));
      }
    }
    return product;
  }

  /** Rounds towards zero, and gives x for a divisor of 0. */
  public int[] divide(int[] a, int[] b, boolean signed) {
    return division(a, b, signed, false);
  }

  /** Has the sign of {@code a}, and gives x for a divisor of 0. */
  public int[] remainder(int[] a, int[] b, boolean signed) {
    return division(a, b, signed, true);
  }

  /** Follows Verilog's table for a negative exponent, which may have any width. */
  public int[] power(int[] base, boolean baseSigned, int[] exponent, boolean exponentSigned) {
    aig.expect((long) base.length * base.length * exponent.length / 16);
    int[] one = constant(1, base.length);
    int[] result = one;
    int[] square = base;
    int used = exponent.length;
    while (used > 0 && exponent[used - 1] == Aig.FALSE) {
      used--;
    }
    for (int bit = 0; bit < used; bit++) {
      square = bit == 0 ? square : multiply(square, square);
      result = mux(exponent[bit], multiply(result, square), result);
    }
    int unit = aig.or(equal(base, one), baseSigned ? aig.all(base) : Aig.FALSE);
    int[] inverse =
        mux(unit, result, filled(aig.mux(aig.any(base), Aig.FALSE, Aig.UNKNOWN), base.length));
    return mux(exponentSigned ? sign(exponent) : Aig.FALSE, inverse, result);
  }

  public int equal(int[] a, int[] b) {
    return Aig.not(aig.any(zip(a, b, aig::xor)));
  }

  /** Whether a word of any width has this value. */
  public int is(int[] bits, boolean signed, long value) {
    int length = BigInteger.valueOf(value).bitLength();
    boolean fits = signed ? length < bits.length : value >= 0 && length <= bits.length;
    return fits ? equal(bits, constant(value, bits.length)) : Aig.FALSE;
  }

  public int less(int[] a, int[] b, boolean signed) {
    int less = Aig.FALSE;
    for (int bit = 0; bit < a.length; bit++) {
      int flip = signed && bit == a.length - 1 ? 1 : 0;
      less = majority(Aig.not(a[bit]) ^ flip, b[bit] ^ flip, less);
    }
    return less;
  }

  /** Shifts towards the most significant end by an unsigned amount of any width. */
  public int[] shiftLeft(int[] bits, int[] amount, int fill) {
    return shift(bits, amount, 1, fill);
  }

  public int[] shiftRight(int[] bits, int[] amount, int fill) {
    return shift(bits, amount, -1, fill);
  }

  /** The {@code width} bits from a signed position upwards, with {@code fill} beyond either end. */
  public int[] window(int[] bits, int[] position, int width, int fill) {
    int[] padded = filled(fill, bits.length + width);
    System.arraycopy(bits, 0, padded, width, bits.length);
    // A position below -width turns into a huge unsigned amount, which shifts everything out.
    int size =
        Math.max(position.length, Integer.SIZE - Integer.numberOfLeadingZeros(padded.length)) + 2;
    return Arrays.copyOf(
        shiftRight(padded, add(resize(position, size, true), constant(width, size)), fill), width);
  }

  /** The number of true bits. */
  public int[] countOnes(int[] bits) {
    if (bits.length <= 1) {
      return bits;
    }
    int[] low = countOnes(Arrays.copyOf(bits, bits.length / 2));
    int[] high = countOnes(Arrays.copyOfRange(bits, bits.length / 2, bits.length));
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(bits.length);
    return add(resize(low, width, false), resize(high, width, false));
  }

  public int atMostOne(int[] bits) {
    int seen = Aig.FALSE;
    int twice = Aig.FALSE;
    for (int bit : bits) {
      twice = aig.or(twice, aig.and(seen, bit));
      seen = aig.or(seen, bit);
    }
    return Aig.not(twice);
  }

  private int[] sum(int[] a, int[] b, int carryIn) {
    int[] sum = new int[a.length];
    int carry = carryIn;
    for (int bit = 0; bit < a.length; bit++) {
      sum[bit] = aig.xor(aig.xor(a[bit], b[bit]), carry);
      carry = majority(a[bit], b[bit], carry);
    }
    return sum;
  }

  private int majority(int a, int b, int c) {
    return aig.or(aig.and(a, b), aig.and(c, aig.or(a, b)));
  }

  private int[] division(int[] a, int[] b, boolean signed, boolean wantsRemainder) {
    aig.expect(GATES_PER_CELL * a.length * a.length);
    int negativeA = signed ? sign(a) : Aig.FALSE;
    int negativeB = signed ? sign(b) : Aig.FALSE;
    int[] dividend = mux(negativeA, negate(a), a);
    int[] divisor = resize(mux(negativeB, negate(b), b), a.length + 1, false);
    int[] quotient = new int[a.length];
    int[] rest = new int[a.length + 1];
    for (int bit = a.length - 1; bit >= 0; bit--) {
      rest = shifted(rest, 1, dividend[bit]);
      quotient[bit] = Aig.not(less(rest, divisor, false));
      rest = mux(quotient[bit], subtract(rest, divisor), rest);
    }
    int[] size = wantsRemainder ? Arrays.copyOf(rest, a.length) : quotient;
    int negative = wantsRemainder ? negativeA : aig.xor(negativeA, negativeB);
    return mux(aig.any(b), mux(negative, negate(size), size), filled(Aig.UNKNOWN, a.length));
  }

  private int[] shift(int[] bits, int[] amount, int direction, int fill) {
    int[] result = bits;
    int allOut = Aig.FALSE;
    for (int bit = 0; bit < amount.length; bit++) {
      if (bit < Integer.SIZE - 1 && 1 << bit < bits.length) {
        result = mux(amount[bit], shifted(result, direction << bit, fill), result);
      } else {
        allOut = aig.or(allOut, amount[bit]);
      }
    }
    return mux(allOut, filled(fill, bits.length), result);
  }

  private static int[] shifted(int[] bits, int by, int fill) {
    return IntStream.range(0, bits.length)
        .map(bit -> bit - by >= 0 && bit - by < bits.length ? bits[bit - by] : fill)
        .toArray();
  }
}
