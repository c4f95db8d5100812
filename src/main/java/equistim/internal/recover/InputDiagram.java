package equistim.internal.recover;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Conditions on the inputs as decision diagrams in flat arrays, a root for each group of conditions
 * that share inputs. A node tests an input, or something that the state decides, or whether a bias
 * applies. Children come before their parents. Immutable once made.
 */
final class InputDiagram {
  static final int NEVER = 0;
  static final int ALWAYS = 1;

  private static final int STEPS = 600_000;
  private static final int MOST_NODES = 60_000;
  private static final int MOST_IN_TABLE = 2_000_000;

  /** By node: the input's number, or the state's literal inverted; unused where it has a factor. */
  final int[] tests;

  /** By node: what a bias multiplies the high child by, or 0 for any other node. */
  final double[] factors;

  final int[] low;
  final int[] high;
  final int[] roots;

  /** By node: whether it or one below it tests the state. */
  final boolean[] stateful;

  /** Whether the diagrams hold every condition and bias; one that is too large is left out. */
  final boolean complete;

  /** Conditions that share inputs, and their conjunction. */
  private record Group(BitSet inputs, int set) {}

  /**
   * Builds the diagrams of a cone's goals.
   *
   * @param biases for each literal that the cone was made of, its factor, or 0 if it must be true
   */
  InputDiagram(InputCone cone, double[] biases) {
    int[] order = LeafOrder.interleaved(cone.aig(), cone.goals());
    InputSets sets = new InputSets(14);
    List<Group> groups = new ArrayList<>();
    complete = conjoin(cone, biases, order, sets, groups);

    IntIntHashMap numbers = new IntIntHashMap();
    IntArrayList listed = new IntArrayList();
    groups.forEach(group -> list(sets, group.set, numbers, listed));
    int size = listed.size() + 2;
    tests = new int[size];
    factors = new double[size];
    low = new int[size];
    high = new int[size];
    stateful = new boolean[size];
    for (int n = 2; n < size; n++) {
      int set = listed.get(n - 2);
      int level = sets.top(set);
      low[n] = number(sets.branch(set, level, 0), numbers);
      high[n] = number(sets.branch(set, level, 1), numbers);
      if (level >= order.length) {
        factors[n] = biases[cone.sources()[level - order.length]];
      } else {
        int place = cone.place(order[level]);
        tests[n] = place < 0 ? ~cone.fixed()[~place] : cone.inputs()[place];
      }
      stateful[n] = tests[n] < 0 || stateful[low[n]] || stateful[high[n]];
    }
    roots = groups.stream().mapToInt(group -> number(group.set, numbers)).toArray();
  }

  int size() {
    return tests.length;
  }

  /** Fills the groups, and returns whether every goal found room. */
  private static boolean conjoin(
      InputCone cone, double[] biases, int[] order, InputSets sets, List<Group> groups) {
    Aig aig = cone.aig();
    int[] values = new int[aig.size()];
    for (int level = 0; level < order.length; level++) {
      values[order[level]] = sets.input(level);
    }
    BitSet built = new BitSet();
    boolean all = true;
    for (int g = 0; g < cone.goals().length; g++) {
      sets.allow(sets.size() < MOST_IN_TABLE ? STEPS : 0);
      BitSet inputs = new BitSet();
      BitSet nodes = aig.cone(cone.goals()[g]);
      for (int n = nodes.nextSetBit(0); n >= 0; n = nodes.nextSetBit(n + 1)) {
        if (!aig.isGate(n)) {
          inputs.set(n, cone.place(n) >= 0);
        } else if (!built.get(n)) {
          values[n] = sets.and(Aig.image(values, aig.left(n)), Aig.image(values, aig.right(n)));
          built.set(n);
        }
      }
      int set = Aig.image(values, cone.goals()[g]);
      if (biases[cone.sources()[g]] > 0) {
        // A variable below all others equals the bias's condition, and so is on every path.
        int flag = sets.input(order.length + g);
        set = sets.and(sets.and(set, flag ^ 1) ^ 1, sets.and(set ^ 1, flag) ^ 1);
      }
      List<Group> joined =
          groups.stream().filter(other -> other.inputs.intersects(inputs)).toList();
      for (Group other : joined) {
        set = sets.and(set, other.set);
        inputs.or(other.inputs);
      }
      if (set < 0 || list(sets, set, new IntIntHashMap(), new IntArrayList()) > MOST_NODES) {
        all = false;
      } else {
        groups.removeAll(joined);
        groups.add(new Group(inputs, set));
      }
    }
    return all;
  }

  /** Numbers the nodes of a set, children first, and returns how many have been listed. */
  private static int list(InputSets sets, int set, IntIntHashMap numbers, IntArrayList listed) {
    if (set > Aig.TRUE && !numbers.containsKey(set)) {
      int level = sets.top(set);
      list(sets, sets.branch(set, level, 0), numbers, listed);
      list(sets, sets.branch(set, level, 1), numbers, listed);
      numbers.put(set, listed.size() + 2);
      listed.add(set);
    }
    return listed.size();
  }

  private static int number(int set, IntIntHashMap numbers) {
    return set <= Aig.TRUE ? set : numbers.get(set);
  }
}
