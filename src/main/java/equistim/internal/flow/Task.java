package equistim.internal.flow;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Focus;
import equistim.internal.constrain.Observed;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import equistim.internal.warmup.Opening;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sampling problem in full: the constrained circuit, how it gets to cycle 0, and what a trace is.
 *
 * @param traced the registers of which a trace consists; with observed words, those among them
 * @param observed the words of which a trace consists, if the user has named any
 */
public record Task(
    Constrained constrained,
    Opening opening,
    boolean warmedUp,
    Problem problem,
    BitSet traced,
    boolean focused,
    List<Word> observed) {
  public static Task of(
      Constrained constrained, Opening opening, boolean warmedUp, List<String> focus, int cycles) {
    Problem problem =
        constrained
            .problem(List.copyOf(opening.registers()), constrained.items(), cycles)
            .biased(
                constrained.biases().stream()
                    .map(bias -> new Problem.Weight(bias.condition(), bias.factor()))
                    .toList());
    return new Task(
        constrained,
        opening,
        warmedUp,
        problem,
        Focus.registers(constrained.circuit(), problem, focus),
        !focus.isEmpty(),
        List.of());
  }

  /**
   * The same task, with latches and remembered clock levels hidden if its traces would hold any.
   */
  Task withoutLevels() {
    Rtl rtl = circuit().rtl();
    BitSet levels = rtl == null ? new BitSet() : problem.aig().cone(rtl.levels());
    BitSet shown = (BitSet) traced.clone();
    traced.stream()
        .filter(r -> levels.get(Aig.node(problem.registers().get(r).literal())))
        .forEach(shown::clear);
    if (shown.equals(traced)) {
      return this;
    }
    int[] literals =
        IntStream.concat(
                shown.stream().map(r -> problem.registers().get(r).literal()),
                problem.weights().stream().mapToInt(Problem.Weight::condition))
            .toArray();
    return new Task(
        constrained, opening, warmedUp, problem.observing(literals), shown, focused, observed);
  }

  /** The same task with traces of the named signals, and of what the weights read. */
  Task observing(List<String> names, Budget budget) {
    Observed chosen = Observed.of(constrained, problem, names, budget);
    return new Task(
        constrained,
        opening,
        warmedUp,
        problem.observing(chosen.literals()),
        chosen.registers(),
        false,
        chosen.words());
  }

  /**
   * The layout of a row, with the observed words that have no column among the inputs and
   * registers.
   */
  public Layout layout() {
    Signals signals = circuit().signals();
    Set<Name> listed =
        Stream.concat(signals.inputs().stream(), signals.registers().stream())
            .map(Word::name)
            .collect(Collectors.toSet());
    return Layout.of(
        circuit(), observed.stream().filter(word -> !listed.contains(word.name())).toList());
  }

  /** The literals of which a trace consists. */
  public int[] shown() {
    return Searching.shown(this);
  }

  public Circuit circuit() {
    return constrained.circuit();
  }

  public int cycles() {
    return problem.cycles();
  }

  /** The design's own state bits in a trace. */
  public int tracedBits() {
    return traced.get(0, circuit().registers().size()).cardinality();
  }

  /** The registers that nothing has defined by cycle 0. */
  public BitSet undefined() {
    BitSet undefined = new BitSet();
    IntStream.range(0, circuit().registers().size())
        .filter(r -> problem.registers().get(r).start() == Start.UNKNOWN)
        .forEach(undefined::set);
    return undefined;
  }

  /** Warns of each constraint that depends on a register whose first value is a guess. */
  public void warnOfUndefined(Consumer<String> warnings) {
    BitSet undefined = undefined();
    if (undefined.isEmpty()) {
      return;
    }
    Cones cones = new Cones(problem.aig(), problem.registers());
    Map<String, BitSet> readers = new LinkedHashMap<>();
    for (Constrained.Item item : constrained.items()) {
      readers
          .computeIfAbsent(blamed(item), name -> new BitSet())
          .or(cones.registers(item.literal()));
    }
    for (Map.Entry<String, BitSet> reader : readers.entrySet()) {
      BitSet read = reader.getValue();
      read.and(undefined);
      if (!read.isEmpty()) {
        warnings.accept(
            reader.getKey()
                + " depends on "
                + Text.some(circuit().namesOf(read), 4)
                + ", which no reset or initialiser defines; sampled as starting at 0");
      }
    }
  }

  /** The rules of one bus share a warning. */
  private String blamed(Constrained.Item item) {
    for (Bus bus : circuit().buses()) {
      if (bus.checks().stream().map(Check::name).anyMatch(name -> name.equals(item.label()))) {
        return "the bus " + Text.quote(bus.name());
      }
    }
    return item.description();
  }
}
