package equistim.internal.circuit;

import com.carrotsearch.hppc.IntIntHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A design as it was read.
 *
 * @param inputs the leaves of the sampled inputs, in the order of the file
 * @param registers in the order of the file, starting as they do at power-up
 * @param assumptions what the design itself requires in every cycle
 * @param properties the literals that an AIGER witness calls b0, b1 and so on
 * @param clock null where the design names none
 * @param rtl null for a netlist
 * @param buses those that the user has named
 */
public record Circuit(
    String name,
    Aig aig,
    int[] inputs,
    List<Register> registers,
    List<Assumption> assumptions,
    int[] properties,
    Signals signals,
    @Nullable Clock clock,
    @Nullable Rtl rtl,
    List<Bus> buses) {

  /** A circuit with no bus. */
  public Circuit(
      String name,
      Aig aig,
      int[] inputs,
      List<Register> registers,
      List<Assumption> assumptions,
      int[] properties,
      Signals signals,
      @Nullable Clock clock,
      @Nullable Rtl rtl) {
    this(name, aig, inputs, registers, assumptions, properties, signals, clock, rtl, List.of());
  }

  /** A literal that must be true, and where the design says so. */
  public record Assumption(int literal, String place) {}

  /** The same circuit with buses, in a graph that continues its own. */
  public Circuit with(Aig continued, List<Bus> named) {
    return new Circuit(
        name, continued, inputs, registers, assumptions, properties, signals, clock, rtl, named);
  }

  /** The design's own checks, and then the rules of the buses. */
  public List<Check> checks() {
    return Stream.concat(ownChecks(), buses.stream().flatMap(bus -> bus.checks().stream()))
        .toList();
  }

  /** The state that checks read, and that is no part of the circuit. */
  public List<Register> checkRegisters() {
    return Stream.concat(
            rtl == null ? Stream.of() : rtl.checkRegisters().stream(),
            buses.stream().flatMap(bus -> bus.registers().stream()))
        .toList();
  }

  private Stream<Check> ownChecks() {
    return rtl == null ? Stream.of() : rtl.checks().stream();
  }

  /** How a message refers to each of the design's assumptions, over one cycle or several. */
  public List<String> assumed() {
    return Stream.concat(
            assumptions.stream().map(Assumption::place),
            ownChecks().filter(check -> check.kind() == Check.Kind.ASSUME).map(Check::description))
        .toList();
  }

  public List<Rtl.Reset> resets() {
    return rtl == null ? List.of() : rtl.resets();
  }

  /** The ports that a testbench drives besides the clock: the inputs, then the resets. */
  public List<Word> drivenPorts() {
    return Stream.concat(signals.inputs().stream(), resets().stream().map(Rtl.Reset::port))
        .toList();
  }

  /** Whether a testbench can name a register word. */
  public boolean isAddressable(Name register) {
    return rtl == null || rtl.references().containsKey(register);
  }

  /** Whether a testbench can read the whole state. */
  public boolean isFullyAddressable() {
    return registerNumbers().entrySet().stream()
            .filter(word -> isAddressable(word.getKey()))
            .flatMapToInt(word -> Arrays.stream(word.getValue()))
            .filter(r -> r >= 0)
            .distinct()
            .count()
        == registers.size();
  }

  /** For each register, the literal that shows under its name. */
  public int[] visible() {
    return rtl == null ? registers.stream().mapToInt(Register::literal).toArray() : rtl.visible();
  }

  /** For each register word, the number of the register behind each bit, or -1 if there is none. */
  public Map<Name, int[]> registerNumbers() {
    IntIntHashMap numbers = new IntIntHashMap();
    int[] visible = visible();
    for (int r = 0; r < visible.length; r++) {
      if (!Aig.isConstant(visible[r])) {
        numbers.put(visible[r], r);
      }
    }
    Map<Name, int[]> words = new LinkedHashMap<>();
    for (Word word : signals.registers()) {
      words.put(
          word.name(),
          Arrays.stream(word.bits()).map(bit -> numbers.getOrDefault(bit, -1)).toArray());
    }
    return words;
  }

  /** The names of the words that hold any of these registers; an array is named once. */
  public List<String> namesOf(BitSet chosen) {
    return registerNumbers().entrySet().stream()
        .filter(word -> Arrays.stream(word.getValue()).anyMatch(r -> r >= 0 && chosen.get(r)))
        .map(word -> word.getKey().path())
        .distinct()
        .toList();
  }
}
