package equistim.internal.sat;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.sat.GateSolver.Answer;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.minisat.core.Solver;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.ISolverService;
import org.sat4j.specs.SearchListenerAdapter;
import org.sat4j.specs.TimeoutException;

/**
 * One incremental Sat4j solver over a graph that is still being built, as an unrolling is. A gate
 * is encoded when a question first reads it. One instance serves one thread.
 */
public final class GrowingSolver {
  private static final long PROPAGATION_EFFORT = 25;
  private static final long GATE_EFFORT = 150;
  private static final long VARIABLE_EFFORT = 12;

  private final AigBuilder graph;
  private final Effort effort;
  private final Budget budget;
  private final Solver<?> solver = (Solver<?>) SolverFactory.newGlucose21();
  private final IntIntHashMap variables = new IntIntHashMap();
  private boolean contradictory;
  private long propagations;
  private long stopAt;

  /** Books its work with an effort that has no limit. */
  public GrowingSolver(AigBuilder graph, Effort effort, Budget budget) {
    this.graph = graph;
    this.effort = effort;
    this.budget = budget;
    solver.setTimeoutOnConflicts(Integer.MAX_VALUE);
    solver.setSearchListener(
        new SearchListenerAdapter<ISolverService>() {
          // Sat4j breaks if it is told to stop any earlier in a conflict.
          @Override
          public void backjump(int level) {
            book();
            if (effort.spent() > stopAt || budget.stopped()) {
              solver.expireTimeout();
            }
          }
        });
    require(Aig.TRUE);
  }

  /** Requires a literal to be true from now on. */
  public void require(int literal) {
    add(encode(literal));
  }

  /** Whether a literal can be true. After about so much work, the answer is undecided. */
  public Answer solve(int literal, long allowance) {
    VecInt assumed = new VecInt(new int[] {encode(literal)});
    effort.spend(VARIABLE_EFFORT * variables.size());
    stopAt = effort.spent() + allowance;
    try {
      return !contradictory && solver.isSatisfiable(assumed, true)
          ? Answer.SATISFIABLE
          : Answer.UNSATISFIABLE;
    } catch (TimeoutException e) {
      budget.check();
      return Answer.UNDECIDED;
    } finally {
      book();
    }
  }

  /** A leaf's value in the model that was just found, or the given one if nothing reads it. */
  public boolean value(int leaf, boolean otherwise) {
    int variable = variables.get(Aig.node(leaf));
    return variable == 0 ? otherwise : solver.model(variable) != Aig.inverted(leaf);
  }

  private void book() {
    long before = propagations;
    propagations = solver.getStats().getPropagations();
    effort.spend(PROPAGATION_EFFORT * (propagations - before));
  }

  private int encode(int literal) {
    IntArrayList work = new IntArrayList();
    int result = dimacs(literal, work);
    while (!work.isEmpty()) {
      budget.check();
      int gate = work.removeLast();
      int[] operands = graph.operands(gate);
      if (operands.length == 0) {
        continue;
      }
      effort.spend(GATE_EFFORT);
      int out = dimacs(gate, work);
      int[] choice = choice(operands);
      if (choice.length > 0) {
        int select = dimacs(choice[0], work);
        int then = dimacs(choice[1], work);
        int otherwise = dimacs(choice[2], work);
        add(-select, -then, -out);
        add(-select, then, out);
        add(select, -otherwise, -out);
        add(select, otherwise, out);
      } else {
        int left = dimacs(operands[0], work);
        int right = dimacs(operands[1], work);
        add(-out, left);
        add(-out, right);
        add(out, -left, -right);
      }
    }
    return result;
  }

  /**
   * The select and the two data literals, if a gate is an inverted multiplexer or exclusive or.
   * That takes one variable in place of three.
   */
  private int[] choice(int[] operands) {
    if (Aig.inverted(operands[0]) && Aig.inverted(operands[1])) {
      int[] a = graph.operands(operands[0]);
      int[] b = graph.operands(operands[1]);
      for (int i = 0; i < a.length; i++) {
        for (int j = 0; j < b.length; j++) {
          if (a[i] == Aig.not(b[j])) {
            return new int[] {a[i], a[1 - i], b[1 - j]};
          }
        }
      }
    }
    return new int[0];
  }

  /** A literal for Sat4j. A node that it has not seen goes on the list. */
  private int dimacs(int literal, IntArrayList fresh) {
    int variable = variables.get(Aig.node(literal));
    if (variable == 0) {
      variable = solver.nextFreeVarId(true);
      solver.registerLiteral(variable);
      variables.put(Aig.node(literal), variable);
      fresh.add(literal & ~1);
    }
    return Aig.inverted(literal) ? -variable : variable;
  }

  private void add(int... clause) {
    try {
      solver.addClause(new VecInt(clause));
    } catch (ContradictionException e) {
      contradictory = true;
    }
  }
}
