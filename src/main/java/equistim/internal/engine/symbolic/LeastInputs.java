package equistim.internal.engine.symbolic;

import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * No relation at all: a choice is the least of the legal input vectors that lead to one successor.
 * That suits a wide data path with few inputs, whose relation would have to remember every bit.
 *
 * <p>Each input that no register captures is given one that does, and that no trace shows. So every
 * input is a {@link Space#TO} variable, and the other copy can hold a rival vector.
 */
final class LeastInputs {
  /** A larger W is seldom small again, and one operation on it may take longer than all else. */
  private static final int MOST_LAYER_NODES = 3000;

  private LeastInputs() {}

  static Engine.Result compile(Problem problem, Engine.Goal goal, Effort effort, Budget budget) {
    budget.progress().enter("relation");
    int registers = problem.registers().size();
    try (Space space = new Space(capturing(problem), 2, effort, budget)) {
      return new AllStates(space, registers, of(space, registers))
          .run(goal, MOST_LAYER_NODES, budget.progress());
    }
  }

  private static Problem capturing(Problem problem) {
    BitSet captured = new BitSet();
    Arrays.stream(problem.nextLiterals()).forEach(captured::set);
    AigBuilder builder = new AigBuilder("the design", problem.aig());
    List<Register> registers = new ArrayList<>(problem.registers());
    Arrays.stream(problem.inputs())
        .filter(input -> !captured.get(input))
        .forEach(input -> registers.add(new Register(builder.leaf(), input, Start.FREE)));
    return new Problem(
        builder.build(),
        problem.inputs(),
        registers,
        problem.initial(),
        problem.assumption(),
        problem.target(),
        problem.weights(),
        problem.cycles());
  }

  private static Choices of(Space space, int registers) {
    Manager dd = space.dd;
    Logic logic = new Logic(space);
    List<Bdd> functions =
        logic
            .functions(
                Arrays.copyOf(space.problem.nextLiterals(), registers),
                dd.constant(true),
                logic.patient())
            .orElseThrow();
    Bdd legal = logic.function(space.problem.assumption(), dd.constant(true));
    Bdd least = legal.and(outdone(space, legal, functions).not());
    return new Choices(
        WideAdd.of(least), space.inputs(), IntStream.range(0, registers).toArray(), functions);
  }

  /** The states and vectors for which a lesser legal vector has the same next values. */
  private static Bdd outdone(Space space, Bdd legal, List<Bdd> functions) {
    Manager dd = space.dd;
    int[] all = space.copy(Space.FROM);
    int[] rivals = Arrays.copyOfRange(all, functions.size(), all.length);
    int[] toRival = IntStream.range(0, dd.variables()).toArray();
    for (int rival : rivals) {
      toRival[rival] = rival + Space.TO;
      toRival[rival + Space.TO] = rival;
    }
    try (Manager.Scope scope = dd.scope()) {
      Bdd alike = legal.permute(toRival);
      for (Bdd function : functions.stream().sorted(Comparator.comparingInt(Bdd::size)).toList()) {
        Bdd same = function.iff(function.permute(toRival));
        same.measured();
        alike = alike.and(same);
        alike.measured();
        scope.keepOnly(alike);
        dd.tidy();
      }
      // From the bottom of the order up, the comparison has three nodes for each input.
      Bdd less = dd.constant(false);
      for (int rival :
          Arrays.stream(rivals)
              .boxed()
              .sorted(Comparator.comparingInt(v -> -dd.level(v)))
              .toList()) {
        Bdd theirs = dd.variable(rival);
        Bdd ours = dd.variable(rival + Space.TO);
        less = theirs.not().and(ours).or(theirs.iff(ours).and(less));
      }
      return scope.export(alike.andExists(less, dd.cube(rivals)));
    }
  }
}
