package equistim.internal.recover;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Gates;
import java.util.Arrays;

/**
 * Searches for the inputs of 64 traces at once, a bit of each word for each. One call of Sat4j
 * costs more than a hundred simulation steps, and most transitions need far less than Sat4j.
 *
 * <p>A round pushes the values known so far forwards and the wanted values backwards. It then tries
 * the implied inputs together with the preferred values of all others. A lane in which that fails
 * decides its next input, or on a conflict takes back its last decision. Inputs are decided in
 * order and preferred value first, so the first solution is the nearest.
 */
final class LaneSearch {
  private final InputCone cone;
  private final Aig aig;
  private final Gates gates;

  /** By literal: the lanes in which it is known to be true. */
  private final long[] holds;

  /** By node: the lanes in which the assigned inputs leave it open. */
  private final long[] open;

  /** By node: the lanes in which an open goal depends on it. */
  private final long[] relevant;

  /** By node: its value under the guess. */
  private final long[] values;

  // By input. The assigned ones form a prefix, and only a decided one has a second value to try.
  private final long[] assigned;
  private final long[] decided;
  private final long[] choice;

  /** How many inputs {@link #complete} last kept with success. */
  private int kept;

  LaneSearch(InputCone cone) {
    this.cone = cone;
    aig = cone.aig();
    gates = new Gates(aig, aig.cone(cone.goals()));
    holds = new long[2 * aig.size()];
    open = new long[aig.size()];
    relevant = new long[aig.size()];
    values = new long[aig.size()];
    assigned = new long[cone.inputs().length];
    decided = new long[assigned.length];
    choice = new long[assigned.length];
  }

  /**
   * Changes {@code inputs} from the preferred values to the solution, in the given lanes.
   *
   * @return the lanes that are still unsolved after that many rounds; their inputs are unchanged
   */
  long solve(long[] fixed, long[] wanted, long[] inputs, long lanes, int rounds) {
    load(fixed);
    Arrays.fill(assigned, 0);
    Arrays.fill(decided, 0);
    long pending = lanes;
    for (int round = 0; round < rounds && pending != 0; round++) {
      forwards(fixed);
      long conflict = backwards(wanted);
      pending &= ~guess(wanted, inputs, pending & ~conflict);
      decide(inputs, pending & ~conflict);
      backtrack(pending & conflict);
    }
    return pending;
  }

  /**
   * Like {@link #solve}, for inputs of which the last are implied by the others. It bisects for the
   * number to keep: too many give a conflict, and too few imply nothing.
   */
  long complete(long[] fixed, long[] wanted, long[] inputs, long lanes) {
    load(fixed);
    System.arraycopy(inputs, 0, choice, 0, inputs.length);
    long pending = lanes;
    int least = 0;
    int most = inputs.length;
    for (int count = kept; least <= most && pending != 0; count = (least + most) / 2) {
      Arrays.fill(assigned, 0, count, -1);
      Arrays.fill(assigned, count, assigned.length, 0);
      forwards(fixed);
      long conflict = backwards(wanted);
      pending &= ~guess(wanted, inputs, pending & ~conflict);
      if (pending == 0) {
        kept = count;
      } else if ((pending & conflict) != 0) {
        most = count - 1;
      } else {
        least = count + 1;
      }
    }
    return pending;
  }

  private void load(long[] fixed) {
    for (int i = 0; i < fixed.length; i++) {
      values[Aig.node(cone.fixedLeaf(i))] = fixed[i];
    }
  }

  private void forwards(long[] fixed) {
    know(Aig.FALSE, 0, -1);
    for (int i = 0; i < fixed.length; i++) {
      know(cone.fixedLeaf(i), fixed[i], ~fixed[i]);
    }
    for (int i = 0; i < assigned.length; i++) {
      know(cone.inputLeaf(i), assigned[i] & choice[i], assigned[i] & ~choice[i]);
    }
    for (int n = cone.firstGate(); n < open.length; n++) {
      int left = aig.left(n);
      int right = aig.right(n);
      know(2 * n, holds[left] & holds[right], holds[left ^ 1] | holds[right ^ 1]);
    }
  }

  private void know(int literal, long one, long zero) {
    holds[literal] = one;
    holds[literal + 1] = zero;
    open[literal >>> 1] = ~(one | zero);
    relevant[literal >>> 1] = 0;
  }

  /** Returns the lanes in which some node would have to be both 0 and 1. */
  private long backwards(long[] wanted) {
    int[] goals = cone.goals();
    for (int g = 0; g < goals.length; g++) {
      holds[goals[g]] |= wanted[g];
      holds[goals[g] ^ 1] |= ~wanted[g];
      relevant[goals[g] >>> 1] = -1;
    }
    long conflict = 0;
    for (int n = open.length - 1; n >= cone.firstGate(); n--) {
      int left = aig.left(n);
      int right = aig.right(n);
      long one = holds[2 * n];
      long zero = holds[2 * n + 1];
      long matters = relevant[n] & open[n];
      conflict |= one & zero;
      holds[left ^ 1] |= zero & holds[right];
      holds[right ^ 1] |= zero & holds[left];
      holds[left] |= one;
      holds[right] |= one;
      relevant[left >>> 1] |= matters;
      relevant[right >>> 1] |= matters;
    }
    for (int i = 0; i < assigned.length; i++) {
      conflict |= holds[cone.inputLeaf(i)] & holds[cone.inputLeaf(i) + 1];
    }
    return conflict;
  }

  /** Returns the lanes that the guess solves, and stores it for them. */
  private long guess(long[] wanted, long[] inputs, long lanes) {
    if (lanes == 0) {
      return 0;
    }
    for (int i = 0; i < inputs.length; i++) {
      int leaf = cone.inputLeaf(i);
      values[leaf >>> 1] = (inputs[i] | holds[leaf]) & ~holds[leaf + 1];
    }
    gates.evaluate(values);
    long solved = lanes;
    for (int g = 0; g < wanted.length; g++) {
      solved &= ~(Aig.lanes(values, cone.goals()[g]) ^ wanted[g]);
    }
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] ^= (inputs[i] ^ values[cone.inputLeaf(i) >>> 1]) & solved;
    }
    return solved;
  }

  /** Assigns the guess up to and including the first input that is a real choice. */
  private void decide(long[] inputs, long lanes) {
    long looking = lanes;
    for (int i = 0; i < inputs.length && looking != 0; i++) {
      int leaf = cone.inputLeaf(i);
      long fresh = looking & ~assigned[i];
      long free = fresh & relevant[leaf >>> 1] & ~holds[leaf] & ~holds[leaf + 1];
      choice[i] ^= (choice[i] ^ values[leaf >>> 1]) & fresh;
      assigned[i] |= fresh;
      decided[i] |= free;
      looking &= ~free;
    }
  }

  private void backtrack(long lanes) {
    long looking = lanes;
    for (int i = assigned.length - 1; i >= 0 && looking != 0; i--) {
      long flip = looking & decided[i];
      choice[i] ^= flip;
      decided[i] &= ~flip;
      looking &= ~flip;
      assigned[i] &= ~looking;
    }
  }
}
