package equistim.internal.engine.symbolic;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * A static order of inputs and registers, from the structure of the logic. Signals that meet in a
 * gate should be near each other, and a register near what its next value is computed from.
 */
public final class VariableOrder {
  private final Aig aig;
  private final int[] depth;
  private final BitSet seen = new BitSet();
  private final IntArrayList order = new IntArrayList();

  private VariableOrder(Aig aig) {
    this.aig = aig;
    depth = new int[aig.size()];
    for (int n = 0; n < aig.size(); n++) {
      if (aig.isGate(n)) {
        depth[n] = 1 + Math.max(depth[Aig.node(aig.left(n))], depth[Aig.node(aig.right(n))]);
      }
    }
  }

  /** The nodes of all leaves, top of the diagram first. */
  public static int[] of(Problem problem) {
    VariableOrder order = new VariableOrder(problem.aig());
    List<Register> registers = new ArrayList<>(problem.registers());
    registers.sort(Comparator.comparingInt(register -> -order.depth[Aig.node(register.next())]));
    for (Register register : registers) {
      order.visit(register.next());
      order.visit(register.literal());
    }
    Arrays.stream(problem.roots()).forEach(order::visit);
    Arrays.stream(problem.inputs()).forEach(order::visit);
    return order.order.toArray();
  }

  /** Appends the leaves below a literal, depth first and the deeper operand first. */
  private void visit(int literal) {
    IntArrayList stack = IntArrayList.from(Aig.node(literal));
    while (!stack.isEmpty()) {
      int node = stack.removeLast();
      if (seen.get(node)) {
        continue;
      }
      seen.set(node);
      if (aig.isGate(node)) {
        int left = Aig.node(aig.left(node));
        int right = Aig.node(aig.right(node));
        stack.add(
            depth[left] >= depth[right] ? right : left, depth[left] >= depth[right] ? left : right);
      } else {
        order.add(node);
      }
    }
  }
}
