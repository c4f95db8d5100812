package equistim.internal.engine.explicit;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.sat.GateSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lists the values that some literals take, in one state, over all inputs that make a guard true.
 *
 * <p>Where few inputs matter, all their values are simulated at once. Where more do, it splits on
 * the busiest input, which in control logic soon leaves few. Where splitting finds little that is
 * new, as with a parity, Sat4j lists the rest.
 */
final class Image {
  /** Receives a value, which starts at an offset; returns whether it is new. */
  interface Sink {
    boolean add(long[] words, int from);
  }

  private static final int MOST_SIMULATED_LEAVES = 8;
  private static final int FREE_SPLITS = 4096;
  private static final int SPLITS_FOR_EACH_VALUE = 64;
  private static final long[] PATTERNS = {
    0xaaaaaaaaaaaaaaaaL,
    0xccccccccccccccccL,
    0xf0f0f0f0f0f0f0f0L,
    0xff00ff00ff00ff00L,
    0xffff0000ffff0000L,
    0xffffffff00000000L
  };

  private final Residual whole;
  private final int fixedLeaves;
  private final int outputs;
  private final int stride;
  private final Budget budget;
  private final List<Residual> stack = new ArrayList<>();
  private final long[] values;
  private final long[] found;
  private final long[] groups = new long[Lanes.COUNT];
  private final long[] block = new long[Lanes.COUNT];
  private final long[] varying;
  private long splitsLeft;
  private Effort effort = Effort.unlimited();

  Image(Aig aig, int[] fixed, int[] free, int[] literals, int guard, Budget budget) {
    this.budget = budget;
    whole =
        Residual.of(
            aig,
            IntStream.concat(Arrays.stream(fixed), Arrays.stream(free)).toArray(),
            IntStream.concat(Arrays.stream(literals), IntStream.of(guard)).toArray());
    fixedLeaves = fixed.length;
    outputs = literals.length;
    stride = BitRows.wordsFor(outputs);
    values = new long[whole.size];
    found = new long[Lanes.COUNT * stride];
    varying = new long[outputs];
  }

  void list(long[] state, int from, Effort allowance, Sink sink) {
    effort = allowance;
    effort.spend(whole.size / 3 + 10);
    Residual logic = level(0);
    logic.fixFirst(whole, fixedLeaves, state, from);
    splitsLeft = FREE_SPLITS;
    if (!split(0, sink)) {
      solve(logic, sink);
    }
  }

  /** Returns false if it gave up. */
  private boolean split(int depth, Sink sink) {
    Residual logic = level(depth);
    budget.check();
    if (logic.roots[outputs] == Aig.FALSE || (outputs == 0 && splitsLeft > FREE_SPLITS)) {
      return true; // With no literals there is but one value, and it has been found.
    }
    if (logic.leaves <= MOST_SIMULATED_LEAVES) {
      for (int pass = 0; pass < 1 << Math.max(0, logic.leaves - PATTERNS.length); pass++) {
        simulate(logic, pass, sink);
      }
      return true;
    }
    int leaf = logic.busiestLeaf();
    for (int value = 0; value < 2; value++) {
      effort.spend(logic.size / 2 + outputs / 4);
      level(depth + 1).fixOne(logic, leaf, value);
      if (--splitsLeft < 0 || !split(depth + 1, sink)) {
        return false;
      }
    }
    return true;
  }

  private void simulate(Residual logic, int pass, Sink sink) {
    for (int leaf = 0; leaf < logic.leaves; leaf++) {
      values[1 + leaf] =
          leaf < PATTERNS.length ? PATTERNS[leaf] : -(pass >> (leaf - PATTERNS.length) & 1);
    }
    for (int node = logic.leaves + 1; node < logic.size; node++) {
      values[node] =
          Aig.lanes(values, logic.operands[2 * node])
              & Aig.lanes(values, logic.operands[2 * node + 1]);
    }
    long legal = Aig.lanes(values, logic.roots[outputs]);
    // One lane of each group of equal values is enough; a lane's equals are found a literal at a
    // time.
    int count = 0;
    int differing = 0;
    for (int i = 0; i < outputs; i++) {
      long lanes = Aig.lanes(values, logic.roots[i]) & legal;
      if (lanes != 0 && lanes != legal) {
        varying[differing++] = lanes;
      }
    }
    for (long rest = legal; rest != 0; ) {
      int lane = Long.numberOfTrailingZeros(rest);
      long same = rest;
      for (int i = 0; i < differing; i++) {
        same &= varying[i] ^ ((varying[i] >>> lane & 1) - 1);
      }
      groups[count++] = lane;
      rest &= ~same;
    }
    effort.spend(logic.size / 8 + 20L * stride + 4L * count);
    deliver(logic, count, sink);
  }

  private void deliver(Residual logic, int count, Sink sink) {
    for (int word = 0; word < stride; word++) {
      int bits = Math.min(Long.SIZE, outputs - Long.SIZE * word);
      for (int bit = 0; bit < Long.SIZE; bit++) {
        block[bit] = bit < bits ? Aig.lanes(values, logic.roots[Long.SIZE * word + bit]) : 0;
      }
      Lanes.transpose(block);
      for (int g = 0; g < count; g++) {
        found[g * stride + word] = block[(int) groups[g]];
      }
    }
    for (int g = 0; g < count; g++) {
      splitsLeft +=
          sink.add(found, g * stride)
              ? (outputs == 0 ? 2 * FREE_SPLITS : SPLITS_FOR_EACH_VALUE)
              : 0;
    }
  }

  private void solve(Residual logic, Sink sink) {
    AigBuilder builder = new AigBuilder("the design");
    int[] images = new int[logic.size];
    for (int node = 1; node < logic.size; node++) {
      images[node] =
          node <= logic.leaves
              ? builder.leaf()
              : builder.and(
                  Aig.image(images, logic.operands[2 * node]),
                  Aig.image(images, logic.operands[2 * node + 1]));
    }
    int[] roots = Arrays.stream(logic.roots).map(root -> Aig.image(images, root)).toArray();
    GateSolver solver = GateSolver.over(builder.build(), roots, effort, budget);
    solver.require(roots[outputs]);
    while (solver.solve()) {
      effort.spend(2000);
      Arrays.fill(found, 0, stride, 0);
      int[] other = new int[outputs + 1];
      for (int i = 0; i < outputs; i++) {
        int value = solver.value(roots[i]) ? 1 : 0;
        found[i >>> 6] |= (long) value << i;
        other[i] = roots[i] ^ value;
      }
      sink.add(found, 0);
      solver.require(other);
    }
  }

  private Residual level(int depth) {
    if (depth == stack.size()) {
      stack.add(new Residual(outputs + 1));
    }
    return stack.get(depth);
  }
}
