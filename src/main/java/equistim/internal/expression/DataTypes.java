package equistim.internal.expression;

import java.util.Map;
import java.util.function.UnaryOperator;

/** The integer types of the language, for casts and for formal arguments. */
final class DataTypes {
  private static final Map<String, Integer> WIDTHS =
      Map.of(
          "bit",
          1,
          "logic",
          1,
          "reg",
          1,
          "byte",
          8,
          "shortint",
          16,
          "int",
          32,
          "integer",
          32,
          "longint",
          64);

  private DataTypes() {}

  static boolean isBuiltIn(String name) {
    return WIDTHS.containsKey(name);
  }

  static int width(String builtIn) {
    return WIDTHS.getOrDefault(builtIn, 1);
  }

  static boolean isSigned(String builtIn) {
    return width(builtIn) > 1;
  }

  /**
   * Reads a type, and returns the conversion to it. Any but an integer type leaves a value as it
   * is, so that a structure keeps its members.
   */
  static UnaryOperator<Syntax> read(Tokens tokens) {
    Tokens.Token first = tokens.peek();
    if (isBuiltIn(first.text())) {
      tokens.take();
    } else if (!tokens.at("[") && !tokens.at("signed") && !tokens.at("unsigned")) {
      do {
        tokens.takeName();
      } while (tokens.accept("::"));
      return UnaryOperator.identity();
    }
    boolean signed =
        tokens.accept("signed") || (!tokens.accept("unsigned") && isSigned(first.text()));
    boolean ranged = tokens.accept("[");
    Syntax left =
        ranged ? new Parser(tokens).property() : Literals.of(first.span(), width(first.text()) - 1);
    if (ranged) {
      tokens.expect(":");
    }
    Syntax right = ranged ? new Parser(tokens).property() : Literals.of(first.span(), 0);
    if (ranged) {
      tokens.expect("]");
    }
    return value -> new Syntax.Typed(value.span(), value, left, right, signed);
  }
}
