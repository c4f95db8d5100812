package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.rtl.elaborate.Expression;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The unary and binary operators, by slang's names. */
final class Operations {
  private final Draft draft;
  private final AigBuilder aig;
  private final BitVectors vectors;

  Operations(Draft draft) {
    this.draft = draft;
    aig = draft.aig;
    vectors = new BitVectors(aig);
  }

  int[] unary(String operator, int[] a) {
    return switch (operator) {
      case "Plus" -> a;
      case "Minus" -> vectors.negate(a);
      case "BitwiseNot" -> BitVectors.not(a);
      case "BitwiseAnd" -> bit(aig.all(a));
      case "BitwiseNand" -> bit(Aig.not(aig.all(a)));
      case "BitwiseOr" -> bit(aig.any(a));
      case "BitwiseNor", "LogicalNot" -> bit(Aig.not(aig.any(a)));
      case "BitwiseXor" -> bit(aig.parity(a));
      case "BitwiseXnor" -> bit(Aig.not(aig.parity(a)));
      default -> throw new IllegalStateException("the operator " + operator);
    };
  }

  int[] binary(Expression.Binary e, int[] a, int[] b) {
    return switch (e.operator()) {
      case "LogicalAnd" -> bit(aig.and(aig.any(a), aig.any(b)));
      case "LogicalOr" -> bit(aig.or(aig.any(a), aig.any(b)));
      case "LogicalImplication" -> bit(aig.or(Aig.not(aig.any(a)), aig.any(b)));
      case "LogicalEquivalence" -> bit(Aig.not(aig.xor(aig.any(a), aig.any(b))));
      case "LogicalShiftLeft", "ArithmeticShiftLeft" -> vectors.shiftLeft(a, b, Aig.FALSE);
      case "LogicalShiftRight" -> vectors.shiftRight(a, b, Aig.FALSE);
      case "ArithmeticShiftRight" ->
          vectors.shiftRight(a, b, e.leftSigned() ? BitVectors.sign(a) : Aig.FALSE);
      case "Power" -> vectors.power(a, e.leftSigned(), b, e.rightSigned());
      default -> {
        boolean signed = e.leftSigned() && e.rightSigned();
        int width = Math.max(a.length, b.length);
        yield even(
            e.operator(),
            BitVectors.resize(a, width, signed),
            BitVectors.resize(b, width, signed),
            signed);
      }
    };
  }

  /** True where a bit is x or z. What merely depends on an x is sampled, and so is neither. */
  int isUnknown(int literal) {
    return draft.lack(literal) == Logic.Lack.X ? Aig.TRUE : floats(literal);
  }

  private int[] even(String operator, int[] a, int[] b, boolean signed) {
    return switch (operator) {
      case "Add" -> vectors.add(a, b);
      case "Subtract" -> vectors.subtract(a, b);
      case "Multiply" -> vectors.multiply(a, b);
      case "Divide" -> vectors.divide(a, b, signed);
      case "Mod" -> vectors.remainder(a, b, signed);
      case "BinaryAnd" -> BitVectors.zip(a, b, aig::and);
      case "BinaryOr" -> BitVectors.zip(a, b, aig::or);
      case "BinaryXor" -> BitVectors.zip(a, b, aig::xor);
      case "BinaryXnor" -> BitVectors.not(BitVectors.zip(a, b, aig::xor));
      case "Equality" -> bit(vectors.equal(a, b));
      case "Inequality" -> bit(Aig.not(vectors.equal(a, b)));
      case "LessThan" -> bit(vectors.less(a, b, signed));
      case "GreaterThan" -> bit(vectors.less(b, a, signed));
      case "LessThanEqual" -> bit(Aig.not(vectors.less(b, a, signed)));
      case "GreaterThanEqual" -> bit(Aig.not(vectors.less(a, b, signed)));
      default -> {
        int all =
            aig.all(IntStream.range(0, a.length).map(i -> matches(operator, a[i], b[i])).toArray());
        yield bit(operator.endsWith("Inequality") ? Aig.not(all) : all);
      }
    };
  }

  /** One bit of a comparison that gives x and z a meaning. */
  private int matches(String operator, int a, int b) {
    Logic.Lack left = written(a);
    Logic.Lack right = written(b);
    boolean wild =
        switch (operator) {
          case "CaseX" -> left != null || right != null;
          case "CaseZ" -> left == Logic.Lack.Z || right == Logic.Lack.Z;
          default -> operator.startsWith("Wildcard") && right != null;
        };
    if (wild) {
      return Aig.TRUE;
    }
    if (operator.startsWith("Wildcard") || (left == null && right == null)) {
      return Aig.not(aig.xor(a, b));
    }
    if (left != null && right != null) {
      return left == right ? Aig.TRUE : Aig.FALSE;
    }
    return left == Logic.Lack.Z ? floats(b) : right == Logic.Lack.Z ? floats(a) : Aig.FALSE;
  }

  private Logic.@Nullable Lack written(int literal) {
    Logic.Lack lack = draft.lack(literal);
    return lack == Logic.Lack.UNMODELLED ? null : lack;
  }

  private int floats(int literal) {
    return Aig.isConstant(literal)
        ? Aig.FALSE
        : draft.later(() -> draft.logic.floats(draft.settle(literal)));
  }

  private static int[] bit(int literal) {
    return new int[] {literal};
  }
}
