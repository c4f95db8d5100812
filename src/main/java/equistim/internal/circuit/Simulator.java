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
  private final Stepper stepper;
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

  /** A faster one for long runs, of whose gates only the observed may be read. */
  public static Simulator ofResults(Aig aig, List<Register> state, int[] observed) {
    return new Simulator(aig, state, observed, false);
  }

  private Simulator(Aig aig, List<Register> state, int[] observed, boolean everyGate) {
    BitSet cone =
        aig.cone(
            IntStream.concat(state.stream().mapToInt(Register::next), IntStream.of(observed))
                .toArray());
    stepper =
        everyGate ? Stepper.ofNodes(aig, state, cone) : Stepper.observing(aig, state, observed);
    leaves = cone.stream().filter(node -> !aig.isGate(node)).toArray();
    hasUnknowns =
        cone.get(Aig.node(Aig.UNKNOWN)) || state.stream().anyMatch(r -> r.start() == Start.UNKNOWN);
    values = new long[aig.size()];
    known = new long[aig.size()];
    scratch = stepper.scratch();
    Arrays.fill(known, -1);
    known[Aig.node(Aig.UNKNOWN)] = 0;
    restart(state);
  }

  private Simulator(Simulator source) {
    stepper = source.stepper;
    values = source.values.clone();
    known = source.known.clone();
    scratch = source.scratch;
    leaves = source.leaves;
    hasUnknowns = source.hasUnknowns;
    allKnown = source.allKnown;
    tracking = source.tracking;
  }

  /** A copy, for the same thread, that has taken the next edge. */
  public Simulator ticked() {
    Simulator copy = new Simulator(this);
    copy.tick();
    return copy;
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
    assert !stepper.hides(literal);
    return Aig.lanes(values, literal);
  }

  /** The lanes in which the literal depends on no x. */
  public long known(int literal) {
    assert !stepper.hides(literal);
    return known[Aig.node(literal)];
  }

  /** Brings the gates up to date with the leaves. */
  public void settle() {
    boolean leavesKnown = !tracking || areKnown(leaves);
    stepper.settle(values, leavesKnown && allKnown ? null : known);
    allKnown = leavesKnown;
  }

  /** One clock edge, from settled gates. */
  public void tick() {
    boolean tracks = hasUnknowns && tracking;
    stepper.tick(values, tracks ? known : null, scratch);
    if (tracks) {
      tracking = !allKnown || !areKnown(leaves);
    }
  }

  private boolean areKnown(int[] nodes) {
    for (int i = 0; hasUnknowns && i < nodes.length; i++) {
      if (known[nodes[i]] != -1) {
        return false;
      }
    }
    return true;
  }
}
