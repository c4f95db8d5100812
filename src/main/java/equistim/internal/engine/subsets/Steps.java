package equistim.internal.engine.subsets;

import equistim.internal.circuit.Aig;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The ways from one value of the observed registers to another: one for each value of the observed
 * wires.
 */
final class Steps {
  /** The observed value after the last cycle. Only states that meet the target lead to it. */
  static final int END = -1;

  /**
   * The states and inputs, the guard, with which a cycle shows the wires of a label and leads to a
   * value.
   */
  final class Step {
    final int from;
    final int to;
    final int label;
    final Bdd guard;
    private final Map<Integer, Bdd> next = new HashMap<>();

    private Step(int from, int to, int label, Bdd guard) {
      this.from = from;
      this.to = to;
      this.label = label;
      this.guard = encoding.dd.keep(guard);
    }

    /** The next value of a hidden register's variable, where the guard holds. */
    Bdd next(int variable) {
      return next.computeIfAbsent(
          variable,
          first ->
              encoding.dd.keep(
                  stages.of(from).next()[encoding.register(variable)].restrict(guard)));
    }

    /** The states from which this step can lead into a set that reads these variables. */
    Bdd before(Bdd states, int[] read) {
      return states.compose(read, this::next).andExists(guard, inputs);
    }
  }

  /** The values of the observed wires, numbered as they are met. */
  final Map<BitSet, Integer> labels = new LinkedHashMap<>();

  private final Encoding encoding;
  private final Stages stages;
  private final Bdd inputs;

  Steps(Encoding encoding, Stages stages) {
    this.encoding = encoding;
    this.stages = stages;
    inputs =
        encoding.dd.keep(
            encoding.dd.cube(
                Arrays.stream(encoding.problem.inputs())
                    .map(input -> encoding.variableOfNode(Aig.node(input)))
                    .toArray()));
  }

  /** The steps that any of the possible states can take. */
  List<Step> between(int from, int to, Bdd possible) {
    try (Manager.Scope scope = encoding.dd.scope()) {
      return Stages.split(guard(from, to, possible), stages.of(from).wires()).stream()
          .map(part -> new Step(from, to, label(part.values()), part.set()))
          .toList();
    }
  }

  /** The one step that shows these values of the wires. */
  Step showing(int from, int to, BitSet wires) {
    try (Manager.Scope scope = encoding.dd.scope()) {
      return new Step(
          from,
          to,
          label(wires),
          where(guard(from, to, encoding.dd.constant(true)), stages.of(from).wires(), wires));
    }
  }

  private int label(BitSet wires) {
    return labels.computeIfAbsent(wires, fresh -> labels.size());
  }

  private Bdd guard(int from, int to, Bdd possible) {
    Stages.Stage stage = stages.of(from);
    Bdd legal = possible.and(stage.assumption());
    return to == END
        ? legal.and(stage.target())
        : where(
            legal,
            Arrays.stream(encoding.shown).mapToObj(r -> stage.next()[r]).toArray(Bdd[]::new),
            stages.values().get(to));
  }

  private static Bdd where(Bdd set, Bdd[] functions, BitSet values) {
    Bdd part = set;
    for (int i = 0; i < functions.length; i++) {
      Bdd narrower = part.and(values.get(i) ? functions[i] : functions[i].not());
      if (!narrower.equals(part)) {
        narrower.measured();
      }
      part = narrower;
    }
    return part;
  }
}
