package equistim.internal.circuit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Simulates 64 runs of a circuit at once, and tracks which values depend on an x. One instance
 * serves one thread.
 */
public final class Simulator {
  private final int[] registers;
  private final int[] next;
  private final Gates gates;
  private final long[] values;
  private final long[] known;
  private final long[] scratch;
  private final int[] leaves;
  private boolean hasUnknowns;

  /** Whether every leaf was known when the gates last settled. */
  private boolean allKnown;

  /** False only while nothing at all is unknown, which in many runs is soon and for good. */
  private boolean tracking = true;

  /** Simulates the registers and whatever the {@code observed} literals read. */
  public Simulator(Aig aig, List<Register> state, int[] observed) {
    this(aig, state, observed, true);
  }

  /**
   * A faster one for long runs, of whose gates only the observed and the next state may be read.
   */
  public static Simulator ofResults(Aig aig, List<Register> state, int[] observed) {
    return new Simulator(aig, state, observed, false);
  }

  private Simulator(Aig aig, List<Register> state, int[] observed, boolean everyGate) {
    registers = state.stream().mapToInt(Register::literal).toArray();
    next = state.stream().mapToInt(Register::next).toArray();
    int[] results = IntStream.concat(IntStream.of(next), IntStream.of(observed)).toArray();
    BitSet cone = aig.cone(results);
    gates = everyGate ? new Gates(aig, cone) : Gates.computing(aig, results);
    leaves = cone.stream().filter(node -> !aig.isGate(node)).toArray();
    hasUnknowns =
        cone.get(Aig.node(Aig.UNKNOWN)) || state.stream().anyMatch(r -> r.start() == Start.UNKNOWN);
    values = new long[aig.size()];
    known = new long[aig.size()];
    scratch = new long[registers.length];
    Arrays.fill(known, -1);
    known[Aig.node(Aig.UNKNOWN)] = 0;
    restart(state);
  }

  /** Gives each register its start; a free one gets 0. */
  public void restart(List<Register> state) {
    for (Register register : state) {
      values[Aig.node(register.literal())] = register.start() == Start.ONE ? -1 : 0;
      known[Aig.node(register.literal())] = register.start() == Start.UNKNOWN ? 0 : -1;
      tracking |= register.start() == Start.UNKNOWN;
    }
  }

  /** Whether any value can ever be unknown. */
  public boolean hasUnknowns() {
    return hasUnknowns;
  }

  public void set(int leaf, long lanes) {
    values[Aig.node(leaf)] = lanes;
  }

  /** Sets a leaf that is an x outside the lanes of {@code isKnown}. */
  public void set(int leaf, long lanes, long isKnown) {
    if (isKnown != -1) {
      hasUnknowns = true;
      tracking = true;
    }
    values[Aig.node(leaf)] = lanes;
    known[Aig.node(leaf)] = isKnown;
  }

  public long get(int literal) {
    assert !gates.hides(literal);
    return Aig.lanes(values, literal);
  }

  /** The lanes in which the literal depends on no x. */
  public long known(int literal) {
    assert !gates.hides(literal);
    return known[Aig.node(literal)];
  }

  /** Brings the gates up to date with the leaves. */
  public void settle() {
    boolean leavesKnown = !tracking || areKnown(leaves);
    if (leavesKnown && allKnown) {
      gates.evaluate(values);
    } else {
      gates.evaluate(values, known);
    }
    allKnown = leavesKnown;
  }

  /** One clock edge, from settled gates. */
  public void tick() {
    for (int r = 0; r < registers.length; r++) {
      scratch[r] = get(next[r]);
    }
    store(values);
    if (hasUnknowns && tracking) {
      for (int r = 0; r < registers.length; r++) {
        scratch[r] = known(next[r]);
      }
      store(known);
      tracking = !allKnown || !areKnown(leaves);
    }
  }

  private boolean areKnown(int[] nodes) {
    long everywhere = -1;
    for (int i = 0; hasUnknowns && i < nodes.length; i++) {
      everywhere &= known[nodes[i]];
    }
    return everywhere == -1;
  }

  private void store(long[] nodes) {
    for (int r = 0; r < registers.length; r++) {
      nodes[Aig.node(registers[r])] = scratch[r];
    }
  }
}
