package equistim.internal.cudd;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.circuit.StateSets;
import java.util.function.IntUnaryOperator;

/** Copies functions of registers into {@link StateSets}. The order must not change meanwhile. */
public final class SetCopier {
  private final IntUnaryOperator registers;
  private final LongIntHashMap copies = new LongIntHashMap();

  /** Offset 0 stands for the constants. */
  private final IntArrayList nodes = IntArrayList.from(0);

  /** Takes the register of each variable. */
  public SetCopier(Manager dd, IntUnaryOperator registers) {
    this.registers = registers;
    copies.put(dd.one, StateSets.ALL);
  }

  public int add(Bdd function) {
    return copy(function.node());
  }

  public StateSets sets() {
    return new StateSets(nodes.toArray());
  }

  private int copy(long pointer) {
    long node = pointer & ~1L;
    int set = copies.getOrDefault(node, -1);
    if (set < 0) {
      int low = copy(Cudd.Cudd_E(node));
      int high = copy(Cudd.Cudd_T(node));
      set = 2 * nodes.size();
      nodes.add(registers.applyAsInt(Cudd.Cudd_NodeReadIndex(node)), low, high);
      copies.put(node, set);
    }
    return set ^ (int) (pointer & 1);
  }
}
