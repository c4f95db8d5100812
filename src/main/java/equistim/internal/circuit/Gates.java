package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;

/** Some gates of a graph in a flat array, to be evaluated on 64 lanes at once. Immutable. */
public final class Gates {
  /** Node, left literal and right literal of each gate, in the order of evaluation. */
  private final int[] program;

  /** Takes those of the nodes that are gates. */
  public Gates(Aig aig, BitSet nodes) {
    IntArrayList triples = new IntArrayList();
    nodes.stream().filter(aig::isGate).forEach(n -> triples.add(n, aig.left(n), aig.right(n)));
    program = triples.toArray();
  }

  public int count() {
    return program.length / 3;
  }

  /** Computes the lanes of each gate in {@code values}, which is indexed by node. */
  public void evaluate(long[] values) {
    for (int i = 0; i < program.length; i += 3) {
      values[program[i]] = Aig.lanes(values, program[i + 1]) & Aig.lanes(values, program[i + 2]);
    }
  }

  /** After {@link #evaluate}: a gate is known if both operands are, or if one is a known 0. */
  public void evaluateKnown(long[] values, long[] known) {
    for (int i = 0; i < program.length; i += 3) {
      long left = known[Aig.node(program[i + 1])];
      long right = known[Aig.node(program[i + 2])];
      known[program[i]] =
          (left & right)
              | (left & ~Aig.lanes(values, program[i + 1]))
              | (right & ~Aig.lanes(values, program[i + 2]));
    }
  }
}
