package equistim.internal.expression;

import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of an integer literal. */
final class Literals {
  private static final Pattern BASED = Pattern.compile("(\\d*)'(s?)([bodh])(.*)");
  private static final int UNSIZED = 32;

  private Literals() {}

  static Syntax.Literal of(Source.Span span, long value) {
    return new Syntax.Literal(
        span, BigInteger.valueOf(value), BigInteger.ZERO, UNSIZED, true, false, false);
  }

  static Syntax.Literal read(Source.Span span) {
    Limits.BUS_WIDTH.check(span.to() - span.from() - 16L, span.place());
    String text = span.text().replaceAll("[\\s_]", "").toLowerCase(Locale.ROOT);
    if (text.matches("'[01xz]")) {
      BigInteger wild = text.matches("'[xz]") ? BigInteger.ONE : BigInteger.ZERO;
      return new Syntax.Literal(
          span, text.equals("'1") ? BigInteger.ONE : BigInteger.ZERO, wild, 1, false, false, true);
    }
    Matcher based = BASED.matcher(text);
    if (!based.matches()) {
      BigInteger value = digits(span, text, 10);
      int width = Limits.BUS_WIDTH.check(Math.max(UNSIZED, value.bitLength() + 1), span.place());
      return new Syntax.Literal(span, value, BigInteger.ZERO, width, true, false, false);
    }
    int bitsEach = " b ohd".indexOf(based.group(3));
    boolean decimal = based.group(3).equals("d");
    String digits = based.group(4);
    BigInteger value =
        decimal
            ? digits(span, digits, 10)
            : digits(span, digits.replaceAll("[xz?]", "0"), 1 << bitsEach);
    BigInteger wild =
        decimal
            ? BigInteger.ZERO
            : digits(
                span,
                digits
                    .replaceAll("[^xz?]", "0")
                    .replaceAll("[xz?]", Integer.toHexString((1 << bitsEach) - 1)),
                1 << bitsEach);
    boolean sized = !based.group(1).isEmpty();
    long size =
        !sized
            ? Math.max(UNSIZED, value.or(wild).bitLength())
            : based.group(1).length() > 9 ? Long.MAX_VALUE : Long.parseLong(based.group(1));
    int width = Limits.BUS_WIDTH.check(size, span.place());
    if (width == 0 || value.bitLength() > width) {
      throw span.error("this value does not fit in " + Text.count(width, "bit"));
    }
    if (digits.matches("[xz?].*")) {
      wild = wild.or(BigInteger.valueOf(-1).shiftLeft(bitsEach * digits.length()));
    }
    return new Syntax.Literal(span, value, wild, width, !based.group(2).isEmpty(), sized, false);
  }

  private static BigInteger digits(Source.Span span, String digits, int radix) {
    if (digits.isEmpty() || !digits.chars().allMatch(c -> Character.digit(c, radix) >= 0)) {
      throw span.error(
          "this is not a number in base " + radix,
          digits.startsWith("0x") ? "\n  hexadecimal is written 'h" + digits.substring(2) : "");
    }
    return new BigInteger(digits, radix);
  }
}
