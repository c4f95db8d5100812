package equistim.internal.engine.symbolic;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.engine.explicit.Chain;
import equistim.internal.engine.explicit.Futures;
import equistim.internal.engine.explicit.Layer;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Counts over the classes of a {@link Partition}, on arrays as the explicit engine does. Diagrams
 * are then needed only to count one state's successors for each class, and to draw.
 */
final class Lumped {
  private static final int MOST_EDGES = 10_000_000;

  /** With more, the number of all states would not fit a double. */
  private static final int MOST_REGISTERS = 1000;

  private static final long PAIR_EFFORT = 4;

  private final int registers;
  private final Diagram numbers;
  private final Effort effort;
  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList counts = new IntArrayList();

  /**
   * The pairs of nodes of one product, each after its two children; a leaf has -2 - class for both.
   */
  private final IntArrayList children = new IntArrayList();

  private final LongIntHashMap pairs = new LongIntHashMap();

  private Lumped(int registers, Diagram numbers, Effort effort) {
    this.registers = registers;
    this.numbers = numbers;
    this.effort = effort;
  }

  /** Empty where the classes cannot be found, or are too many. A round is booked at that effort. */
  static Optional<Engine.Result> compile(
      Space space,
      Logic logic,
      Reachable reachable,
      Engine.Goal goal,
      long roundEffort,
      Effort effort,
      Budget budget) {
    Problem problem = space.problem;
    if (!reachable.isClosed() || problem.registers().size() > MOST_REGISTERS) {
      return Optional.empty();
    }
    List<Bdd> labels = new ArrayList<>(List.of(logic.last(reachable.all())));
    problem.weights().forEach(w -> labels.add(logic.function(w.condition(), reachable.all())));
    Diagram all =
        Partition.of(
                space, reachable, labels, problem.cycles() / 4, () -> effort.spend(roundEffort))
            .orElse(null);
    if (all == null) {
      return Optional.empty();
    }
    int[] swap = space.renaming(Space.TO, Space.FROM);
    // From here on the order of the variables must stay, and none of these calls changes it.
    WideAdd numbered = space.restore(all);
    BitRows members = members(space.export(numbered), problem.registers().size());
    Diagram numbers = space.export(numbered.restrict(reachable.all().permute(swap)));
    Diagram step = space.export(WideAdd.of(reachable.relation()));
    Diagram initial = space.export(WideAdd.of(reachable.at(0)).permute(swap));
    List<Diagram> marks = labels.stream().map(label -> space.export(WideAdd.of(label))).toList();

    Layer weights = new Layer(members.rows() + 1);
    Layer last = new Layer(members.rows() + 1);
    for (int c = 0; c < members.rows(); c++) {
      Magnitude weight = Magnitude.ONE;
      for (int w = 0; w < problem.weights().size(); w++) {
        if (row(marks.get(w + 1), members, c) != Diagram.ZERO) {
          weight = weight.times(Magnitude.of(problem.weights().get(w).factor(), 0));
        }
      }
      weights.set(c, weight);
      last.set(c, row(marks.get(0), members, c) == Diagram.ZERO ? Magnitude.ZERO : weight);
    }
    Lumped lumped = new Lumped(members.width(), numbers, effort);
    int[] starts = new int[members.rows() + 2];
    for (int c = 0; c <= members.rows(); c++) {
      budget.check();
      if (!(c < members.rows()
          ? lumped.addEdges(step, members, c)
          : lumped.addEdges(initial, members, 0))) {
        return Optional.empty();
      }
      starts[c + 1] = lumped.targets.size();
    }
    Chain chain =
        new Chain(
            starts,
            lumped.targets.toArray(),
            lumped.counts.toArray(),
            problem.weights().isEmpty() ? null : weights);
    boolean sampling = goal == Engine.Goal.SAMPLE;
    Futures futures =
        Futures.of(chain, last, problem.cycles(), sampling, Futures.Room.USUAL, effort, budget);
    return Optional.of(
        new Engine.Result(
            futures.total(),
            sampling && !futures.total().isZero()
                ? new ClassWalks(futures, initial, step, ClassWalks.sets(numbers, members.rows()))
                : null));
  }

