package equistim.internal.reduce;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Arrays;
import java.util.BitSet;

/** Leaves out of a problem the hidden registers and inputs that no observed trace depends on. */
public final class Hidden {
  private static final long ALLOWANCE = 60_000_000;

  private Hidden() {}

  /** The cone of the observed literals and the conditions. */
  public static Slice cone(Problem problem) {
    return within(Slice.of(problem, problem.allRegisters()));
  }

  /** A smaller slice with the same observed traces. */
  public static Slice reduce(Slice cone, Budget budget) {
    budget.progress().enter("reduce");
    Slice slice = within(cone.then(withoutTiedInputs(cone.problem())));
    slice = within(slice.then(Payloads.drop(slice.problem(), new Effort(ALLOWANCE), budget)));
    if (followsFromObserved(slice.problem())) {
      return slice;
    }
    try {
      slice =
          within(slice.then(Equivalences.merge(slice.problem(), new Effort(ALLOWANCE), budget)));
    } catch (Effort.Spent e) {
      // A reduction is only ever a help.
    }
    return within(slice.then(Payloads.drop(slice.problem(), new Effort(ALLOWANCE), budget)));
  }

  /**
   * Whether traces of all registers and observed traces correspond one to one: nothing observed
   * reads an input, and each hidden register has one start and reads none either.
   */
  public static boolean followsFromObserved(Problem problem) {
    BitSet varying = problem.aig().fanout(problem.inputs());
    BitSet observed = new BitSet();
    Arrays.stream(problem.shown()).forEach(literal -> observed.set(Aig.node(literal)));
    return !observed.intersects(varying)
        && problem.registers().stream()
            .allMatch(
                r ->
                    observed.get(Aig.node(r.literal()))
                        || (r.start() != Start.FREE && !varying.get(Aig.node(r.next()))));
  }

  private static Slice within(Slice slice) {
    Problem problem = slice.problem();
    return slice.then(
        Slice.of(
            problem, new Cones(problem.aig(), problem.registers()).registers(problem.roots())));
  }

  /** Makes a constant of each input that the assumption holds at one level. */
  private static Slice withoutTiedInputs(Problem problem) {
    int[] replacements = BitVectors.filled(Slice.KEEP, problem.aig().size());
    BitSet inputs = problem.aig().cone(problem.inputs());
    for (int literal : Components.conjuncts(problem.aig(), problem.assumption())) {
      if (inputs.get(Aig.node(literal))) {
        replacements[Aig.node(literal)] = Aig.inverted(literal) ? Aig.FALSE : Aig.TRUE;
      }
    }
    return Slice.of(problem, problem.allRegisters(), replacements);
  }
}
