package equistim.internal.reduce;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Slice;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Leaves out registers that are functions of others. If a state and the next values of some
 * deciding registers fix a register's next value, that register tells no two traces apart. It is
 * then needed only if the conditions or the deciding registers depend on it.
 */
final class Dependents {
  private static final int CONFLICTS = 100;

  private Dependents() {}

  static Slice drop(Problem problem, Effort effort, Budget budget) {
    Aig aig = problem.aig();
    List<Register> registers = problem.registers();
    Cones cones = new Cones(aig, registers);
    BitSet needed = cones.registers(problem.conditions());
    BitSet varying = aig.fanout(problem.inputs());
    BitSet deciding = new BitSet();
    IntStream.range(0, registers.size())
        .filter(r -> varying.get(Aig.node(registers.get(r).next())))
        .forEach(deciding::set);
    BitSet candidates = (BitSet) deciding.clone();
    candidates.andNot(needed);
    // A register that captures an input decides that input, which no solver need be asked about.
    BitSet uncaptured = aig.cone(problem.inputs());
    for (int r = deciding.nextSetBit(0); r >= 0; r = deciding.nextSetBit(r + 1)) {
      if (uncaptured.get(Aig.node(registers.get(r).next()))) {
        uncaptured.clear(Aig.node(registers.get(r).next()));
        candidates.clear(r);
      }
    }
    if (!candidates.isEmpty()) {
      effort.spend((long) candidates.cardinality() * aig.size());
      // Those with large cones go first, so that the simple ones are left to decide.
      long[] order =
          candidates.stream()
              .mapToLong(
                  r -> (long) cones.nodes(registers.get(r).literal()).cardinality() << 32 | r)
              .sorted()
              .toArray();
      try {
        eliminate(problem, order, uncaptured, deciding, effort, budget);
      } catch (Effort.Spent e) {
        // The registers that were not reached go on deciding.
      }
    }
    needed.or(cones.registers(deciding.stream().map(r -> registers.get(r).literal()).toArray()));
    return Slice.of(problem, needed);
  }

  /**
   * Padoa's test: can two legal inputs in one state agree on the other deciding registers, but not
   * on this?
   */
  private static void eliminate(
      Problem problem,
      long[] order,
      BitSet uncaptured,
      BitSet deciding,
      Effort effort,
      Budget budget) {
    Aig aig = problem.aig();
    AigBuilder builder = new AigBuilder("the design", aig);
    int[] twin = IntStream.range(0, aig.size()).map(n -> 2 * n).toArray();
    uncaptured.stream().forEach(input -> twin[input] = builder.leaf());
    builder.copy(aig, aig.fanout(problem.inputs()), twin);
    int[] differs =
        Arrays.stream(problem.nextLiterals())
            .map(next -> builder.xor(next, Aig.image(twin, next)))
            .toArray();
    int legal = builder.and(problem.assumption(), Aig.image(twin, problem.assumption()));
    Aig both = builder.build();
    BitSet independent = seenIndependent(problem);
    GateSolver solver = null;
    for (int i = order.length - 1; i >= 0; i--) {
      int r = (int) order[i];
      if (independent.get(r) || differs[r] == Aig.FALSE) {
        deciding.set(r, differs[r] != Aig.FALSE);
        continue;
      }
      if (solver == null) {

        solver =
            GateSolver.over(
                both,
                IntStream.concat(Arrays.stream(differs), IntStream.of(legal)).toArray(),
                effort,
                budget);
      }

      solver.assume(legal);
      for (int other = deciding.nextSetBit(0); other >= 0; other = deciding.nextSetBit(other + 1)) {
        solver.assume(other == r ? differs[other] : Aig.not(differs[other]));
      }
      GateSolver.Answer answer = solver.solve(CONFLICTS);

      deciding.set(r, answer != GateSolver.Answer.UNSATISFIABLE);
    }
  }

  /**
   * The registers that flipping one input is seen to change all alone; they need no call of the
   * solver.
   */
  private static BitSet seenIndependent(Problem problem) {
    BitSet independent = new BitSet();
    Simulator simulator = new Simulator(problem.aig(), problem.registers(), problem.conditions());
    Rng random = new Rng(0, 0, 0);
    IntStream.concat(Arrays.stream(problem.inputs()), Arrays.stream(problem.registerLiterals()))
        .forEach(leaf -> simulator.set(leaf, random.nextLong()));
    simulator.settle();
    int[] next = problem.nextLiterals();
    long[] before = Arrays.stream(next).mapToLong(simulator::get).toArray();
    long legal = simulator.get(problem.assumption());
    for (int input : problem.inputs()) {
      simulator.set(input, ~simulator.get(input));
      simulator.settle();
      long once = 0;
      long twice = 0;
      for (int r = 0; r < next.length; r++) {
        long changed = simulator.get(next[r]) ^ before[r];
        twice |= once & changed;
        once |= changed;
      }
      long alone = once & ~twice & legal & simulator.get(problem.assumption());
      IntStream.range(0, next.length)
          .filter(r -> ((simulator.get(next[r]) ^ before[r]) & alone) != 0)
          .forEach(independent::set);
      simulator.set(input, ~simulator.get(input));
    }
    return independent;
  }
}
