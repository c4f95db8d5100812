package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Which registers a literal depends on, over any number of cycles. */
public final class Cones {
  private static final int NONE = -1;
  private final Aig aig;
  private final List<Register> registers;
  private final int[] numbers;

  public Cones(Aig aig, List<Register> registers) {
    this.aig = aig;
    this.registers = registers;
    numbers = new int[aig.size()];
    Arrays.fill(numbers, NONE);
    for (int r = 0; r < registers.size(); r++) {
      numbers[Aig.node(registers.get(r).literal())] = r;
    }
  }

  /** The nodes that the literals depend on, their own included. */
  public BitSet nodes(int... literals) {
    BitSet seen = new BitSet();
    IntArrayList work = IntArrayList.from(literals);
    while (!work.isEmpty()) {
      int node = Aig.node(work.removeLast());
      if (!seen.get(node)) {
        seen.set(node);
        if (aig.isGate(node)) {
          work.add(aig.left(node), aig.right(node));
        } else if (numbers[node] != NONE) {
          work.add(registers.get(numbers[node]).next());
        }
      }
    }
    return seen;
  }

  /** The numbers of the registers that the literals depend on. */
  public BitSet registers(int... literals) {
    return registersAmong(nodes(literals));
  }

  public BitSet registersAmong(BitSet nodes) {
    BitSet found = new BitSet();
    nodes.stream().filter(node -> numbers[node] != NONE).forEach(node -> found.set(numbers[node]));
    return found;
  }

  /** The nodes that depend on an x, or on a register that starts as one. */
  public BitSet tainted() {
    BitSet tainted = new BitSet();
    tainted.set(Aig.node(Aig.UNKNOWN));
    registers.stream()
        .filter(r -> r.start() == Start.UNKNOWN)
        .forEach(r -> tainted.set(Aig.node(r.literal())));
    return dependents(tainted);
  }

  /** Some nodes, and all that depend on them over any number of cycles. */
  public BitSet dependents(BitSet sources) {
    BitSet tainted = (BitSet) sources.clone();
    for (int before = 0; before != tainted.cardinality(); ) {
      before = tainted.cardinality();
      tainted.or(aig.fanout(tainted.stream().map(node -> 2 * node).toArray()));
      registers.stream()
          .filter(r -> tainted.get(Aig.node(r.next())))
          .forEach(r -> tainted.set(Aig.node(r.literal())));
    }
    return tainted;
  }
}
