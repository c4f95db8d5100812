package equistim.internal.rtl.yosys;

import com.carrotsearch.hppc.IntHashSet;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;

/**
 * Removes the x that Yosys puts on the address and data of a write port while the port is idle. It
 * never reaches the memory, but a design that holds any x takes twice as long to simulate. An x
 * that the design does write stays.
 */
final class IdleX {
  /** Two gates for each enclosing {@code if}. An x that lies deeper stays, which is only slower. */
  private static final int DEPTH = 10;

  private final AigBuilder aig;

  /** Literals that are true whenever the port writes. */
  private final IntHashSet facts = new IntHashSet();

  IdleX(AigBuilder aig, int enable) {
    this.aig = aig;
    learn(enable, DEPTH);
  }

  /** A literal that has the same value while the port writes. */
  int strip(int literal) {
    return strip(literal, DEPTH);
  }

  private int strip(int literal, int depth) {
    int[] operands = aig.operands(literal);
    if (operands.length == 0 || depth == 0) {
      return literal;
    }
    int gate =
        operands[0] == Aig.UNKNOWN && isFalse(operands[1], depth)
            ? Aig.FALSE
            : aig.and(strip(operands[0], depth - 1), strip(operands[1], depth - 1));
    return Aig.inverted(literal) ? Aig.not(gate) : gate;
  }

  private boolean isFalse(int literal, int depth) {
    int[] operands = aig.operands(literal);
    return facts.contains(Aig.not(literal))
        || (depth > 0
            && operands.length > 0
            && !Aig.inverted(literal)
            && (isFalse(operands[0], depth - 1) || isFalse(operands[1], depth - 1)));
  }

  private void learn(int literal, int depth) {
    if (facts.add(literal) && depth > 0 && !Aig.inverted(literal)) {
      for (int operand : aig.operands(literal)) {
        learn(operand, depth - 1);
      }
    }
  }
}
