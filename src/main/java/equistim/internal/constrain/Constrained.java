package equistim.internal.constrain;

import equistim.internal.circuit.Agents;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Distributions;
import equistim.internal.expression.Syntax;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A circuit with its constraints compiled in. The registers are the circuit's, then one for each
 * reset port that holds it inactive, then the monitors; each starts as it does at power-up.
 *
 * @param perTrace the monitors that a warm-up does not advance
 * @param probe the literal of one more expression that was asked for, or true
 * @param biases what {@code dist} says: in a cycle, a legal input vector weighs the product of the
 *     factors whose condition, over inputs and registers, holds
 * @param assertions those of the constraint files; they are not compiled, so they change no trace
 * @param agents the drivers whose models are among the items
 */
public record Constrained(
    Circuit circuit,
    Aig aig,
    List<Register> registers,
    List<Item> items,
    BitSet perTrace,
    int probe,
    List<Distributions.Bias> biases,
    List<Constraint> assertions,
    Agents agents) {

  /** With nothing known of the bench. */
  public Constrained(
      Circuit circuit,
      Aig aig,
      List<Register> registers,
      List<Item> items,
      BitSet perTrace,
      int probe,
      List<Distributions.Bias> biases,
      List<Constraint> assertions) {
    this(circuit, aig, registers, items, perTrace, probe, biases, assertions, Agents.NONE);
  }

  /**
   * A constraint as a literal. A cover is one that is true in the last cycle if the cover was met.
   *
   * @param label the name that the user gave it, if any
   * @param stages for a cover or target, what comes before each top-level {@code ##}, shortest
   *     first
   */
  public record Item(
      Constraint.Kind kind,
      @Nullable String label,
      String description,
      int literal,
      double factor,
      List<Stage> stages) {
    static Item of(Constraint.Kind kind, @Nullable String label, String description, int literal) {
      return new Item(kind, label, description, literal, 1, List.of());
    }
  }

  /** A beginning of a sequence; the literal is true only in cycles in which a match of it ends. */
  public record Stage(int literal, String text) {}

  public static Constrained of(
      Circuit circuit, List<Constraint> constraints, @Nullable Syntax probe) {
    return new ConstraintCompiler(circuit).compile(constraints, probe);
  }

  /** The design's inputs, and then those of the drivers' models. */
  public int[] inputs() {
    return IntStream.concat(Arrays.stream(circuit.inputs()), Arrays.stream(agents.inputs()))
        .toArray();
  }

  /** The inputs that no register, output or item reads, such as a second interface's clock. */
  public List<Word> unreadInputs() {
    BitSet read =
        aig.cone(
            Stream.of(
                    registers.stream().mapToInt(Register::next),
                    items.stream().mapToInt(Item::literal),
                    Arrays.stream(Word.bitsOf(circuit.signals().outputs())))
                .flatMapToInt(literals -> literals)
                .toArray());
    return circuit.signals().inputs().stream()
        .filter(input -> Arrays.stream(input.bits()).noneMatch(bit -> read.get(Aig.node(bit))))
        .toList();
  }

  public int firstMonitor() {
    return circuit.registers().size() + circuit.resets().size();
  }

  public boolean has(Constraint.Kind kind) {
    return items.stream().anyMatch(item -> item.kind == kind);
  }

  /** The problem that some of the items pose, from these starts. */
  public Problem problem(List<Register> started, List<Item> chosen, int cycles) {
    AigBuilder builder = new AigBuilder("the constraints", aig);
    int initial = builder.all(literals(chosen, Constraint.Kind.INIT));
    int assumption = builder.all(literals(chosen, Constraint.Kind.ASSUME));
    int target =
        builder.and(
            builder.all(literals(chosen, Constraint.Kind.TARGET)),
            builder.all(literals(chosen, Constraint.Kind.COVER)));
    List<Problem.Weight> weights =
        chosen.stream()
            .filter(item -> item.kind == Constraint.Kind.WEIGHT)
            .map(item -> new Problem.Weight(item.literal, item.factor))
            .toList();
    return new Problem(
        builder.build(), inputs(), started, initial, assumption, target, weights, cycles);
  }

  /**
   * The items that remember an input, and so add registers to the trace that can tell runs apart.
   */
  public List<Item> rememberingInputs() {
    // A flop of the design that has no name, as $past in an assume statement makes, is a monitor
    // too.
    BitSet unnamed = new BitSet();
    unnamed.set(0, registers.size());
    circuit
        .registerNumbers()
        .values()
        .forEach(numbers -> Arrays.stream(numbers).filter(r -> r >= 0).forEach(unnamed::clear));
    List<Register> monitors = unnamed.stream().mapToObj(registers::get).toList();
    Cones cones = new Cones(aig, monitors);
    BitSet varying = aig.fanout(inputs());
    return items.stream()
        .filter(
            item ->
                cones.registers(item.literal).stream()
                    .anyMatch(m -> varying.get(Aig.node(monitors.get(m).next()))))
        .toList();
  }

  private static int[] literals(List<Item> items, Constraint.Kind kind) {
    return items.stream().filter(item -> item.kind == kind).mapToInt(Item::literal).toArray();
  }
}
