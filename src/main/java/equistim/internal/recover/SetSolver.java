package equistim.internal.recover;

import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.StateSets;
import equistim.internal.limits.Budget;
import equistim.internal.sat.GateSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Has Sat4j find the nearest values of some leaves that meet goals and put the state into a set.
 * Each question gets a graph of its own: with all other leaves known, little is left of the logic
 * and of the set.
 */
final class SetSolver {
  private static final int UNSEEN = -1;

  private final Aig aig;
  private final int[] leaves;
  private final int[] state;
  private final Budget budget;
  private final BitSet varying;

  /** Takes the literal that gives each register of the sets its value. */
  SetSolver(Aig aig, int[] leaves, int[] state, Budget budget) {
    this.aig = aig;
    this.leaves = leaves;
    this.state = state;
    this.budget = budget;
    varying = aig.fanout(leaves);
  }

  /**
   * In the given lanes, moves {@code values} to the nearest solution, or leaves them if there is
   * none.
   */
  void solve(
      Simulator settled,
      int[] goals,
      long[] wanted,
      StateSets sets,
      IntUnaryOperator set,
      long[] values,
      long lanes) {
    for (long rest = lanes; rest != 0; rest &= rest - 1) {
      long lane = Long.lowestOneBit(rest);
      Question question = new Question(settled, lane, sets);
      int all = question.member(set.applyAsInt(Long.numberOfTrailingZeros(lane)));
      for (int g = 0; g < goals.length; g++) {
        all =
            question.builder.and(all, question.image(goals[g]) ^ ((wanted[g] & lane) != 0 ? 0 : 1));
      }
      GateSolver sat = GateSolver.nearest(question.builder.build(), budget);
      for (int i = 0; i < leaves.length; i++) {
        sat.prefer(question.image(leaves[i]), (values[i] & lane) != 0);
      }
      sat.assume(all);
      if (sat.solve()) {
        for (int i = 0; i < leaves.length; i++) {
          values[i] = sat.value(question.image(leaves[i])) ? values[i] | lane : values[i] & ~lane;
        }
      }
    }
  }

  private final class Question {
    final AigBuilder builder = new AigBuilder("input recovery");
    private final int[] images = BitVectors.filled(UNSEEN, aig.size());
    private final IntIntHashMap members = new IntIntHashMap();
    private final Simulator settled;
    private final long lane;
    private final StateSets sets;

    Question(Simulator settled, long lane, StateSets sets) {
      this.sets = sets;
      this.settled = settled;
      this.lane = lane;
      Arrays.stream(leaves).forEach(leaf -> images[Aig.node(leaf)] = builder.leaf());
    }

    int image(int literal) {
      int node = Aig.node(literal);
      if (!varying.get(node)) {
        return (settled.get(literal) & lane) != 0 ? Aig.TRUE : Aig.FALSE;
      }
      if (images[node] == UNSEEN) {
        boolean leftFirst = !varying.get(Aig.node(aig.left(node)));
        int first = image(leftFirst ? aig.left(node) : aig.right(node));
        images[node] =
            first == Aig.FALSE
                ? first
                : builder.and(first, image(leftFirst ? aig.right(node) : aig.left(node)));
      }
      return Aig.image(images, literal);
    }

    /** The literal that says whether the state is in a set. */
    int member(int set) {
      if (set <= StateSets.EMPTY) {
        return set == StateSets.ALL ? Aig.TRUE : Aig.FALSE;
      }
      int member = members.getOrDefault(set, UNSEEN);
      if (member == UNSEEN) {
        int test = image(state[sets.register(set)]);
        member =
            Aig.isConstant(test)
                ? member(sets.branch(set, test == Aig.TRUE))
                : builder.mux(
                    test, member(sets.branch(set, true)), member(sets.branch(set, false)));
        members.put(set, member);
      }
      return member;
    }
  }
}
