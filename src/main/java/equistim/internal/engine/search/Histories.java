package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Draws the observed histories of a {@link Sketch} in proportion to their weights, however many of
 * its paths show each. A node is the set of states that a history may have led to, so the paths
 * between nodes are the histories, and are counted backwards. Where the sketch is true to the
 * design, this is the exact distribution. Immutable once made.
 */
final class Histories {
  private static final long MOST_COUNTS = 6_000_000;
  private static final long MOST_SUMS = 100_000_000;

  private static final int MOST_DETOURS = 1000;

  private final Sketch sketch;
  private final int cycles;

  /** By node: its states, sorted. */
  private final List<IntArrayList> nodes = new ArrayList<>();

  // By node, its first move. By move, an edge with its label, which accepts if any does; its node.
  private final IntArrayList firstMove = IntArrayList.from(0);
  private final IntArrayList moveEdges = new IntArrayList();
  private final IntArrayList moveNodes = new IntArrayList();

  /** By edge: its first state. By state: the edges that enter it. */
  private final int[] sources;

  private final IntArrayList[] entering;
  private double[][] ways = {};

  private Histories(Sketch sketch, int cycles) {
    this.sketch = sketch;
    this.cycles = cycles;
    sources = new int[sketch.successors().length];
    entering = new IntArrayList[sketch.states()];
    Arrays.setAll(entering, state -> new IntArrayList());
    for (int state = 0; state < sketch.states(); state++) {
      for (int e = sketch.firstEdge()[state]; e < sketch.firstEdge()[state + 1]; e++) {
        sources[e] = state;
        entering[sketch.successors()[e]].add(e);
      }
    }
  }

  /** Null if there are too many nodes, or more edges to read than allowed, or no history. */
  static @Nullable Histories of(
      Sketch sketch, int cycles, long mostRead, Effort effort, Budget budget) {
    Histories histories = new Histories(sketch, cycles);
    return histories.list(mostRead, effort, budget) && histories.count(effort, budget)
        ? histories
        : null;
  }

  /** The edge of each cycle, of a path that shows a newly drawn history. */
  int[] draw(Rng random) {
    int[] visited = new int[cycles + 1];
    int[] path = new int[cycles + 1];
    double[] weights = new double[0];
    for (int cycle = 0, node = 0; cycle <= cycles; cycle++) {
      int first = firstMove.get(node);
      int count = firstMove.get(node + 1) - first;
      weights = weights.length < count ? new double[count] : weights;
      for (int m = 0; m < count; m++) {
        weights[m] = weight(first + m, cycle);
      }
      int move = first + Rows.choose(weights, count, random);
      visited[cycle] = node;
      path[cycle] = moveEdges.get(move);
      node = moveNodes.get(move);
    }
    for (int cycle = cycles; cycle >= 0; cycle--) {
      IntArrayList states = nodes.get(visited[cycle]);
      long label = sketch.labels()[path[cycle]];
      IntArrayList options = cycle < cycles ? entering[sources[path[cycle + 1]]] : leaving(states);
      for (int i = 0, fitting = 0; i < options.size(); i++) {
        int e = options.get(i);
        if (sketch.labels()[e] == label
            && (cycle < cycles || sketch.accepting()[e])
            && Arrays.binarySearch(states.buffer, 0, states.size(), sources[e]) >= 0
            && random.nextInt(++fitting) == 0) {
          path[cycle] = e;
        }
      }
    }
    return path;
  }

  /**
   * Looks for another way to show a path's history, from a state in a cycle on, and puts it in.
   *
   * @param tried the pairs of cycle and state that lead nowhere; a few more are added at most
   */
  boolean reroute(int[] path, int cycle, int state, LongHashSet tried, Rng random) {
    if (cycle > cycles || state == sources[path[cycle]]) {
      return true;
    }
    if (tried.size() > MOST_DETOURS || !tried.add((long) cycle << 32 | state)) {
      return false;
    }
    int first = sketch.firstEdge()[state];
    int count = sketch.firstEdge()[state + 1] - first;
    for (int i = 0, offset = random.nextInt(count + 1); i < count; i++) {
      int e = first + (i + offset) % count;
      if (sketch.labels()[e] == sketch.labels()[path[cycle]]
          && (cycle < cycles || sketch.accepting()[e])
          && reroute(path, cycle + 1, sketch.successors()[e], tried, random)) {
        path[cycle] = e;
        return true;
      }
    }
    return false;
  }

