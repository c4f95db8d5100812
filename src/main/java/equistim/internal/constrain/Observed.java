package equistim.internal.constrain;

import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Source;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The signals of which a trace consists under {@code --observe}.
 *
 * @param words those that were named, then those that weights read
 * @param literals their bits, and the conditions of the weights, which follow from their history
 * @param registers the numbers of the registers among them
 */
public record Observed(List<Word> words, int[] literals, BitSet registers) {
  public static final String AUTO = "auto";

  private static final int MOST_OUTPUTS = 8;

  public static Observed of(
      Constrained constrained, Problem problem, List<String> names, Budget budget) {
    Circuit circuit = constrained.circuit();
    Map<Name, Word> words = new LinkedHashMap<>();
    for (String name : names) {
      budget.check();
      (name.equals(AUTO) ? chosen(circuit, budget) : named(circuit, name))
          .forEach(word -> words.putIfAbsent(word.name(), word));
    }
    int[] weights = problem.weights().stream().mapToInt(Problem.Weight::condition).toArray();
    readBy(weights, constrained, problem).forEach(word -> words.putIfAbsent(word.name(), word));

    BitSet registers = new BitSet();
    circuit
        .registerNumbers()
        .forEach(
            (name, numbers) -> {
              if (words.containsKey(name)) {
                Arrays.stream(numbers).filter(r -> r >= 0).forEach(registers::set);
              }
            });
    List<Word> chosen = List.copyOf(words.values());
    return new Observed(
        chosen,
        IntStream.concat(Arrays.stream(Word.bitsOf(chosen)), Arrays.stream(weights)).toArray(),
        registers);
  }

  /**
   * What {@code auto} stands for: the control registers, and the handshakes of the buses; in a
   * design that has neither, the single outputs.
   */
  public static List<Word> automatic(Circuit circuit, Budget budget) {
    List<Word> control =
        Stream.concat(
                new Roles(circuit, budget).control(budget).stream(),
                circuit.buses().stream().flatMap(bus -> bus.handshake().stream()))
            .toList();
    return control.isEmpty()
        ? circuit.signals().outputs().stream()
            .filter(word -> word.width() == 1)
            .limit(MOST_OUTPUTS)
            .toList()
        : control;
  }

  private static List<Word> chosen(Circuit circuit, Budget budget) {
    List<Word> words = automatic(circuit, budget);
    if (words.isEmpty()) {
      throw new BadInputException(
          "--observe auto finds no control register and no single output in "
              + Text.printable(circuit.name())
              + "\n  name the signals to observe; equistim inspect lists them");
    }
    return words;
  }

  private static List<Word> named(Circuit circuit, String name) {
    List<Word> words = Focus.matching(circuit, name);
    if (words.isEmpty()) {
      Set<String> known = new LinkedHashSet<>();
      circuit.signals().all().forEach(word -> known.add(word.name().path()));
      circuit
          .signals()
          .registers()
          .forEach(word -> known.add(String.join(".", word.name().scope())));
      known.remove("");
      String hint = Text.didYouMean(name, known);
      throw new Source.Span(Source.option("--observe", name), 0, name.length())
          .error(
              (name.contains("*") ? "no register matches " : "no signal or instance named ")
                  + Text.quote(name),
              hint.isEmpty() ? "\n  equistim inspect lists the names" : hint);
    }
    return words;
  }

  /**
   * The registers and inputs that the literals read, now or through a monitor such as {@code
   * $past}.
   */
  private static List<Word> readBy(int[] literals, Constrained constrained, Problem problem) {
    Circuit circuit = constrained.circuit();
    List<Register> monitors =
        problem.registers().subList(constrained.firstMonitor(), problem.registers().size());
    BitSet read = new Cones(problem.aig(), monitors).nodes(literals);
    Map<Name, int[]> numbers = circuit.registerNumbers();
    return Stream.concat(
            circuit.signals().inputs().stream()
                .filter(
                    word -> Arrays.stream(word.bits()).anyMatch(bit -> read.get(Aig.node(bit)))),
            circuit.signals().registers().stream()
                .filter(
                    word ->
                        Arrays.stream(requireNonNull(numbers.get(word.name())))
                            .anyMatch(
                                r ->
                                    r >= 0
                                        && read.get(
                                            Aig.node(problem.registers().get(r).literal())))))
        .toList();
  }
}
