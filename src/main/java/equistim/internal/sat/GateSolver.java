package equistim.internal.sat;

import equistim.internal.circuit.Aig;
import equistim.internal.support.Budget;

import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.minisat.core.ICDCL;
import org.sat4j.minisat.core.Solver;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.TimeoutException;

/**
 * One incremental Sat4j solver over a graph. Of all values of the leaves that make some literals
 * true, it finds those nearest to the preferred ones, earlier leaves first. That answer does not
 * depend on earlier calls. One instance serves one thread.
 */
public final class GateSolver {
  /** Sat4j forgets no clause between short calls, so the solver is replaced now and then. */
  private static final int CONFLICTS_PER_SOLVER = 20_000;

  private final Aig aig;
  private final Budget budget;
  private final FixedOrder order = new FixedOrder();
  private final VecInt assumptions = new VecInt();
  private Solver<?> solver;

  public GateSolver(Aig aig, Budget budget) {
    this.aig = aig;
    this.budget = budget;
    solver = encode();
  }

  public void prefer(int leaf, boolean value) {
    order.prefer(variable(leaf), value);
  }

  /** Requires a literal to be true in the next call of {@link #solve}. */
  public void assume(int literal) {
    assumptions.push(dimacs(literal));
  }

  public boolean solve() {
    if (solver.getStats().getConflicts() > CONFLICTS_PER_SOLVER) {
      solver = encode();
    }
    try (Budget.Registration stop = budget.onStop(solver::expireTimeout)) {
      budget.check();
      // A call that is not "global" would add one more timer to the solver each time.
      return solver.isSatisfiable(assumptions, true);
    } catch (TimeoutException e) {
      budget.check();
      throw new IllegalStateException("Sat4j gave up", e);
    } finally {
      assumptions.clear();
    }
  }

  /** The value of a literal in the model that was just found. */
  public boolean value(int literal) {
    return solver.model(variable(literal)) != Aig.inverted(literal);
  }

  private Solver<?> encode() {
    ICDCL<?> created = SolverFactory.newGlucose21();
    Solver<?> fresh = (Solver<?>) created;
    fresh.setOrder(order);
    fresh.setTimeoutOnConflicts(Integer.MAX_VALUE);
    fresh.newVar(aig.size());
    try {
      fresh.addClause(new VecInt(new int[] {dimacs(Aig.TRUE)}));
      for (int n = 1; n < aig.size(); n++) {
        int gate = dimacs(2 * n);
        fresh.registerLiteral(gate);
        if (aig.isGate(n)) {
          int left = dimacs(aig.left(n));
          int right = dimacs(aig.right(n));
          fresh.addClause(new VecInt(new int[] {-gate, left}));
          fresh.addClause(new VecInt(new int[] {-gate, right}));
          fresh.addClause(new VecInt(new int[] {gate, -left, -right}));
        }
      }
    } catch (ContradictionException e) {
      throw new IllegalStateException("gates alone cannot contradict each other", e);
    }
    return fresh;
  }

  private static int variable(int literal) {
    return Aig.node(literal) + 1;
  }

  private static int dimacs(int literal) {
    return Aig.inverted(literal) ? -variable(literal) : variable(literal);
  }
}
