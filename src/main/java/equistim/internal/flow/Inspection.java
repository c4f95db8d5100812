package equistim.internal.flow;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import equistim.internal.bus.Suggestions;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Focus;
import equistim.internal.constrain.Observed;
import equistim.internal.limits.Budget;
import equistim.internal.text.Json;
import equistim.internal.text.Text;
import equistim.internal.warmup.Opening;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What {@code inspect} shows. */
public final class Inspection {
  private static final int MOST_OTHERS = 60;

  private final Facts facts;
  private final Map<String, Integer> cones;
  private final Map<Name, int[]> numbers;
  private final List<Register> started;

  private Inspection(Circuit circuit, Budget budget) {
    facts = Facts.of(circuit);
    cones = Focus.coneSizes(circuit, budget);
    numbers = circuit.registerNumbers();
    started = Opening.afterReset(Constrained.of(circuit, List.of(), null), budget).registers();
  }

  public static Facts of(Circuit circuit, Budget budget) {
    Inspection inspection = new Inspection(circuit, budget);
    Signals signals = circuit.signals();
    Facts facts = inspection.facts;
    inspection.buses(circuit);
    inspection.list("inputs", signals.inputs(), false);
    inspection.list("registers", signals.registers(), true);
    Set<String> registers =
        signals.registers().stream().map(word -> word.name().path()).collect(Collectors.toSet());
    JsonObject instances = new JsonObject();
    inspection.cones.forEach(
        (name, bits) -> {
          if (!registers.contains(name)) {
            facts.line(instances.isEmpty() ? "instances" : "", row(name, "cone " + bits));
            instances.addProperty(name, bits);
          }
        });
    facts.json.add("instance_cones", instances);
    facts.names(
        "control",
        Observed.automatic(circuit, budget).stream()
            .map(word -> word.name().path())
            .distinct()
            .toList(),
        ": what --observe auto chooses",
        Integer.MAX_VALUE);
    inspection.list("outputs", signals.outputs(), false);
    JsonArray others = new JsonArray();
    signals.others().forEach(word -> others.add(json(word)));
    facts.json.add("others", others);
    if (!others.isEmpty()) {
      facts.line(
          "others",
          Text.some(
              signals.others().stream().map(word -> word.name().path()).distinct().toList(),
              MOST_OTHERS));
    }
    return facts;
  }

  /** The ports of each bus that was named; or if none was, the options that would fit. */
  private void buses(Circuit circuit) {
    List<String> fitting = Suggestions.of(circuit);
    facts.json.add("suggested_buses", Json.strings(fitting));
    if (circuit.buses().isEmpty() && !fitting.isEmpty()) {
      facts.line("buses", "the ports fit " + Suggestions.spell(fitting));
    }
    circuit
        .buses()
        .forEach(
            bus ->
                bus.ports()
                    .forEach(
                        (port, word) ->
                            facts.line(
                                "",
                                row(
                                    bus.name() + ": " + port,
                                    Text.printable(word.name().toString())))));
  }

  /** The text has one line for a whole array, and the JSON an entry for each element. */
  private void list(String kind, List<Word> words, boolean areRegisters) {
    JsonArray array = new JsonArray();
    Map<String, List<Word>> groups =
        words.stream()
            .collect(
                Collectors.groupingBy(
                    word -> word.name().path(), LinkedHashMap::new, Collectors.toList()));
    groups.forEach(
        (path, group) -> {
          Word first = group.get(0);
          List<String> remarks = new ArrayList<>();
          if (areRegisters) {
            remarks.add(
                group.stream().map(this::start).distinct().count() == 1
                    ? "starts at " + start(first).replaceFirst("^(.)\\1{8,}$", "all $1")
                    : "starts vary");
            remarks.add("cone " + cones.get(path));
          }
          remarks.addAll(first.signed() ? List.of("signed") : List.of());
          remarks.addAll(
              first.labels().isEmpty()
                  ? List.of()
                  : List.of("{" + Text.some(List.copyOf(first.labels().values()), 8) + "}"));
          String name =
              group.size() == 1
                  ? first.declaration()
                  : path + ", " + group.size() + " words of " + Text.count(first.width(), "bit");
          facts.line(array.isEmpty() ? kind : "", row(name, String.join(", ", remarks)));
          for (Word word : group) {
            JsonObject entry = json(word);
            if (areRegisters) {
              entry.addProperty("start", start(word));
              entry.addProperty("cone", cones.get(path));
            }
            array.add(entry);
          }
        });
    facts.json.add(kind, array);
  }

  private static String row(String name, String remarks) {
    return String.format("%-28s %s", Text.printable(name), remarks).stripTrailing();
  }

  private static JsonObject json(Word word) {
    JsonObject entry = new JsonObject();
    entry.addProperty("name", word.name().toString());
    entry.addProperty("width", word.width());
    entry.addProperty("range", word.range() == null ? null : word.range().toString());
    entry.addProperty("signed", word.signed());
    BitVectors.valueOf(word.bits(), word.signed())
        .ifPresent(value -> entry.addProperty("value", value.toString()));
    if (!word.labels().isEmpty()) {
      JsonObject labels = new JsonObject();
      word.labels().forEach((value, label) -> labels.addProperty(label, value.toString()));
      entry.add("labels", labels);
    }
    return entry;
  }

  /** The bits in cycle 0, with a question mark where both values are initial. */
  private String start(Word word) {
    int[] registers = requireNonNull(numbers.get(word.name()));
    StringBuilder bits = new StringBuilder();
    for (int bit = 0; bit < registers.length; bit++) {
      int literal = word.bits()[bit];
      bits.append(
          switch (registers[bit] >= 0
              ? started.get(registers[bit]).start()
              : Aig.isConstant(literal) ? Start.of(literal == Aig.TRUE) : Start.UNKNOWN) {
            case ZERO -> '0';
            case ONE -> '1';
            case FREE -> '?';
            case UNKNOWN -> 'x';
          });
    }
    return bits.reverse().toString();
  }
}
