package equistim.internal.engine.subsets;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Start;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The logic of a cycle, built anew for each value of the observed registers. Most of it is then
 * constant. The values are numbered as they are met.
 */
final class Stages {
  /** A gate with a diagram of this size is a reason to look at the order. */
  private static final int LARGE = 1000;

  /** Cutting a set in two makes new nodes, and costs as much as so many passes over it. */
  private static final long SPLIT_PASSES = 16;

  /** Functions of the hidden registers and the inputs; {@code next} is by register. */
  record Stage(Bdd assumption, Bdd target, Bdd[] wires, Bdd[] weights, Bdd[] next) {}

  /** A part of a set, in which some functions have these values. */
  record Part(BitSet values, Bdd set) {}

  private final Encoding encoding;
  private final Problem problem;
  private final Manager dd;
  private final Map<BitSet, Integer> numbers = new HashMap<>();
  private final List<BitSet> values = new ArrayList<>();
  private final List<@Nullable Stage> stages = new ArrayList<>();

  /** By node, the function of each that reads no observed register, once it has been built. */
  private final @Nullable Bdd[] common;

  private final BitSet varying;

  Stages(Encoding encoding) {
    this.encoding = encoding;
    problem = encoding.problem;
    dd = encoding.dd;
    common = new Bdd[problem.aig().size()];
    varying =
        problem
            .aig()
            .fanout(Arrays.stream(encoding.shown).map(r -> 2 * encoding.node(r)).toArray());
  }

  int number(BitSet value) {
    return numbers.computeIfAbsent(
        value,
        fresh -> {
          values.add(fresh);
          stages.add(null);
          return values.size() - 1;
        });
  }

  List<BitSet> values() {
    return values;
  }

  Stage of(int number) {
    Stage stage = stages.get(number);
    if (stage == null) {
      stage = build(values.get(number));
      stages.set(number, stage);
    }
    return stage;
  }

  /** The initial states, with the observed registers as variables. */
  Bdd initial() {
    try (Manager.Scope scope = dd.scope()) {
      Map<Integer, Boolean> fixed = new HashMap<>();
      for (int r = 0; r < problem.registers().size(); r++) {
        Start start = problem.registers().get(r).start();
        if (start != Start.FREE) {
          fixed.put(encoding.variable(r), start == Start.ONE);
        }
      }
      return dd.keep(function(problem.initial(), new Bdd[common.length]).and(dd.cube(fixed)));
    }
  }

  /** Cuts a set by the values that the functions take in it. */
  static List<Part> split(Bdd set, Bdd[] functions) {
    List<Part> parts = new ArrayList<>();
    split(set, functions, 0, new BitSet(), parts);
    return parts;
  }

  private static void split(Bdd set, Bdd[] functions, int index, BitSet values, List<Part> parts) {
    if (set.isFalse()) {
      return;
    }
    if (index == functions.length) {
      parts.add(new Part((BitSet) values.clone(), set));
      return;
    }
    set.manager().spendOnPasses(SPLIT_PASSES * set.size());
    values.clear(index);
    split(set.and(functions[index].not()), functions, index + 1, values, parts);
    values.set(index);
    split(set.and(functions[index]), functions, index + 1, values, parts);
  }

  private Stage build(BitSet value) {
    try (Manager.Scope scope = dd.scope()) {
      @Nullable Bdd[] built = new Bdd[common.length];
      for (int i = 0; i < encoding.shown.length; i++) {
        built[encoding.node(encoding.shown[i])] = dd.constant(value.get(i));
      }
      Function<IntStream, Bdd[]> all =
          literals ->
              literals.mapToObj(literal -> dd.keep(function(literal, built))).toArray(Bdd[]::new);
      return new Stage(
          dd.keep(function(problem.assumption(), built)),
          dd.keep(function(problem.target(), built)),
          all.apply(Arrays.stream(encoding.wires).map(i -> problem.shown()[i])),
          all.apply(problem.weights().stream().mapToInt(Problem.Weight::condition)),
          all.apply(Arrays.stream(problem.nextLiterals())));
    }
  }

  private Bdd function(int literal, @Nullable Bdd[] built) {
    int node = Aig.node(literal);
    @Nullable Bdd[] known = varying.get(node) ? built : common;
    Bdd function = known[node];
    if (function == null) {
      function =
          problem.aig().isGate(node)
              ? gate(node, built)
              : node <= Aig.node(Aig.UNKNOWN)
                  ? dd.constant(false)
                  : dd.variable(encoding.variableOfNode(node));
      known[node] = varying.get(node) ? function : dd.keep(function);
    }
    return Aig.inverted(literal) ? function.not() : function;
  }

  private Bdd gate(int node, @Nullable Bdd[] built) {
    // The operand that may be a constant goes first, and may save building the other.
    int left = problem.aig().left(node);
    int right = problem.aig().right(node);
    boolean leftFirst = varying.get(Aig.node(left));
    Bdd first = function(leftFirst ? left : right, built);
    if (first.isFalse()) {
      return first;
    }
    Bdd second = function(leftFirst ? right : left, built);
    if (first.isTrue() || second.isFalse()) {
      return second;
    }
    if (second.isTrue()) {
      return first;
    }
    Bdd both = first.and(second);
    if (both.measured() > LARGE) {
      encoding.tidy();
    }
    return both;
  }
}
