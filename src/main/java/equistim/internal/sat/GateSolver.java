package equistim.internal.sat;

import static java.util.Objects.requireNonNull;

import equistim.internal.circuit.Aig;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.minisat.core.Solver;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.ISolverService;
import org.sat4j.specs.SearchListenerAdapter;
import org.sat4j.specs.TimeoutException;

/** One incremental Sat4j solver over a graph. One instance serves one thread. */
public final class GateSolver {
  /** Sat4j forgets no clause between short calls, so the solver is replaced now and then. */
  private static final int CONFLICTS_PER_SOLVER = 20_000;

  private static final long PROPAGATION_EFFORT = 30;

  /** What a bounded call found. */
  public enum Answer {
    SATISFIABLE,
    UNSATISFIABLE,
    UNDECIDED
  }

  private final Aig aig;
  private final BitSet nodes;
  private final Effort effort;
  private final Budget budget;
  private final @Nullable FixedOrder order;
  private final VecInt assumptions = new VecInt();
  private final List<int[]> clauses = new ArrayList<>();
  private Solver<?> solver;
  private boolean contradictory;
  private long conflictsLeft;
  private long propagations;

  private GateSolver(
      Aig aig, BitSet nodes, @Nullable FixedOrder order, Effort effort, Budget budget) {
    this.effort = effort;
    this.aig = aig;
    this.nodes = nodes;
    this.order = order;
    this.budget = budget;
    solver = encode();
  }

  /** A solver for questions about these literals, which decides variables as it sees fit. */
  public static GateSolver over(Aig aig, int[] literals, Effort effort, Budget budget) {
    return new GateSolver(aig, aig.cone(literals), null, effort, budget);
  }

  /**
   * A solver that finds, of all values of the leaves, those nearest to the preferred ones, earlier
   * leaves first. That answer does not depend on earlier calls.
   */
  public static GateSolver nearest(Aig aig, Budget budget) {
    BitSet all = new BitSet();
    all.set(0, aig.size());
    return new GateSolver(aig, all, new FixedOrder(), Effort.unlimited(), budget);
  }

  public void prefer(int leaf, boolean value) {
    requireNonNull(order).prefer(variable(leaf), value);
  }

  /** Requires a literal to be true in the next call. */
  public void assume(int literal) {
    assumptions.push(dimacs(literal));
  }

  /** Requires one of the literals to be true from now on. */
  public void require(int... literals) {
    clauses.add(literals);
    add(solver, literals);
  }

  public boolean solve() {
    return solve(Long.MAX_VALUE) == Answer.SATISFIABLE;
  }

  /** Books its work with the effort; once that is spent, this solver is of no more use. */
  public Answer solve(long mostConflicts) {
    effort.spend(aig.size() * 4L);
    if (solver.getStats().getConflicts() > CONFLICTS_PER_SOLVER) {
      solver = encode();
    }
    conflictsLeft = mostConflicts;
    try {
      budget.check();
      // A call that is not "global" would add one more timer to the solver each time.
      return !contradictory && solver.isSatisfiable(assumptions, true)
          ? Answer.SATISFIABLE
          : Answer.UNSATISFIABLE;
    } catch (TimeoutException e) {
      budget.check();
      return Answer.UNDECIDED;
    } finally {
      assumptions.clear();
      book(solver);
    }
  }

  /** The value of a literal in the model that was just found; one outside the question is 0. */
  public boolean value(int literal) {
    return (nodes.get(Aig.node(literal)) && solver.model(variable(literal)))
        != Aig.inverted(literal);
  }

  private void book(Solver<?> working) {
    long before = propagations;
    propagations = working.getStats().getPropagations();
    effort.spend(PROPAGATION_EFFORT * (propagations - before));
  }

  private Solver<?> encode() {
    effort.spend(150L * nodes.cardinality());
    propagations = 0;
    Solver<?> fresh = (Solver<?>) SolverFactory.newGlucose21();
    if (order != null) {
      fresh.setOrder(order);
    }
    fresh.setTimeoutOnConflicts(Integer.MAX_VALUE);
    fresh.setSearchListener(
        new SearchListenerAdapter<ISolverService>() {
          // Sat4j breaks if it is told to stop any earlier in a conflict, or from another thread.
          @Override
          public void backjump(int level) {
            book(fresh);
            if (--conflictsLeft < 0 || budget.stopped()) {
              fresh.expireTimeout();
            }
          }
        });
    fresh.newVar(Math.max(1, nodes.length()));
    add(fresh, Aig.TRUE);
    nodes.stream()
        .forEach(
            n -> {
              budget.check();
              fresh.registerLiteral(dimacs(2 * n));
              if (aig.isGate(n)) {
                add(fresh, Aig.not(2 * n), aig.left(n));
                add(fresh, Aig.not(2 * n), aig.right(n));
                add(fresh, 2 * n, Aig.not(aig.left(n)), Aig.not(aig.right(n)));
              }
            });
    clauses.forEach(clause -> add(fresh, clause));
    return fresh;
  }

  private void add(Solver<?> to, int... literals) {
    VecInt clause = new VecInt(literals.length);
    for (int literal : literals) {
      clause.push(dimacs(literal));
    }
    try {
      to.addClause(clause);
    } catch (ContradictionException e) {
      contradictory = true;
    }
  }

  private static int variable(int literal) {
    return Aig.node(literal) + 1;
  }

  private static int dimacs(int literal) {
    return Aig.inverted(literal) ? -variable(literal) : variable(literal);
  }
}
