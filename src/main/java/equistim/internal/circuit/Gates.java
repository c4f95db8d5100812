package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** Some gates of a graph in a flat array, to be evaluated on 64 lanes at once. Immutable. */
public final class Gates {
  /** Node, left literal and right literal of each gate, in the order of evaluation. */
  private final int[] program;

  /** Takes those of the nodes that are gates. */
  public Gates(Aig aig, BitSet nodes) {
    // Level by level, so that the processor need not wait for one gate before it starts the next.
    int[] levels = new int[nodes.length()];
    IntUnaryOperator level = literal -> levels[Aig.node(literal)];
    nodes.stream()
        .filter(aig::isGate)
        .forEach(
            n ->
                levels[n] =
                    1 + Math.max(level.applyAsInt(aig.left(n)), level.applyAsInt(aig.right(n))));
    IntArrayList triples = new IntArrayList();
    nodes.stream()
        .filter(aig::isGate)
        .mapToLong(n -> (long) levels[n] << 32 | n)
        .sorted()
        .mapToInt(key -> (int) key)
        .forEach(n -> triples.add(n, aig.left(n), aig.right(n)));
    program = triples.toArray();
  }

  /** Computes the lanes of each gate in {@code values}, which is indexed by node. */
  public void evaluate(long[] values) {
    for (int i = 0; i < program.length; i += 3) {
      values[program[i]] = Aig.lanes(values, program[i + 1]) & Aig.lanes(values, program[i + 2]);
    }
  }

  /** Also computes where each gate is known: if both operands are, or if one is a known 0. */
  public void evaluate(long[] values, long[] known) {
    for (int i = 0; i < program.length; i += 3) {
      long left = Aig.lanes(values, program[i + 1]);
      long right = Aig.lanes(values, program[i + 2]);
      long leftKnown = known[Aig.node(program[i + 1])];
      long rightKnown = known[Aig.node(program[i + 2])];
      values[program[i]] = left & right;
      known[program[i]] = (leftKnown & (rightKnown | ~left)) | (rightKnown & ~right);
    }
  }
}
