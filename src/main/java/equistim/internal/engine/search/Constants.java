package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the values with which a design compares its inputs: keys, opcodes and addresses. */
final class Constants {
  private static final int FEWEST_BITS = 6;
  private static final int MOST = 48;

  /**
   * A gate that is true for one value of some inputs.
   *
   * @param bits for each of them, twice its number, plus one if it must be 0
   */
  record Constant(int literal, int[] bits) {}

  private Constants() {}

  /** The widest conjunctions of inputs among some nodes, leaving out those that are only a part. */
  static List<Constant> of(Aig aig, BitSet nodes, int[] inputs) {
    IntIntHashMap numbers = new IntIntHashMap();
    IntStream.range(0, inputs.length).forEach(i -> numbers.put(Aig.node(inputs[i]), i));
    // By literal: how many inputs it is a conjunction of, or 0 if it is anything else.
    int[] widths = new int[2 * aig.size()];
    BitSet parts = new BitSet();
    for (int n = nodes.nextSetBit(0); n >= 0; n = nodes.nextSetBit(n + 1)) {
      if (numbers.containsKey(n)) {
        widths[2 * n] = 1;
        widths[2 * n + 1] = 1;
      } else if (aig.isGate(n) && widths[aig.left(n)] > 0 && widths[aig.right(n)] > 0) {
        widths[2 * n] = Math.min(inputs.length, widths[aig.left(n)] + widths[aig.right(n)]);
        parts.set(aig.left(n));
        parts.set(aig.right(n));
      }
    }
    return nodes.stream()
        .map(n -> 2 * n)
        .filter(literal -> widths[literal] >= FEWEST_BITS && !parts.get(literal))
        .boxed()
        .sorted(Comparator.comparingInt(literal -> -widths[literal]))
        .limit(MOST)
        .map(literal -> new Constant(literal, bits(aig, literal, numbers)))
        .toList();
  }

  private static int[] bits(Aig aig, int conjunction, IntIntHashMap numbers) {
    BitSet seen = new BitSet();
    IntArrayList bits = new IntArrayList();
    for (IntArrayList work = IntArrayList.from(conjunction); !work.isEmpty(); ) {
      int literal = work.removeLast();
      int node = Aig.node(literal);
      if (!seen.get(literal) && aig.isGate(node)) {
        work.add(aig.left(node), aig.right(node));
      } else if (!seen.get(literal)) {
        bits.add(2 * numbers.get(node) + (literal & 1));
      }
      seen.set(literal);
    }
    return bits.toArray();
  }
}
