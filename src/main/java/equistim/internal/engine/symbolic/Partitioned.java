package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The relation in parts: a choice is the next values of the registers that read an input. Each of
 * the others is a function of the state, and is substituted into W only if W reads it. That suits a
 * problem in which most registers capture inputs, so that nearly every state is reachable.
 */
final class Partitioned {
  private static final int MOST_LAYER_NODES = 10_000;

  private Partitioned() {}

  static boolean suits(Problem problem) {
    BitSet inputs = problem.aig().cone(problem.inputs());
    return 2
            * problem.registers().stream()
                .filter(register -> inputs.get(Aig.node(register.next())))
                .count()
        > problem.registers().size();
  }

  static Engine.Result compile(Problem problem, Engine.Goal goal, Effort effort, Budget budget) {
    budget.progress().enter("relation");
    try (Space space = new Space(problem, 2, effort, budget)) {
      return new AllStates(space, problem.registers().size(), of(space))
          .run(goal, MOST_LAYER_NODES, budget.progress());
    }
  }

  private static Choices of(Space space) {
    Logic logic = new Logic(space);
    Bdd everywhere = space.dd.constant(true);
    int[] next = space.copy(Space.TO);
    int[] literals = space.problem.nextLiterals();
    BitSet varying = space.problem.aig().fanout(space.problem.inputs());
    IntPredicate hasChoice = r -> varying.get(Aig.node(literals[r]));
    int[] choosing = IntStream.range(0, next.length).filter(hasChoice).toArray();
    int[] computed = IntStream.range(0, next.length).filter(hasChoice.negate()).toArray();
    return new Choices(
        WideAdd.of(
            new Relation(space, logic, choosing).on(everywhere, logic.patient()).orElseThrow()),
        Arrays.stream(choosing).map(r -> next[r]).toArray(),
        computed,
        logic
            .functions(
                Arrays.stream(computed).map(r -> literals[r]).toArray(),
                everywhere,
                logic.patient())
            .orElseThrow());
  }
}
