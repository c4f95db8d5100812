package equistim.internal.circuit;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Some gates of a graph, to be evaluated on 64 lanes at once: from a flat array at first, and by a
 * {@link Kernel} once they have been evaluated often. Both give the same values. Thread-safe.
 */
public final class Gates {
  /** The JIT takes about as long over a gate as it saves in this many evaluations of it. */
  static final int COMPILED_AFTER = 1 << 17;

  /** More gates do not fit the processor's caches, as machine code or when taken level by level. */
  private static final int MOST_CACHED = 40_000;

  /** Node, left literal and right literal of each gate, in the order of evaluation. */
  private final int[] program;

  private final Tier plain = new Tier(false);
  private final Tier tracking = new Tier(true);

  /** The gates whose values the compiled form leaves out. */
  private final BitSet inner = new BitSet();

  /** Takes gates in rising order, of which only the {@code kept} may be read. It stores less. */
  static Gates keeping(Aig aig, int[] ascending, BitSet kept) {
    Gates gates = new Gates(aig, ordered(aig, ascending));
    Arrays.stream(ascending).filter(gate -> !kept.get(gate)).forEach(gates.inner::set);
    return gates;
  }

  /** Takes those of the nodes that are gates, any of which may be read. */
  public Gates(Aig aig, BitSet nodes) {
    this(aig, ordered(aig, nodes.stream().filter(aig::isGate).toArray()));
  }

  /** Takes gates in the order of their evaluation. */
  Gates(Aig aig, int[] order) {
    program = new int[3 * order.length];
    for (int i = 0; i < order.length; i++) {
      program[3 * i] = order[i];
      program[3 * i + 1] = aig.left(order[i]);
      program[3 * i + 2] = aig.right(order[i]);
    }
  }

  /** Level by level, the processor need not wait for one gate before it starts the next. */
  private static int[] ordered(Aig aig, int[] gates) {
    if (gates.length > MOST_CACHED) {
      return gates;
    }
    int[] levels = new int[gates.length == 0 ? 0 : gates[gates.length - 1] + 1];
    int[] starts = new int[gates.length + 2];
    for (int gate : gates) {
      levels[gate] =
          1 + Math.max(levels[Aig.node(aig.left(gate))], levels[Aig.node(aig.right(gate))]);
      starts[levels[gate] + 1]++;
    }
    for (int level = 1; level < starts.length; level++) {
      starts[level] += starts[level - 1];
    }
    int[] order = new int[gates.length];
    for (int gate : gates) {
      order[starts[levels[gate]]++] = gate;
    }
    return order;
  }

  /** Whether a literal is a gate of these that may not be read. */
  boolean hides(int literal) {
    return inner.get(Aig.node(literal));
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

  /** With {@code known}, also where each gate is: if both operands are, or if one is a known 0. */
  void evaluate(long[] values, long @Nullable [] known) {
    if (known == null) {
      evaluate(values);
      return;
    }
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
    return new Kernel(program, inner, tracksUnknowns);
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
      return ready != null || program.length > 3 * MOST_CACHED || ++evaluations < COMPILED_AFTER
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
