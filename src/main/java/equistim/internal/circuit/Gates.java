package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Some gates of a graph, to be evaluated on 64 lanes at once: from a flat array at first, and by a
 * {@link Kernel} once they have been evaluated often. Both give the same values. Thread-safe.
 */
public final class Gates {
  /** The JIT takes about as long over a gate as it saves in this many evaluations of it. */
  static final int COMPILED_AFTER = 1 << 17;

  /** The machine code of more gates would not fit the processor's caches. */
  private static final int MOST_COMPILED = 40_000;

  /** Node, left literal and right literal of each gate, in the order of evaluation. */
  private final int[] program;

  private final Tier plain = new Tier(false);
  private final Tier tracking = new Tier(true);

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
    Kernel kernel = plain.next();
    if (kernel == null) {
      interpret(values);
    } else {
      kernel.evaluate(values, values);
    }
  }

  /** Also computes where each gate is known: if both operands are, or if one is a known 0. */
  public void evaluate(long[] values, long[] known) {
    Kernel kernel = tracking.next();
    if (kernel == null) {
      interpret(values, known);
    } else {
      kernel.evaluate(values, known);
    }
  }

  /** Like {@link #evaluate(long[])}, and never compiled. */
  public void interpret(long[] values) {
    for (int i = 0; i < program.length; i += 3) {
      values[program[i]] = Aig.lanes(values, program[i + 1]) & Aig.lanes(values, program[i + 2]);
    }
  }

  void interpret(long[] values, long[] known) {
    for (int i = 0; i < program.length; i += 3) {
      long left = Aig.lanes(values, program[i + 1]);
      long right = Aig.lanes(values, program[i + 2]);
      long leftKnown = known[Aig.node(program[i + 1])];
      long rightKnown = known[Aig.node(program[i + 2])];
      values[program[i]] = left & right;
      known[program[i]] = (leftKnown & (rightKnown | ~left)) | (rightKnown & ~right);
    }
  }

  Kernel compile(boolean tracksUnknowns) {
    return new Kernel(program, tracksUnknowns);
  }

  /** Counts one kind of evaluation, and holds its kernel. */
  private final class Tier {
    private final boolean tracksUnknowns;

    /** Threads may lose each other's counts, which only delays the kernel. */
    private int evaluations;

    private volatile @Nullable Kernel kernel;

    Tier(boolean tracksUnknowns) {
      this.tracksUnknowns = tracksUnknowns;
    }

    /** The kernel for one more evaluation, or null if that is to be interpreted. */
    @Nullable Kernel next() {
      Kernel ready = kernel;
      return ready != null || program.length > 3 * MOST_COMPILED || ++evaluations < COMPILED_AFTER
          ? ready
          : compileOnce();
    }

    private synchronized Kernel compileOnce() {
      Kernel ready = kernel;
      if (ready == null) {
        ready = compile(tracksUnknowns);
        kernel = ready;
      }
      return ready;
    }
  }
}
