package equistim.internal.engine.subsets;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A subset construction: a graph whose paths are the observed traces, one to one. A node is a value
 * of the observed registers with a set of hidden states. The graph grows cycle by cycle from one
 * end, and each node is expanded once for each era that it meets. The work can be broken off at any
 * point, and taken up again.
 */
abstract sealed class Construction permits Backward, Forward {
  private static final long EDGE_EFFORT = 100;

  record Node(int value, Bdd states, Magnitude weight) {}

  /** The edges from one era into another. Those of one expansion lie together. */
  static final class Link {
    final int from;
    final int to;
    final IntArrayList sources = new IntArrayList();
    final IntArrayList targets = new IntArrayList();

    /** The number of each edge's values of the observed wires. */
    final IntArrayList labels = new IntArrayList();

    /** By expanded node, where its edges start. */
    private final IntIntHashMap starts = new IntIntHashMap();

    private Link(int from, int to) {
      this.from = from;
      this.to = to;
    }
  }

  /** By variable, how many sets depend on it. */
  final int[] mentions;

  final Encoding encoding;
  final Stages stages;
  final Steps steps;
  final Reach reach;
  final Manager dd;
  final int cycles;

  /** The nodes at the growing end. */
  BitSet active = new BitSet();

  private final Map<Integer, List<Node>> nodes = new HashMap<>();
  private final Map<List<Integer>, Link> links = new HashMap<>();
  private final boolean forward;
  private final Effort effort;
  private BitSet found = new BitSet();
  private int done;
  private long setCount;
  private long setNodes;

  Construction(
      Encoding encoding, Stages stages, Steps steps, Reach reach, boolean forward, Effort effort) {
    this.encoding = encoding;
    this.stages = stages;
    this.steps = steps;
    this.reach = reach;
    this.forward = forward;
    this.effort = effort;
    dd = encoding.dd;
    cycles = encoding.problem.cycles();
    mentions = new int[dd.variables()];
    // The node after the last cycle has an era of its own.
    nodesOf(Steps.END).add(new Node(Steps.END, dd.constant(true), Magnitude.ONE));
  }

  /** Whether a node's edges on the link that leaves a cycle can lie on a trace. */
  abstract boolean matters(Node node, int cycle);

  /** Adds the edges that a node has on a link; {@code read} are the variables of its set. */
  abstract void expand(Link link, int number, Node node, int[] read);

  /** Once finished, the nodes of cycle 0 with which traces start. */
  abstract int[] starts();

  boolean isFinished() {
    return done > cycles;
  }

  /** The nodes in the diagram of an average set. */
  double setSize() {
    return (double) setNodes / Math.max(1, setCount);
  }

  int cyclesDone() {
    return done;
  }

  /** Goes on until it is finished, or has done about so much more work. */
  void advance(long quota, Budget budget) {
    long begun = effort.spent();
    while (!isFinished() && effort.spent() - begun < quota) {
      budget.check();
      int cycle = forward ? done : cycles - done;
      Link link = link(cycle);
      for (int n = active.nextSetBit(0);
          n >= 0 && effort.spent() - begun < quota;
          n = active.nextSetBit(n + 1)) {
        visit(link, n, cycle);
        active.clear(n);
      }
      if (active.isEmpty()) {
        active = found;
        found = new BitSet();
        done++;
      }
    }
  }

  /** The edges that leave a cycle. */
  Link link(int cycle) {
    int from = reach.era(cycle);
    int to = cycle == cycles ? Steps.END : reach.era(cycle + 1);
    return links.computeIfAbsent(List.of(from, to), key -> new Link(from, to));
  }

  List<Node> nodesOf(int era) {
    return nodes.computeIfAbsent(era, first -> new ArrayList<>());
  }

  /** Adds a node, in all of whose {@code states} each weight's condition has one value. */
  int add(int era, int value, Bdd states, Bdd representative) {
    Magnitude weight = Magnitude.ONE;
    Bdd[] conditions = stages.of(value).weights();
    for (int w = 0; w < conditions.length; w++) {
      weight =
          states.meets(conditions[w])
              ? weight.times(Magnitude.of(encoding.problem.weights().get(w).factor(), 0))
              : weight;
    }
    dd.keep(states);
    setCount++;
    setNodes += representative.measured();
    nodesOf(era).add(new Node(value, dd.keep(representative), weight));
    return nodesOf(era).size() - 1;
  }

  void connect(Link link, int source, int target, int label) {
    effort.spend(EDGE_EFFORT);
    link.sources.add(source);
    link.targets.add(target);
    link.labels.add(label);
  }

  private void visit(Link link, int n, int cycle) {
    Node node = nodesOf(forward ? link.from : link.to).get(n);
    if (!link.starts.containsKey(n) && matters(node, cycle)) {
      int start = link.labels.size();
      try (Manager.Scope scope = dd.scope()) {
        int[] read = node.states.support().stream().toArray();
        Arrays.stream(read).forEach(variable -> mentions[variable]++);
        expand(link, n, node, read);
      } catch (Effort.Spent e) {
        List.of(link.sources, link.targets, link.labels).forEach(list -> list.resize(start));
        throw e;
      }
      link.starts.put(n, start);
    }
    IntArrayList near = forward ? link.sources : link.targets;
    IntArrayList far = forward ? link.targets : link.sources;
    for (int e = link.starts.getOrDefault(n, near.size());
        e < near.size() && near.get(e) == n;
        e++) {
      found.set(far.get(e));
    }
    effort.spend(4);
  }
}
