package equistim.internal.rtl.name;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the reset ports of a design, and their levels. */
public final class Resets {
  private static final Pattern NAMED_LIKE_A_RESET =
      Pattern.compile(
          "(?i)(?:[\\w.]*[_.])?(?<before>n)?(?:[asphn]|sys)?(?:rst|reset)(?<after>_?[nbl])?(?:_?(?:i|in))?(?<late>_n)?");

  private final Aig aig;
  private final List<Register> registers;
  private final int[] inputs;
  private final Map<String, Word> ports = new LinkedHashMap<>();
  private final Set<Integer> asynchronous;
  private final Map<Integer, Long> balances = new HashMap<>();

  /** {@code asynchronous} has the literals that hold some flop in its asynchronous reset. */
  public Resets(
      Aig aig, List<Register> registers, List<Word> inputWords, Set<Integer> asynchronous) {
    this.aig = aig;
    this.registers = registers;
    this.asynchronous = asynchronous;
    inputs = Word.bitsOf(inputWords);
    inputWords.stream()
        .filter(word -> word.width() == 1)
        .forEach(word -> ports.put(word.name().toString(), word));
  }

  public List<Rtl.Reset> choose(List<String> wanted, Consumer<String> warnings) {
    if (wanted.equals(List.of("none")) && !ports.containsKey("none")) {
      return List.of();
    }
    Map<Name, Rtl.Reset> chosen = new LinkedHashMap<>();
    (wanted.isEmpty() ? candidates() : wanted)
        .stream().map(this::parse).forEach(reset -> chosen.put(reset.port().name(), reset));
    if (wanted.isEmpty() && chosen.size() > 1) {
      throw new BadInputException(
          "cannot tell which input is the reset\n  give --reset for each that is one, of "
              + Text.some(chosen.values().stream().map(Rtl.Reset::toString).toList(), 8)
              + "; or --reset none");
    }
    chosen.values().stream()
        .filter(reset -> wanted.isEmpty() && !registers.isEmpty() && balance(reset.leaf()) == 0)
        .forEach(
            reset ->
                warnings.accept(
                    Text.quote(reset.port().name().toString())
                        + " is taken for the reset by its name alone, and resets no register; if it"
                        + " is an ordinary input, give --reset none"));
    return List.copyOf(chosen.values());
  }

  private List<String> candidates() {
    return ports.entrySet().stream()
        .filter(
            port -> {
              int leaf = port.getValue().bits()[0];
              return asynchronous.contains(leaf)
                  || asynchronous.contains(Aig.not(leaf))
                  || NAMED_LIKE_A_RESET.matcher(port.getKey()).matches();
            })
        .map(Map.Entry::getKey)
        .toList();
  }

  private Rtl.Reset parse(String text) {
    boolean hasLevel = text.matches("(?s).*=[01]");
    String name = hasLevel ? text.substring(0, text.length() - 2) : text;
    Word port = ports.get(name);
    if (port == null) {
      throw new BadInputException(
          "--reset takes NAME=0 or NAME=1, and there is no one-bit input named "
              + Text.quote(name)
              + Text.didYouMean(name, ports.keySet()));
    }
    return new Rtl.Reset(port, hasLevel ? text.endsWith("1") : level(name, port.bits()[0]));
  }

  /**
   * The level at which the port, on its own, gives more registers a value; or else what its name
   * says.
   */
  private boolean level(String name, int leaf) {
    if (asynchronous.contains(leaf) != asynchronous.contains(Aig.not(leaf))) {
      return asynchronous.contains(leaf);
    }
    long balance = balance(leaf);
    Matcher parts = NAMED_LIKE_A_RESET.matcher(name);
    if (balance == 0 && !parts.matches()) {
      throw new BadInputException(
          "--reset: cannot tell the level of " + Text.quote(name) + "; add =0 or =1");
    }
    return balance != 0
        ? balance > 0
        : Stream.of("before", "after", "late").allMatch(group -> parts.group(group) == null);
  }

  /** How many more registers get a value with the port at 1 than at 0, all else being x. */
  private long balance(int leaf) {
    return balances.computeIfAbsent(leaf, this::simulate);
  }

  private long simulate(int leaf) {
    List<Register> unknown =
        registers.stream().map(register -> register.startingAt(Start.UNKNOWN)).toList();
    Simulator simulator = new Simulator(aig, unknown, new int[0]);
    Arrays.stream(inputs).forEach(input -> simulator.set(input, 0, 0));
    simulator.set(leaf, 0b10, -1);
    for (int cycle = 0; cycle < 4; cycle++) {
      simulator.settle();
      simulator.tick();
    }
    return registers.stream()
        .mapToLong(register -> simulator.known(register.literal()))
        .map(known -> (known >> 1 & 1) - (known & 1))
        .sum();
  }
}
