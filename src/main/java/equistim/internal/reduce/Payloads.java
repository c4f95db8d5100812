package equistim.internal.reduce;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Slice;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.sat.GateSolver;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Leaves out held payloads: an input x, and a register m that remembers it, which nothing but the
 * assumption reads. If in every state the assumption can be met by some x just when it can with x
 * and m both 0, and then also with x equal to m, the pair can neither allow nor forbid an observed
 * trace. Recovery holds the payload again, since it meets the whole assumption.
 */
final class Payloads {
  private static final int CONFLICTS = 2000;

  private final Problem problem;
  private final Effort effort;
  private final Budget budget;
  private final int[] replacements;

  private Payloads(Problem problem, Effort effort, Budget budget) {
    this.problem = problem;
    this.effort = effort;
    this.budget = budget;
    replacements = BitVectors.filled(Slice.KEEP, problem.aig().size());
  }

  static Slice drop(Problem problem, Effort effort, Budget budget) {
    Payloads payloads = new Payloads(problem, effort, budget);
    try {
      payloads.drop(payloads.candidates());
    } catch (Effort.Spent e) {
      // Each group so far has been proved on its own.
    }
    return Slice.of(problem, problem.allRegisters(), payloads.replacements);
  }

  private List<Register> candidates() {
    Aig aig = problem.aig();
    BitSet unclaimed = aig.cone(problem.inputs());
    IntArrayList others = IntArrayList.from(problem.initial(), problem.target());
    others.add(problem.shown());
    problem.weights().forEach(weight -> others.add(weight.condition()));
    List<Register> pairs = new ArrayList<>();
    for (Register register : problem.registers()) {
      if (!Aig.inverted(register.next()) && unclaimed.get(Aig.node(register.next()))) {
        unclaimed.clear(Aig.node(register.next()));
        pairs.add(register);
      } else {
        others.add(register.next());
      }
    }
    BitSet read = aig.cone(others.toArray());
    pairs.removeIf(pair -> read.get(Aig.node(pair.literal())) || read.get(Aig.node(pair.next())));
    return pairs;
  }

  /** Drops all of the pairs at once, or else what it can of each half. */
  private void drop(List<Register> pairs) {
    if (pairs.isEmpty()) {
      return;
    }
    if (areIdle(pairs)) {
      for (Register pair : pairs) {
        replacements[Aig.node(pair.literal())] = Aig.FALSE;
        replacements[Aig.node(pair.next())] = Aig.FALSE;
      }
    } else if (pairs.size() > 1) {
      drop(pairs.subList(0, pairs.size() / 2));
      drop(pairs.subList(pairs.size() / 2, pairs.size()));
    }
  }

  private boolean areIdle(List<Register> pairs) {
    effort.spend(20L * problem.aig().size());
    AigBuilder builder = new AigBuilder("the constraints", problem.aig());
    int any = assumption(builder, List.of(), pair -> Aig.FALSE);
    int zero = assumption(builder, pairs, pair -> Aig.FALSE);
    int held = assumption(builder, pairs, Register::literal);
    int differs = builder.or(builder.and(any, Aig.not(zero)), builder.and(zero, Aig.not(held)));
    if (differs == Aig.FALSE) {
      return true;
    }
    GateSolver solver = GateSolver.over(builder.build(), new int[] {differs}, effort, budget);
    solver.assume(differs);
    return solver.solve(CONFLICTS) == GateSolver.Answer.UNSATISFIABLE;
  }

  /**
   * The assumption without the pairs that have gone, and with one value for both of each of these.
   */
  private int assumption(AigBuilder builder, List<Register> pairs, ToIntFunction<Register> value) {
    int[] images =
        IntStream.range(0, replacements.length)
            .map(n -> replacements[n] == Slice.KEEP ? 2 * n : replacements[n])
            .toArray();
    for (Register pair : pairs) {
      images[Aig.node(pair.literal())] = value.applyAsInt(pair);
      images[Aig.node(pair.next())] = value.applyAsInt(pair);
    }
    builder.copy(problem.aig(), problem.aig().cone(problem.assumption()), images);
    return Aig.image(images, problem.assumption());
  }
}
