package equistim.crosscheck;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Random SystemVerilog expressions of mixed widths and signs. None can give an x. */
final class RandomExpressions {
  /** Something that can be read and selected from, declared as {@code [left:right]}. */
  record Vector(String name, int left, int right) {
    int width() {
      return Math.abs(left - right) + 1;
    }

    int low() {
      return Math.min(left, right);
    }
  }

  private static final String[] BINARY =
      "+ - + - & | ^ ~^ < <= > >= == != === !== && ||".split(" ");

  private final Random random;
  private final List<Vector> readable;

  RandomExpressions(Random random, List<Vector> readable) {
    this.random = random;
    this.readable = new ArrayList<>(readable);
  }

  void add(Vector vector) {
    readable.add(vector);
  }

  /** The same, and further vectors that are in scope for a while. */
  RandomExpressions with(Vector... more) {
    RandomExpressions inner = new RandomExpressions(random, readable);
    // They are there to be read, so each counts several times.
    for (int n = 0; n <= readable.size() / 3; n++) {
      inner.readable.addAll(List.of(more));
    }
    return inner;
  }

  String any() {
    return expression(1 + random.nextInt(3));
  }

  /** One bit that is seldom constant. */
  String condition() {
    return random.nextBoolean() ? "(^" + bits(3) + ")" : "(" + leaf() + " < " + leaf() + ")";
  }

  /** An unsigned value of exactly that width. */
  String bits(int width) {
    return "$unsigned("
        + width
        + "'("
        + vector().name
        + " ^ "
        + expression(random.nextInt(2))
        + "))";
  }

  String literal(int width) {
    return width + pick("'h", "'h", "'sh") + new BigInteger(width, random).toString(16);
  }

  String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String expression(int depth) {
    if (depth == 0) {
      return leaf();
    }
    String a = expression(depth - 1);
    String b = expression(random.nextInt(depth));
    return switch (random.nextInt(20)) {
      case 0 -> "(" + pick("-", "~", "!", "&", "|", "^", "~&", "~|", "~^") + a + ")";
      case 1, 2 ->
          "("
              + a
              + pick(" << ", " >> ", " >>> ", " >>> ", " <<< ")
              + bits(1 + random.nextInt(4))
              + ")";
      case 3, 4 -> "(" + condition() + " ? " + a + " : " + b + ")";
      case 5 -> "{" + sized(a) + ", " + sized(b) + "}";
      case 6 -> "{" + (1 + random.nextInt(3)) + "{" + sized(a) + "}}";
      case 7 -> pick("$signed(", "$unsigned(", "signed'(", "unsigned'(") + a + ")";
      case 8 -> sized(a);
      case 9 -> "(" + sized(a) + " * " + sized(b) + ")";
      case 10 -> {
        String sign = pick("$signed(", "$unsigned(");
        yield sign + sign + bits(6) + ")" + pick(" / ", " % ") + sign + bits(4) + " | 4'd1))";
      }
      case 11 ->
          "("
              + bits(4)
              + " inside {4'd"
              + random.nextInt(16)
              + ", [4'd3:4'd"
              + (3 + random.nextInt(6))
              + "], "
              + pattern(4)
              + "})";
      case 12 -> "(" + bits(3) + pick(" ==? ", " !=? ") + pattern(3) + ")";
      case 13 -> pick("$countones(", "$onehot(", "$onehot0(") + bits(5) + ")";
      default -> "(" + a + " " + pick(BINARY) + " " + b + ")";
    };
  }

  /** A literal with wildcards. */
  String pattern(int width) {
    StringBuilder digits = new StringBuilder();
    for (int bit = 0; bit < width; bit++) {
      digits.append(pick("0", "1", "?"));
    }
    return width + "'b" + digits;
  }

  private String sized(String value) {
    return "(" + (1 + random.nextInt(9)) + "'(" + value + "))";
  }

  private Vector vector() {
    return readable.get(random.nextInt(readable.size()));
  }

  private String leaf() {
    Vector vector = vector();
    int first = vector.low() + random.nextInt(vector.width());
    int second = vector.low() + random.nextInt(vector.width());
    boolean descends = vector.left >= vector.right;
    return switch (random.nextInt(14)) {
      case 0 -> literal(1 + random.nextInt(9));
      case 1 -> pick("1", "3", "(-2)", "100");
      case 2 -> vector.name + "[" + first + "]";
      case 3 ->
          vector.name
              + "["
              + (descends ? Math.max(first, second) : Math.min(first, second))
              + ":"
              + (descends ? Math.min(first, second) : Math.max(first, second))
              + "]";
      case 4 -> {
        // The base is 0 to 3, so two bits from it stay inside five.
        String base = "[{2'(" + vector().name + ")} + ";
        yield vector.width() < 5
            ? vector.name
            : vector.name + base + pick(vector.low() + " +: 2]", (vector.low() + 1) + " -: 2]");
      }
      default -> vector.name;
    };
  }
}
