package equistim.internal.constrain;

import static java.util.Objects.requireNonNull;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.DataPaths;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Budget;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Guesses what each register of a design is for, from its structure and, failing that, its name.
 * Control is what {@code --observe auto} chooses: state machines, small counters, pointers and
 * flags.
 */
public final class Roles {
  /** A wider register is data or a long count, unless it is a state machine. */
  private static final int MOST_NARROW_BITS = 6;

  private static final int MOST_STATE_BITS = 20;
  private static final int MOST_MEMORY_BITS = 1024;

  /** More observed bits have too many values to be listed. */
  private static final int MOST_CHOSEN_BITS = 20;

  /** A flag that is loaded from a bus of this width is a bit of configuration. */
  private static final int LEAST_BUS_BITS = 8;

  private static final Pattern STATE = Pattern.compile("(?i).*(state|fsm).*");
  private static final Pattern HANDSHAKE =
      Pattern.compile(
          "(?i).*(valid|ready|busy|grant|full|empty|(^|_)(ack|gnt|req|vld|rdy)(_|$)).*");

  private final Circuit circuit;
  private final Map<Name, int[]> numbers;
  private final Cones cones;

  /** By leaf, the input or register that it is a bit of. */
  private final Map<Integer, Word> owners = new HashMap<>();

  /** By register, the words that are copied to it. */
  private final Map<Name, Set<Word>> sources = new HashMap<>();

  private final Set<Name> data = new HashSet<>();

  public Roles(Circuit circuit, Budget budget) {
    this.circuit = circuit;
    numbers = circuit.registerNumbers();
    cones = new Cones(circuit.aig(), circuit.registers());
    circuit
        .signals()
        .inputs()
        .forEach(
            word -> Arrays.stream(word.bits()).forEach(bit -> owners.put(Aig.node(bit), word)));
    circuit
        .signals()
        .registers()
        .forEach(word -> bits(word).forEach(bit -> owners.put(Aig.node(bit.literal()), word)));
    Map<String, Integer> totals = new HashMap<>();
    circuit
        .signals()
        .registers()
        .forEach(word -> totals.merge(word.name().path(), word.width(), Integer::sum));
    // One word stands for a large memory, as each 64 leaves cost a pass over all gates.
    Map<String, Name> firsts = new HashMap<>();
    circuit
        .signals()
        .registers()
        .forEach(word -> firsts.putIfAbsent(word.name().path(), word.name()));
    int[] leaves =
        owners.entrySet().stream()
            .filter(
                leaf -> {
                  Name name = leaf.getValue().name();
                  return totals.getOrDefault(name.path(), 0) <= MOST_MEMORY_BITS
                      || name.equals(firsts.get(name.path()));
                })
            .mapToInt(Map.Entry::getKey)
            .sorted()
            .toArray();
    for (int[] copy : DataPaths.copies(circuit.aig(), leaves, circuit.registers(), budget)) {
      Word target = owners.get(copy[1]);
      if (target != null) {
        sources
            .computeIfAbsent(target.name(), first -> new LinkedHashSet<>())
            .add(owners.get(copy[0]));
      }
    }

    List<Word> narrow = new ArrayList<>();
    for (Word word : circuit.signals().registers()) {
      int bits = requireNonNull(totals.get(word.name().path()));
      if (bits > (isStateMachine(word) ? MOST_STATE_BITS : MOST_NARROW_BITS)) {
        data.add(word.name());
      } else if (!isStateMachine(word) && !HANDSHAKE.matcher(word.name().leaf()).matches()) {
        narrow.add(word);
      }
    }
    for (int before = -1; before != data.size(); ) {
      before = data.size();
      budget.check();
      narrow.stream()
          .filter(word -> !isData(word) && onlyStores(word))
          .forEach(word -> data.add(word.name()));
    }
  }

  /** Whether a register holds data or configuration, or is too wide to be control. */
  public boolean isData(Word register) {
    return data.contains(register.name());
  }

  /** The inputs whose values find their way into a register. */
  public List<Word> loadedFrom(Word register) {
    Set<Word> seen = new LinkedHashSet<>(List.of(register));
    for (Deque<Word> work = new ArrayDeque<>(seen); !work.isEmpty(); ) {
      sources.getOrDefault(work.remove().name(), Set.of()).stream()
          .filter(source -> source.width() > 1 && seen.add(source))
          .forEach(work::add);
    }
    return circuit.signals().inputs().stream().filter(seen::contains).toList();
  }

  /**
   * The control registers, as far as their bits allow: first the state machines, then those that
   * steer the most.
   */
  public List<Word> control(Budget budget) {
    Map<Word, Integer> steered = new LinkedHashMap<>();
    for (Word word : circuit.signals().registers()) {
      budget.check();
      // A register that reads no register only samples its inputs.
      if (!isData(word)
          && !cones
              .registersAmong(circuit.aig().cone(bits(word).mapToInt(Register::next).toArray()))
              .isEmpty()) {
        BitSet reached = circuit.aig().fanout(bits(word).mapToInt(Register::literal).toArray());
        steered.put(
            word,
            (int)
                circuit.registers().stream().filter(r -> reached.get(Aig.node(r.next()))).count());
      }
    }
    List<Word> ranked = new ArrayList<>(steered.keySet());
    ranked.sort(
        Comparator.comparing((Word word) -> !isStateMachine(word))
            .thenComparing(word -> -steered.getOrDefault(word, 0)));
    Set<Word> chosen = new HashSet<>();
    int bits = 0;
    for (Word word : ranked) {
      if (bits + word.width() <= MOST_CHOSEN_BITS) {
        chosen.add(word);
        bits += word.width();
      }
    }
    return circuit.signals().registers().stream().filter(chosen::contains).toList();
  }

  private static boolean isStateMachine(Word word) {
    return !word.labels().isEmpty() || STATE.matcher(word.name().leaf()).matches();
  }

  /**
   * Whether a register is loaded from a bus or from data, and no bit of it reads another, as a
   * counter's do.
   */
  private boolean onlyStores(Word word) {
    int least = word.width() == 1 ? LEAST_BUS_BITS : word.width();
    boolean loaded =
        sources.getOrDefault(word.name(), Set.of()).stream()
            .anyMatch(
                source ->
                    numbers.containsKey(source.name())
                        ? isData(source) && source.width() == word.width()
                        : source.width() >= least);
    return loaded
        && bits(word)
            .allMatch(
                bit -> {
                  BitSet read = circuit.aig().cone(bit.next());
                  return bits(word)
                      .noneMatch(
                          other -> !other.equals(bit) && read.get(Aig.node(other.literal())));
                });
  }

  private int[] numbersOf(Word word) {
    return requireNonNull(numbers.get(word.name()));
  }

  private Stream<Register> bits(Word word) {
    return Arrays.stream(numbersOf(word)).filter(r -> r >= 0).mapToObj(circuit.registers()::get);
  }
}
