package equistim.internal.sat;

import java.util.BitSet;
import org.sat4j.minisat.core.ILits;
import org.sat4j.minisat.orders.VarOrderHeap;

/**
 * Has Sat4j decide its variables in their numeric order, each first to a preferred value.
 *
 * <p>Every other assignment is implied by the clauses and by decisions on earlier variables. So the
 * model is the first in the lexicographic order of preference, whatever the solver has learned.
 */
final class FixedOrder extends VarOrderHeap {
  private final BitSet preferred = new BitSet();
  private int first;

  void prefer(int variable, boolean value) {
    preferred.set(variable, value);
  }

  @Override
  public void init() {
    first = 1;
  }

  @Override
  public int select() {
    for (; first <= lits.nVars(); first++) {
      if (lits.belongsToPool(first) && lits.isUnassigned(first << 1)) {
        return first << 1 | (preferred.get(first) ? 0 : 1);
      }
    }
    return ILits.UNDEFINED;
  }

  @Override
  public void undo(int variable) {
    first = Math.min(first, variable);
  }

  @Override
  public void updateVar(int literal) {}

  @Override
  public void updateVar(int literal, double value) {}

  @Override
  public void assignLiteral(int literal) {}

  @Override
  public void updateVarAtDecisionLevel(int literal) {}

  @Override
  public void varDecayActivity() {}

  @Override
  public double varActivity(int literal) {
    return 0;
  }
}
