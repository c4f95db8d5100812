package equistim.internal.close;

import static java.util.Objects.requireNonNull;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Structure;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.sat.GateSolver;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The states and arcs of a design's state machines. A machine is a register that a {@code case}
 * chooses by. Its arcs are the changes that its logic allows outside reset, whatever the rest of
 * the design does. A register that can go from any value to any other only holds data, and is none.
 */
final class Machines {
  private static final int MOST_STATES = 64;
  private static final long ALLOWANCE = 100_000_000;

  private final Circuit circuit;
  private final Problem problem;
  private final AigBuilder aig;
  private final Budget budget;

  /** The builder continues the problem's graph, and gets the goals' gates. */
  Machines(Circuit circuit, Problem problem, AigBuilder aig, Budget budget) {
    this.circuit = circuit;
    this.problem = problem;
    this.aig = aig;
    this.budget = budget;
  }

  List<Aim> aims(List<Structure.Choice> choices) {
    Map<Name, int[]> numbers = circuit.registerNumbers();
    List<Aim> aims = new ArrayList<>();
    for (Word word : circuit.signals().registers()) {
      int[] registers = requireNonNull(numbers.get(word.name()));
      List<Structure.Choice> own =
          choices.stream().filter(choice -> Arrays.equals(choice.bits(), word.bits())).toList();
      if (!own.isEmpty() && Arrays.stream(registers).allMatch(r -> r >= 0)) {
        Map<BigInteger, String> names = new TreeMap<>();
        own.forEach(
            choice ->
                choice
                    .values()
                    .forEach(
                        (value, name) -> names.merge(value, name, (a, b) -> a.isEmpty() ? b : a)));
        names.putAll(word.labels());
        names.keySet().removeIf(value -> value.bitLength() > word.width());
        try {
          aims.addAll(aims(word, registers, names, own.get(0).source()));
        } catch (Effort.Spent e) {
          // Logic that hard is a datapath's.
        }
      }
    }
    return aims;
  }

  private List<Aim> aims(Word word, int[] registers, Map<BigInteger, String> names, String source) {
    int[] next = Arrays.stream(registers).map(r -> problem.registers().get(r).next()).toArray();
    int[] starts =
        Arrays.stream(registers)
            .map(r -> problem.registers().get(r).start() == Start.ONE ? Aig.TRUE : Aig.FALSE)
            .toArray();
    Map<BigInteger, Set<BigInteger>> arcs = new TreeMap<>();
    Deque<BigInteger> work = new ArrayDeque<>(names.keySet());
    work.add(BitVectors.valueOf(starts, false).orElseThrow());
    GateSolver solver = solver(word.bits(), next);
    while (!work.isEmpty()) {
      BigInteger state = work.remove();
      if (!arcs.containsKey(state)) {
        Set<BigInteger> successors = successors(solver, word.bits(), next, state);
        arcs.put(state, successors);
        work.addAll(successors);
        if (arcs.size() > MOST_STATES || successors.size() > MOST_STATES) {
          return List.of();
        }
      }
    }
    boolean unnamed = names.values().stream().allMatch(String::isEmpty);
    if (arcs.size() < 2
        || ((unnamed || arcs.size() > 2)
            && arcs.entrySet().stream()
                .allMatch(
                    arc ->
                        arcs.keySet().stream()
                            .allMatch(
                                to -> to.equals(arc.getKey()) || arc.getValue().contains(to))))) {
      return List.of();
    }
    String scope = word.name().scope().stream().map(part -> part + ".").reduce("", String::concat);
    Function<BigInteger, String> spell =
        value ->
            names.getOrDefault(value, "").isEmpty()
                ? value.toString()
                : names.getOrDefault(value, "");
    List<Aim> aims = new ArrayList<>();
    arcs.keySet()
        .forEach(
            state ->
                aims.add(
                    new Aim(
                        Aim.STATE,
                        word.name() + "=" + spell.apply(state),
                        scope,
                        source,
                        "",
                        is(word.bits(), state),
                        false)));
    arcs.forEach(
        (from, successors) ->
            successors.stream()
                .filter(to -> !to.equals(from))
                .forEach(
                    to ->
                        aims.add(
                            new Aim(
                                Aim.ARC,
                                word.name() + "=" + spell.apply(from) + "->" + spell.apply(to),
                                scope,
                                source,
                                "",
                                aig.and(is(word.bits(), from), is(next, to)),
                                true))));
    return aims;
  }

  private GateSolver solver(int[] bits, int[] next) {
    int[] inactive =
        circuit.resets().stream()
            .mapToInt(reset -> reset.leaf() ^ (reset.level() ? 1 : 0))
            .toArray();
    GateSolver solver =
        GateSolver.over(
            problem.aig(),
            Arrays.stream(new int[][] {bits, next, inactive})
                .flatMapToInt(Arrays::stream)
                .toArray(),
            new Effort(ALLOWANCE),
            budget);
    Arrays.stream(inactive).forEach(solver::require);
    return solver;
  }

  /** Stops at one more than a machine can have. */
  private static Set<BigInteger> successors(
      GateSolver solver, int[] bits, int[] next, BigInteger state) {
    Set<BigInteger> found = new TreeSet<>();
    int[] inState =
        IntStream.range(0, bits.length)
            .map(bit -> bits[bit] ^ (state.testBit(bit) ? 0 : 1))
            .toArray();
    while (found.size() <= MOST_STATES) {
      Arrays.stream(inState).forEach(solver::assume);
      if (!solver.solve()) {
        break;
      }
      int[] value =
          Arrays.stream(next).map(bit -> solver.value(bit) ? Aig.TRUE : Aig.FALSE).toArray();
      found.add(BitVectors.valueOf(value, false).orElseThrow());
      solver.require(
          IntStream.concat(
                  Arrays.stream(BitVectors.not(inState)),
                  IntStream.range(0, next.length).map(bit -> next[bit] ^ value[bit]))
              .toArray());
    }
    return found;
  }

  private int is(int[] bits, BigInteger value) {
    return new BitVectors(aig).equal(bits, BitVectors.constant(value, bits.length));
  }
}
