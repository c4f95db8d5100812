package equistim.internal.engine.explicit;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Sorts states into classes whose members have the same future: they agree in their weight, in
 * whether a trace may end there, and in how many successors they have in each class.
 *
 * <p>States with the very same successors form a class to begin with. The coarsest classes are then
 * sought by refining hashes, and are used only after an exact check.
 */
final class Lumping {
  /** Refining is given up once it has kept more than this share of the classes. */
  private static final double WORTHWHILE = 0.7;

  /** By state. */
  final int[] classOf;

  /** By class: one of its states. */
  final int[] members;

  private Lumping(int[] classOf, int[] members) {
    this.classOf = classOf;
    this.members = members;
  }

  /** {@code labels} gives equal numbers to the states that agree in weight and in ending. */
  static Lumping of(StateGraph graph, int[] labels, Effort effort, Budget budget) {
    Lumping fine = by(labels.length, state -> (long) graph.rowOf.get(state) << 32 | labels[state]);
    Rows rows = graph.rows;
    int kinds = fine.members.length;
    long[] hashes =
        Arrays.stream(fine.members).mapToLong(state -> Rng.mix(labels[state] + 1)).toArray();
    int[] edges = new int[rows.items.size()];
    Arrays.setAll(edges, e -> fine.classOf[rows.items.get(e)]);
    long[] sums = new long[rows.count()];
    int classes = 0;
    // Refining must stay cheaper than the counting that it is to save.
    for (int round = 1;
        round <= Math.max(16, graph.problem.cycles() / 4) && classes <= WORTHWHILE * kinds;
        round++) {
      budget.check();
      effort.spend(edges.length / 6 + 2L * kinds);
      for (int row = 0; row < sums.length; row++) {
        long sum = 0;
        for (int e = rows.start(row), end = rows.end(row); e < end; e++) {
          sum += hashes[edges[e]];
        }
        sums[row] = sum;
      }
      Arrays.setAll(
          hashes,
          kind -> Rng.mix(hashes[kind] + Rng.mix(sums[graph.rowOf.get(fine.members[kind])])));
      int before = classes;
      classes = LongHashSet.from(hashes).size();
      if (classes == before) {
        Lumping coarse = by(labels.length, state -> hashes[fine.classOf[state]]);
        return Arrays.stream(fine.members).allMatch(state -> coarse.isLike(state, graph, labels))
            ? coarse
            : fine;
      }
    }
    return fine;
  }

  /** The classes of a state's successors, sorted. */
  int[] profile(StateGraph graph, int state) {
    int row = graph.rowOf.get(state);
    int[] classes =
        Arrays.copyOfRange(graph.rows.items.buffer, graph.rows.start(row), graph.rows.end(row));
    Arrays.setAll(classes, i -> classOf[classes[i]]);
    Arrays.sort(classes);
    return classes;
  }

  private boolean isLike(int state, StateGraph graph, int[] labels) {
    int member = members[classOf[state]];
    return state == member
        || (labels[state] == labels[member]
            && Arrays.equals(profile(graph, state), profile(graph, member)));
  }

  private static Lumping by(int states, IntToLongFunction key) {
    LongIntHashMap numbers = new LongIntHashMap();
    IntArrayList members = new IntArrayList();
    int[] classOf = new int[states];
    for (int state = 0; state < states; state++) {
      if (numbers.putIfAbsent(key.applyAsLong(state), members.size())) {
        members.add(state);
      }
      classOf[state] = numbers.get(key.applyAsLong(state));
    }
    return new Lumping(classOf, members.toArray());
  }
}
