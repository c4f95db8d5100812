package equistim.internal.recover;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.bits.VectorTable;
import equistim.internal.circuit.Aig;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Remembers, for each transition that has come up, all the inputs that make it. It keeps sets and
 * never a chosen vector, so what it remembers cannot change an answer. One instance serves one
 * thread.
 */
final class KnownTransitions {
  private static final int STEPS = 20_000;
  private static final int MOST_WORDS = 1 << 21;
  private static final int MOST_CREDIT = 100_000;

  private final InputCone cone;

  /** The goals that read least of the state come first, so that states share their conjunctions. */
  private final int[] order;

  private final int[] values;
  private final long[] block = new long[Lanes.COUNT];
  private final long[] stateKeys;
  private final long[] transitionKeys;
  private final VectorTable states;
  private final VectorTable transitions;
  private final InputSets sets = new InputSets(16);

  /** For each state, the set of inputs that makes each goal true. */
  private final IntArrayList goalSets = new IntArrayList();

  private final IntArrayList transitionSets = new IntArrayList();
  private int credit = MOST_CREDIT;

  KnownTransitions(InputCone cone) {
    this(cone, byStateRead(cone));
  }

  private KnownTransitions(InputCone cone, int[] order) {
    this.cone = cone;
    this.order = order;
    values = new int[cone.aig().size()];
    states = new VectorTable(cone.fixed().length);
    // A transition is its wanted values, and in one more word its state's number.
    transitions = new VectorTable(Long.SIZE * (BitRows.wordsFor(cone.goals().length) + 1));
    stateKeys = new long[Lanes.COUNT * states.stride];
    transitionKeys = new long[Lanes.COUNT * transitions.stride];
  }

  private static int[] byStateRead(InputCone cone) {
    Aig aig = cone.aig();
    // By node: the fixed leaves that it reads, of which every 64th share a bit.
    long[] read = new long[aig.size()];
    for (int i = 0; i < cone.fixed().length; i++) {
      read[Aig.node(cone.fixedLeaf(i))] = 1L << i;
    }
    for (int n = cone.firstGate(); n < read.length; n++) {
      read[n] = read[Aig.node(aig.left(n))] | read[Aig.node(aig.right(n))];
    }
    return IntStream.range(0, cone.goals().length)
        .boxed()
        .sorted(Comparator.comparingInt(g -> Long.bitCount(read[Aig.node(cone.goals()[g])])))
        .mapToInt(g -> g)
        .toArray();
  }

  /**
   * Whether transitions have lately come up again often enough to make looking here first worth it.
   */
  boolean pays() {
    return credit > 0;
  }

  /** An empty successor if this one has grown too large, or else itself. */
  KnownTransitions withRoom() {
    if (4L * sets.size()
            + goalSets.size()
            + (long) states.size() * states.stride
            + (long) transitions.size() * transitions.stride
        < MOST_WORDS) {
      return this;
    }
    KnownTransitions fresh = new KnownTransitions(cone, order);
    fresh.credit = credit;
    return fresh;
  }

  /**
   * Moves {@code inputs} to the nearest solution in the given lanes; returns those that were too
   * hard.
   */
  long solve(long[] fixed, long[] wanted, long[] inputs, long lanes) {
    byLane(fixed, stateKeys, states.stride);
    byLane(wanted, transitionKeys, transitions.stride);
    long hard = 0;
    for (long rest = lanes; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      int state = states.intern(stateKeys, lane * states.stride);
      if (state * wanted.length == goalSets.size()) {
        learnState(fixed, lane);
      }
      transitionKeys[(lane + 1) * transitions.stride - 1] = state;
      int transition = transitions.intern(transitionKeys, lane * transitions.stride);
      if (transition == transitionSets.size()) {
        learnTransition(state, wanted, lane);
      } else {
        credit = Math.min(MOST_CREDIT, credit + 1);
      }
      int set = transitionSets.get(transition);
      if (set < 0) {
        hard |= 1L << lane;
        credit = Math.max(-MOST_CREDIT, credit - 100);
      }
      sets.moveInto(set, inputs, lane);
    }
    return hard;
  }

  private void learnState(long[] fixed, int lane) {
    Aig aig = cone.aig();
    sets.allow(STEPS);
    for (int i = 0; i < fixed.length; i++) {
      values[Aig.node(cone.fixedLeaf(i))] = (int) (fixed[i] >>> lane & 1);
    }
    for (int i = 0; i < cone.inputs().length; i++) {
      values[Aig.node(cone.inputLeaf(i))] = sets.input(i);
    }
    for (int n = cone.firstGate(); n < values.length; n++) {
      values[n] = sets.and(Aig.image(values, aig.left(n)), Aig.image(values, aig.right(n)));
    }
    for (int goal : cone.goals()) {
      goalSets.add(Aig.image(values, goal));
    }
    credit = Math.max(-MOST_CREDIT, credit - 4);
  }

  private void learnTransition(int state, long[] wanted, int lane) {
    sets.allow(STEPS);
    int set = Aig.TRUE;
    for (int g : order) {
      set =
          sets.and(set, goalSets.get(state * wanted.length + g) ^ (int) (~wanted[g] >>> lane & 1));
    }
    transitionSets.add(set);
    credit = Math.max(-MOST_CREDIT, credit - 1);
  }

  private void byLane(long[] signals, long[] keys, int stride) {
    for (int from = 0; from < signals.length; from += Lanes.COUNT) {
      int count = Math.min(Lanes.COUNT, signals.length - from);
      System.arraycopy(signals, from, block, 0, count);
      Arrays.fill(block, count, Lanes.COUNT, 0);
      Lanes.transpose(block);
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        keys[lane * stride + from / Lanes.COUNT] = block[lane];
      }
    }
  }
}