  /** A state of each class, from a numbering that is 0 for all other states. */
  private static BitRows members(Diagram numbering, int registers) {
    int[] nodes = numbering.nodes();
    int size = nodes.length / Diagram.NODE_SIZE;
    // By node, and then by leaf: the place in the nodes of one reference to it.
    int[] parents = new int[size + numbering.leaves().length];
    Arrays.fill(parents, -1);
    for (int at = 0; at < nodes.length; at++) {
      if (at % Diagram.NODE_SIZE >= Diagram.LOW && nodes[at] != Diagram.ZERO) {
        parents[nodes[at] >= 0 ? nodes[at] / Diagram.NODE_SIZE : size - 2 - nodes[at]] = at;
      }
    }
    BitRows members = new BitRows(numbering.leaves().length, registers);
    for (int leaf = 0; leaf < members.rows(); leaf++) {
      for (int at = parents[size + leaf]; at >= 0; at = parents[at / Diagram.NODE_SIZE]) {
        int branch = at % Diagram.NODE_SIZE;
        members.set(
            (int) numbering.leaves()[leaf] - 1,
            nodes[at - branch + Diagram.TAG] >>> 1,
            branch == Diagram.HIGH);
      }
    }
    return members;
  }

  /** What is left of a set once the {@link Space#FROM} copy has a state. */
  private static int row(Diagram set, BitRows states, int state) {
    return set.roots().length == 0 ? Diagram.ZERO : settle(set, set.roots()[0], states, state);
  }

  private static int settle(Diagram set, int reference, BitRows states, int state) {
    return ProductDraw.settle(
        set.nodes(), reference, Space.TO, states.words(), state * states.stride());
  }

  /** Counts a state's successors by class. Returns false if a count or the chain is too large. */
  private boolean addEdges(Diagram step, BitRows states, int state) {
    pairs.clear();
    children.elementsCount = 0;
    int root = pair(step, row(step, states, state), numbers.roots()[0], states, state);
    effort.spend(PAIR_EFFORT * children.size());
    double[] shares = new double[root + 1];
    for (int p = root; p >= 0; p--) {
      double share = p == root ? Math.scalb(1.0, registers) : shares[p];
      int low = children.get(2 * p);
      int high = children.get(2 * p + 1);
      if (low < -1) {
        if (share > Integer.MAX_VALUE || targets.size() == MOST_EDGES) {
          return false;
        }
        targets.add(-2 - low);
        counts.add((int) share);
      } else {
        for (int child : new int[] {low, high}) {
          if (child >= 0) {
            shares[child] += share / 2;
          }
        }
      }
    }
    return true;
  }

  /** The number of a pair of references, or -1 if the first is the empty set. */
  private int pair(Diagram step, int a, int b, BitRows states, int state) {
    if (a == Diagram.ZERO) {
      return -1;
    }
    long key = (long) a << 32 | (b & 0xffffffffL);
    int known = pairs.getOrDefault(key, -1);
    if (known >= 0) {
      return known;
    }
    int rankA = a < 0 ? Integer.MAX_VALUE : step.nodes()[a + Diagram.RANK];
    int rankB = b < 0 ? Integer.MAX_VALUE : numbers.nodes()[b + Diagram.RANK];
    int[] below = new int[2];
    for (int bit = 0; bit < 2; bit++) {
      below[bit] =
          a < 0 && b < 0
              ? -1 - (int) numbers.leaf(b)
              : pair(
                  step,
                  rankA > rankB
                      ? a
                      : settle(step, step.nodes()[a + Diagram.LOW + bit], states, state),
                  rankB > rankA ? b : numbers.nodes()[b + Diagram.LOW + bit],
                  states,
                  state);
    }
    children.add(below[0], below[1]);
    pairs.put(key, children.size() / 2 - 1);
    return children.size() / 2 - 1;
  }
}
