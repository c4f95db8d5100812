package equistim.internal.reduce;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds registers that are constant, or always equal or opposite to another. Random runs suggest
 * classes, and induction proves them: they hold in cycle 0, and if all hold, all hold after an
 * edge.
 */
final class Equivalences {
  private static final int CYCLES = 96;
  private static final int CONFLICTS = 500;

  /** In {@link #leaders}: the register always has its first value. */
  private static final int CONSTANT = -1;

  private final Problem problem;
  private final List<Register> registers;
  private final Budget budget;

  /** For each register, the first of its class, or {@link #CONSTANT}. */
  private final int[] leaders;

  private Equivalences(Problem problem, Budget budget) {
    this.problem = problem;
    this.budget = budget;
    registers = problem.registers();
    leaders =
        IntStream.range(0, registers.size())
            .map(r -> registers.get(r).start() == Start.FREE ? r : CONSTANT)
            .toArray();
  }

  static Slice merge(Problem problem, Effort effort, Budget budget) {
    Equivalences classes = new Equivalences(problem, budget);
    Simulator simulator = new Simulator(problem.aig(), problem.registers(), new int[0]);
    Rng random = new Rng(0, 0, 0);
    problem.registers().stream()
        .filter(r -> r.start() == Start.FREE)
        .forEach(r -> simulator.set(r.literal(), random.nextLong()));
    classes.run(simulator, random, CYCLES, effort);
    while (!classes.prove(simulator, random, effort)) {
      budget.check();
    }
    return Slice.of(problem, problem.allRegisters(), classes.replacements());
  }

  /** Goes on with random inputs, splitting every class that is seen not to hold. */
  private void run(Simulator simulator, Rng random, int cycles, Effort effort) {
    for (int cycle = 0; cycle < cycles && hasCandidates(); cycle++) {
      budget.check();
      effort.spend(problem.aig().size() / 8 + registers.size());
      for (int input : problem.inputs()) {
        // Each quarter of the lanes has its own bias, since a fair reset or clear would stop all
        // progress.
        long a = random.nextLong();
        long b = random.nextSparse(3);
        simulator.set(input, (a & 0xffffffffL) | (b & 0xffffL << 32) | (~b & 0xffffL << 48));
      }
      step(simulator);
    }
  }

  private void step(Simulator simulator) {
    simulator.settle();
    simulator.tick();
    Map<List<Long>, Integer> firsts = new HashMap<>();
    for (int r = 0; r < leaders.length; r++) {
      long changed = changed(simulator, r);
      if (leaders[r] != r
          && changed != (leaders[r] == CONSTANT ? 0 : changed(simulator, leaders[r]))) {
        int register = r;
        leaders[r] = firsts.computeIfAbsent(List.of((long) leaders[r], changed), key -> register);
      }
    }
  }

  /** The lanes in which a register does not have its first value. */
  private long changed(Simulator simulator, int r) {
    return simulator.get(registers.get(r).literal() ^ polarity(r));
  }

  /** Returns whether the classes are inductive as they stand; if not, it has split some. */
  private boolean prove(Simulator simulator, Rng random, Effort effort) {
    if (!hasCandidates()) {
      return true;
    }
    Aig aig = problem.aig();
    int[] replacements = replacements();
    int[] images =
        IntStream.range(0, aig.size())
            .map(n -> replacements[n] == Slice.KEEP ? 2 * n : replacements[n])
            .toArray();
    AigBuilder builder = new AigBuilder("the design", aig);
    builder.copy(aig, aig.cone(problem.nextLiterals()), images);
    IntUnaryOperator next =
        r -> r == CONSTANT ? Aig.FALSE : Aig.image(images, registers.get(r).next()) ^ polarity(r);
    int[] differs =
        IntStream.range(0, leaders.length)
            .map(r -> builder.xor(next.applyAsInt(r), next.applyAsInt(leaders[r])))
            .toArray();
    Aig merged = builder.build();
    effort.spend(10L * aig.size());
    GateSolver solver = GateSolver.over(merged, differs, effort, budget);
    int[] assumed = leaders.clone();
    for (int r = 0; r < leaders.length; r++) {
      if (differs[r] == Aig.FALSE || leaders[r] != assumed[r]) {
        continue;
      }

      solver.assume(differs[r]);
      GateSolver.Answer answer = solver.solve(CONFLICTS);
      if (answer == GateSolver.Answer.UNDECIDED) {

        leaders[r] = r;
      } else if (answer == GateSolver.Answer.SATISFIABLE) {
        registers.forEach(
            register ->
                simulator.set(
                    register.literal(),
                    solver.value(Aig.image(images, register.literal())) ? -1 : 0));
        Arrays.stream(problem.inputs())
            .forEach(
                input ->
                    simulator.set(
                        input, (solver.value(input) ? -1 : 0) ^ (random.nextSparse(2) & ~1L)));
        step(simulator);
        // What no induction can prove of this state, it cannot prove of those after it either.
        run(simulator, random, 8, effort);
      }
    }
    return Arrays.equals(assumed, leaders);
  }

  private boolean hasCandidates() {
    return IntStream.range(0, leaders.length).anyMatch(r -> leaders[r] != r);
  }

  private int[] replacements() {
    int[] replacements = BitVectors.filled(Slice.KEEP, problem.aig().size());
    for (int r = 0; r < leaders.length; r++) {
      if (leaders[r] != r) {
        int leader =
            leaders[r] == CONSTANT
                ? Aig.FALSE
                : registers.get(leaders[r]).literal() ^ polarity(leaders[r]);
        replacements[Aig.node(registers.get(r).literal())] = leader ^ polarity(r);
      }
    }
    return replacements;
  }

  private int polarity(int r) {
    return registers.get(r).start() == Start.ONE ? 1 : 0;
  }
}
