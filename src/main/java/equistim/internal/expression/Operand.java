package equistim.internal.expression;

import equistim.internal.circuit.BitVectors;

/**
 * An expression whose own width and sign are known, but not yet those of its context. An operator
 * such as {@code +} passes the context down to its operands, so gates can be made only afterwards.
 */
public record Operand(int width, boolean signed, Builder builder) {
  /** Makes the gates for a context that is at least as wide as the expression. */
  public interface Builder {
    int[] build(int width, boolean signed);
  }

  /** An operand that no context changes: it is just extended. */
  static Operand of(int[] bits, boolean signed) {
    return new Operand(
        bits.length,
        signed,
        (width, contextSigned) -> BitVectors.resize(bits, width, contextSigned));
  }

  static Operand of(int literal) {
    return of(new int[] {literal}, false);
  }

  int[] in(int contextWidth, boolean contextSigned) {
    return builder.build(contextWidth, contextSigned);
  }

  /** The bits when the expression stands alone. */
  public int[] bits() {
    return in(width, signed);
  }
}
