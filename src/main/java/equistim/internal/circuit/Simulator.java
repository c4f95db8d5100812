package equistim.internal.circuit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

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
  private boolean allKnown;

  /** Simulates the registers and whatever the {@code observed} literals read. */
  public Simulator(Aig aig, List<Register> state, int[] observed) {
    registers = state.stream().mapToInt(Register::literal).toArray();
    next = state.stream().mapToInt(Register::next).toArray();
    BitSet cone = aig.cone(next);
    cone.or(aig.cone(observed));
    gates = new Gates(aig, cone);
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
    hasUnknowns |= isKnown != -1;
    values[Aig.node(leaf)] = lanes;
    known[Aig.node(leaf)] = isKnown;
  }

  public long get(int literal) {
    return Aig.lanes(values, literal);
  }

  /** The lanes in which the literal depends on no x. */
  public long known(int literal) {
    return known[Aig.node(literal)];
  }

  /** Brings the gates up to date with the leaves. */
  public void settle() {
    long everywhere = -1;
    for (int i = 0; hasUnknowns && i < leaves.length; i++) {
      everywhere &= known[leaves[i]];
    }
    // Many runs soon know everything, and then have nothing more to track.
    if (everywhere == -1 && allKnown) {
      gates.evaluate(values);
    } else {
      gates.evaluate(values, known);
    }
    allKnown = everywhere == -1;
  }

  /** One clock edge, from settled gates. */
  public void tick() {
    for (int r = 0; r < registers.length; r++) {
      scratch[r] = get(next[r]);
    }
    store(values);
    if (hasUnknowns) {
      for (int r = 0; r < registers.length; r++) {
        scratch[r] = known(next[r]);
      }
      store(known);
    }
  }

  private void store(long[] nodes) {
    for (int r = 0; r < registers.length; r++) {
      nodes[Aig.node(registers[r])] = scratch[r];
    }
  }
}
