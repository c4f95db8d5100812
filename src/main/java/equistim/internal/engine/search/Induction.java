package equistim.internal.engine.search;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Gates;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Proves that goals are never met. It takes that claim for each goal, and many {@link Guesses}, and
 * drops every claim that a counterexample breaks, until the rest hold in cycle 0 and, if all hold
 * in one cycle, in the next. So all goals share one proof, and each may lean on the others.
 */
final class Induction {
  private static final int SIMULATED_PASSES = 3;
  private static final int AFTER_COUNTEREXAMPLE = 12;

  private final Machine machine;
  private final Problem problem;
  private final Rng random;
  private final Habits habits;
  private final Aig aig;
  private final Gates gates;
  private final long[] values;
  private final int[] claims;
  private final BitSet standing = new BitSet();

  private Induction(Machine machine, int[] goals, Rng random) {
    this.machine = machine;
    machine.revealGates();
    this.random = random;
    problem = machine.scope.problem;
    habits = new Habits(machine.scope);
    AigBuilder builder = new AigBuilder("the proof", problem.aig());
    claims =
        IntStream.concat(
                Arrays.stream(goals).map(Aig::not),
                Arrays.stream(Guesses.of(machine.scope, builder)))
            .toArray();
    aig = builder.build();
    BitSet added = new BitSet();
    added.set(problem.aig().size(), aig.size());
    gates = new Gates(aig, added);
    values = new long[aig.size()];
    standing.set(0, claims.length);
  }

  /** The places, among the goals, of those that no legal run of any length meets. */
  static BitSet never(Machine machine, int[] goals, Rng random, long allowance) {
    Induction induction = new Induction(machine, goals, random);
    for (int pass = 0; pass < SIMULATED_PASSES; pass++) {
      induction.habits.choose(random.nextSparse(2), random);
      induction.simulate(
          machine.restart(Machine.shared(random)),
          Math.min(1000, machine.scope.cycles() + 1),
          false);
    }
    Effort effort = new Effort(allowance);
    try {
      induction.prove(false, goals.length, effort);
      induction.prove(true, goals.length, effort);
      return induction.standing.get(0, goals.length);
    } catch (Effort.Spent e) {
      return new BitSet();
    } finally {
      machine.effort.spend(effort.spent());
    }
  }

  /**
   * Drops claims until those left hold in cycle 0, or with {@code step} from one cycle to the next.
   */
  private void prove(boolean step, int goals, Effort effort) {
    AigBuilder builder = new AigBuilder("the proof", aig);
    int[] then = IntStream.range(0, aig.size()).map(node -> 2 * node).toArray();
    int[] tried = standing.stream().toArray();
    if (step) {
      problem.registers().forEach(register -> then[Aig.node(register.literal())] = register.next());
      Arrays.stream(problem.inputs()).forEach(input -> then[Aig.node(input)] = builder.leaf());
      BitSet cone = aig.cone(Arrays.stream(tried).map(c -> claims[c]).toArray());
      cone.or(aig.cone(problem.assumption()));
      builder.copy(aig, cone, then);
    }
    int[] asked = Arrays.stream(tried).map(c -> builder.leaf()).toArray();
    int broken =
        builder.any(
            IntStream.range(0, tried.length)
                .map(i -> builder.and(asked[i], Aig.not(Aig.image(then, claims[tried[i]]))))
                .toArray());
    int question =
        builder.all(
            broken,
            problem.assumption(),
            Aig.image(then, problem.assumption()),
            step
                ? Aig.TRUE
                : builder.and(
                    problem.initial(),
                    builder.all(
                        problem.registers().stream()
                            .filter(register -> register.start() != Start.FREE)
                            .mapToInt(Induction::atStart)
                            .toArray())));
    GateSolver solver =
        GateSolver.over(
            builder.build(),
            IntStream.concat(
                    IntStream.concat(IntStream.of(question), Arrays.stream(asked)),
                    Arrays.stream(tried).map(c -> claims[c]))
                .toArray(),
            effort,
            machine.budget);
    solver.require(question);
    BitSet retired = new BitSet();
    while (standing.nextSetBit(0) >= 0 && standing.nextSetBit(0) < goals) {
      for (int i = 0; i < tried.length; i++) {
        if (standing.get(tried[i]) && step) {
          solver.assume(claims[tried[i]]);
        } else if (!standing.get(tried[i]) && !retired.get(i)) {
          retired.set(i);
          solver.require(Aig.not(asked[i]));
        }
      }
      if (!solver.solve()) {
        return;
      }
      refute(solver, then, effort);
    }
  }

  /** Drops what the solver's last cycle breaks, and what the runs that go on from there do. */
  private void refute(GateSolver solver, int[] then, Effort effort) {
    long before = machine.effort.spent();
    long[] row = new long[machine.scope.stateStride];
    int[] registers = problem.registerLiterals();
    long[] model = new long[aig.size()];
    BitSet cone = aig.cone(problem.nextLiterals());
    boolean step =
        !Arrays.equals(
            registers, Arrays.stream(registers).map(leaf -> Aig.image(then, leaf)).toArray());
    IntStream.concat(Arrays.stream(registers), Arrays.stream(problem.inputs()))
        .forEach(leaf -> model[Aig.node(leaf)] = solver.value(leaf) ? -1 : 0);
    cone.stream()
        .filter(aig::isGate)
        .forEach(n -> model[n] = Aig.lanes(model, aig.left(n)) & Aig.lanes(model, aig.right(n)));
    for (int r = 0; r < registers.length; r++) {
      row[r >>> 6] |=
          (Aig.lanes(model, step ? problem.registers().get(r).next() : registers[r]) & 1) << r;
    }
    machine.loadAll(row);
    habits.choose(random.nextSparse(1), random);
    for (int i = 0; i < machine.inputs.length; i++) {
      machine.inputs[i] =
          (solver.value(Aig.image(then, problem.inputs()[i])) ? -1 : 0)
              ^ (random.nextSparse(2) & ~1L);
    }
    simulate(-1, AFTER_COUNTEREXAMPLE, true);
    effort.spend(machine.effort.spent() - before + aig.size());
  }

  private void simulate(long lanes, int cycles, boolean inputsGiven) {
    long alive = lanes;
    for (int cycle = 0; cycle < cycles && alive != 0; cycle++) {
      if (cycle > 0 || !inputsGiven) {
        habits.next(machine.inputs, random);
      }
      alive = machine.settle(alive, 0, Machine.shared(random));
      for (int n = 0; n < problem.aig().size(); n++) {
        values[n] = machine.get(2 * n);
      }
      gates.evaluate(values);
      for (int c = standing.nextSetBit(0); c >= 0; c = standing.nextSetBit(c + 1)) {
        standing.set(c, (~Aig.lanes(values, claims[c]) & alive) == 0);
      }
      machine.effort.spend(aig.size() / 4);
      machine.tick();
    }
  }

  private static int atStart(Register register) {
    return register.start() == Start.ONE ? register.literal() : Aig.not(register.literal());
  }
}
