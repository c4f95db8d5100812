package equistim.internal.expression;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;

/**
 * The unary and binary operators, with the width and sign rules of IEEE 1800 clauses 11.6 to 11.8.
 */
final class Operators {
  private final AigBuilder aig;
  private final BitVectors vectors;

  Operators(AigBuilder aig) {
    this.aig = aig;
    vectors = new BitVectors(aig);
  }

  int truth(Operand operand) {
    return aig.any(operand.bits());
  }

  Operand unary(String operator, Operand a) {
    return switch (operator) {
      case "+" -> a;
      case "-" ->
          new Operand(
              a.width(), a.signed(), (width, signed) -> vectors.negate(a.in(width, signed)));
      case "~" ->
          new Operand(
              a.width(), a.signed(), (width, signed) -> BitVectors.not(a.in(width, signed)));
      case "&" -> Operand.of(aig.all(a.bits()));
      case "~&" -> Operand.of(Aig.not(aig.all(a.bits())));
      case "|" -> Operand.of(truth(a));
      case "!", "~|" -> Operand.of(Aig.not(truth(a)));
      case "^" -> Operand.of(aig.parity(a.bits()));
      default -> Operand.of(Aig.not(aig.parity(a.bits())));
    };
  }

  Operand binary(Operand a, String operator, Operand b) {
    return switch (operator) {
      case "&&" -> Operand.of(aig.and(truth(a), truth(b)));
      case "||" -> Operand.of(aig.or(truth(a), truth(b)));
      case "->" -> Operand.of(aig.or(Aig.not(truth(a)), truth(b)));
      case "<->" -> Operand.of(Aig.not(aig.xor(truth(a), truth(b))));
      case "==", "===", "!=", "!==", "==?", "!=?", "<", "<=", ">", ">=" ->
          Operand.of(compare(a, operator, b));
      case "<<", "<<<", ">>", ">>>", "**" ->
          new Operand(
              a.width(),
              a.signed(),
              (width, signed) -> lopsided(a.in(width, signed), signed, operator, b));
      default ->
          new Operand(
              Math.max(a.width(), b.width()),
              a.signed() && b.signed(),
              (width, signed) ->
                  arithmetic(a.in(width, signed), operator, b.in(width, signed), signed));
    };
  }

  Operand choice(Operand condition, Operand a, Operand b) {
    return new Operand(
        Math.max(a.width(), b.width()),
        a.signed() && b.signed(),
        (width, signed) -> vectors.mux(truth(condition), a.in(width, signed), b.in(width, signed)));
  }

  int compare(Operand left, String operator, Operand right) {
    int width = Math.max(left.width(), right.width());
    boolean signed = left.signed() && right.signed();
    int[] a = left.in(width, signed);
    int[] b = right.in(width, signed);
    return switch (operator) {
      case "<" -> vectors.less(a, b, signed);
      case ">" -> vectors.less(b, a, signed);
      case "<=" -> Aig.not(vectors.less(b, a, signed));
      case ">=" -> Aig.not(vectors.less(a, b, signed));
      default -> {
        boolean wildcards = operator.endsWith("?");
        int differs =
            aig.any(
                BitVectors.zip(
                    a, b, (x, y) -> wildcards && y == Aig.UNKNOWN ? Aig.FALSE : aig.xor(x, y)));
        yield operator.startsWith("!") ? differs : Aig.not(differs);
      }
    };
  }

  /** An operator whose right operand stands alone. */
  private int[] lopsided(int[] bits, boolean signed, String operator, Operand right) {
    int[] amount = right.bits();
    return switch (operator) {
      case "**" -> vectors.power(bits, signed, amount, right.signed());
      case ">>" -> vectors.shiftRight(bits, amount, Aig.FALSE);
      case ">>>" -> vectors.shiftRight(bits, amount, signed ? BitVectors.sign(bits) : Aig.FALSE);
      default -> vectors.shiftLeft(bits, amount, Aig.FALSE);
    };
  }

  private int[] arithmetic(int[] a, String operator, int[] b, boolean signed) {
    return switch (operator) {
      case "+" -> vectors.add(a, b);
      case "-" -> vectors.subtract(a, b);
      case "*" -> vectors.multiply(a, b);
      case "/" -> vectors.divide(a, b, signed);
      case "%" -> vectors.remainder(a, b, signed);
      case "&" -> BitVectors.zip(a, b, aig::and);
      case "|" -> BitVectors.zip(a, b, aig::or);
      case "^" -> BitVectors.zip(a, b, aig::xor);
      default -> BitVectors.not(BitVectors.zip(a, b, aig::xor));
    };
  }
}