  /** The first state of an edge. */
  int source(int edge) {
    return sources[edge];
  }

  private IntArrayList leaving(IntArrayList states) {
    IntArrayList edges = new IntArrayList();
    for (int i = 0; i < states.size(); i++) {
      int end = sketch.firstEdge()[states.get(i) + 1];
      for (int e = sketch.firstEdge()[states.get(i)]; e < end; e++) {
        edges.add(e);
      }
    }
    return edges;
  }

  private boolean list(long mostRead, Effort effort, Budget budget) {
    long[] labels = Arrays.stream(sketch.labels()).sorted().distinct().toArray();
    int[] ranks =
        Arrays.stream(sketch.labels()).mapToInt(l -> Arrays.binarySearch(labels, l)).toArray();
    Map<IntArrayList, Integer> numbers = new HashMap<>();
    nodes.add(IntArrayList.from(sketch.initial()));
    numbers.put(nodes.get(0), 0);
    long read = 0;
    // Breadth first; the nodes beyond the last cycle need no moves.
    for (int node = 0, depth = 0, depthEnd = 1; node < nodes.size(); node++) {
      budget.check();
      if (node == depthEnd) {
        depth++;
        depthEnd = nodes.size();
      }
      IntArrayList edges = depth > cycles ? new IntArrayList() : leaving(nodes.get(node));
      read += edges.size() + 10;
      effort.spend(10L * edges.size() + 100);
      if (read > mostRead
          || nodes.size() * (cycles + 1L) > MOST_COUNTS
          || moveNodes.size() * (cycles + 1L) > MOST_SUMS) {
        return false;
      }
      // Label, successor and edge take 20 bits each, as a survey's limits allow.
      LongArrayList sorted = new LongArrayList(edges.size());
      for (int i = 0; i < edges.size(); i++) {
        int e = edges.get(i);
        sorted.add((long) ranks[e] << 40 | (long) sketch.successors()[e] << 20 | e);
      }
      Arrays.sort(sorted.buffer, 0, sorted.size());
      addMoves(sorted, numbers);
      firstMove.add(moveNodes.size());
    }
    return true;
  }

  private void addMoves(LongArrayList sorted, Map<IntArrayList, Integer> numbers) {
    IntArrayList next = new IntArrayList();
    int shown = -1;
    for (int i = 0; i < sorted.size(); i++) {
      int e = (int) sorted.get(i) & (1 << 20) - 1;
      shown = shown < 0 || sketch.accepting()[e] ? e : shown;
      if (next.isEmpty() || next.get(next.size() - 1) != sketch.successors()[e]) {
        next.add(sketch.successors()[e]);
      }
      if (i + 1 == sorted.size() || sorted.get(i + 1) >>> 40 != sorted.get(i) >>> 40) {
        Integer known = numbers.putIfAbsent(next, nodes.size());
        moveEdges.add(shown);
        moveNodes.add(known == null ? nodes.size() : known);
        if (known == null) {
          nodes.add(next);
        }
        next = new IntArrayList();
        shown = -1;
      }
    }
  }

  private boolean count(Effort effort, Budget budget) {
    effort.spend(moveNodes.size() * (cycles + 1L) / 2);
    ways = new double[cycles + 1][nodes.size()];
    for (int cycle = cycles; cycle >= 0; cycle--) {
      budget.check();
      for (int node = 0; node < nodes.size(); node++) {
        for (int move = firstMove.get(node); move < firstMove.get(node + 1); move++) {
          ways[cycle][node] += weight(move, cycle);
        }
      }
      Prospects.normalise(ways[cycle]);
    }
    return ways[0][0] > 0;
  }

  private double weight(int move, int cycle) {
    int edge = moveEdges.get(move);
    double onwards =
        cycle < cycles ? ways[cycle + 1][moveNodes.get(move)] : sketch.accepting()[edge] ? 1 : 0;
    return cycle == 0 ? onwards : onwards * sketch.factors()[edge];
  }
}
