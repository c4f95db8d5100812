package equistim.internal.constrain;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Limits;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The registers that constraints add. Each starts at a constant, so none adds a choice to a trace.
 */
final class Monitors {
  private final AigBuilder aig;
  private final Map<Integer, Register> registers = new LinkedHashMap<>();
  private final Map<Integer, Integer> delays = new HashMap<>();
  private final Set<Integer> perTrace = new HashSet<>();
  private int first = Aig.FALSE;
  private int cycleZero = Aig.FALSE;

  Monitors(AigBuilder aig) {
    this.aig = aig;
  }

  List<Register> registers() {
    return List.copyOf(registers.values());
  }

  /** Whether a register belongs to the trace alone, so that a warm-up must not advance it. */
  boolean isPerTrace(Register register) {
    return perTrace.contains(register.literal());
  }

  /** A register that starts at 0; {@link #connect} gives it its next value. */
  int open() {
    Limits.SIGNALS.check(registers.size(), "the constraints");
    int leaf = aig.leaf();
    registers.put(leaf, new Register(leaf, Aig.FALSE, Start.ZERO));
    return leaf;
  }

  /** Like {@link #open}, but still 0 after a warm-up. */
  int openPerTrace() {
    int leaf = open();
    perTrace.add(leaf);
    return leaf;
  }

  void connect(int leaf, int next) {
    registers.put(leaf, new Register(leaf, next, Start.ZERO));
  }

  /** The literal's value of the cycle before, and false in the first. */
  int delayed(int literal) {
    if (literal == Aig.FALSE) {
      return literal;
    }
    return delays.computeIfAbsent(
        literal,
        next -> {
          int leaf = open();
          connect(leaf, next);
          return leaf;
        });
  }

  /** {@code $past}: the value of the cycle before, or the present one if there was none. */
  int past(int literal) {
    if (Aig.isConstant(literal)) {
      return literal;
    }
    if (first == Aig.FALSE) {
      first = Aig.not(delayed(Aig.TRUE));
    }
    return aig.mux(first, literal & ~1, delayed(literal & ~1)) ^ (literal & 1);
  }

  /** True in cycle 0 of the trace, whatever came before it. */
  int cycleZero() {
    if (cycleZero == Aig.FALSE) {
      int started = openPerTrace();
      connect(started, Aig.TRUE);
      cycleZero = Aig.not(started);
    }
    return cycleZero;
  }
}
