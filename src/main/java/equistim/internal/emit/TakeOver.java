package equistim.internal.emit;

import equistim.error.BadInputException;
import equistim.internal.circuit.Agent;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The template variables of sequences that play through a bench's drivers, or through its pins. */
final class TakeOver {
  private final Context context;
  private final UvmOptions options;
  private final Constrained constrained;
  private final Set<String> mapped = new HashSet<>();
  private final List<Word> unread;
  private final List<Word> fieldless = new ArrayList<>();

  TakeOver(Context context) {
    this.context = context;
    options = context.run.uvm();
    constrained = context.task.constrained();
    unread = new ArrayList<>(constrained.unreadInputs());
  }

  /** The variable {@code uvm.agents}. */
  List<Map<String, Object>> agents() {
    List<Map<String, Object>> agents = new ArrayList<>();
    int offset = 0;
    for (Agent agent : constrained.agents().all()) {
      agents.add(agent(agent, offset));
      offset += agent.literals().length;
    }
    long sequencers = constrained.agents().all().stream().filter(Agent::takesItems).count();
    if (!options.sequencers().isEmpty() && options.sequencers().size() != sequencers) {
      throw new BadInputException(
          "--uvm-sequencer: give one for each --driver that takes items, in their order; that is "
              + sequencers);
    }
    options
        .fields()
        .forEach(
            (port, field) -> {
              if (!mapped.contains(port) && !field.isEmpty()) {
                throw new BadInputException(
                    "--uvm-map: "
                        + Text.quote(port)
                        + " is no field of an item; the drivers have "
                        + Text.some(mapped.stream().sorted().toList(), 16));
              }
            });
    Fields.requireFixed(context, fieldless, "");
    return agents;
  }

  /** The variable {@code uvm.pins}: each input that we write, with the bench's variable for it. */
  List<Map<String, Object>> pins() {
    List<Map<String, Object>> pins = new ArrayList<>();
    for (Layout.Column column : context.layout.inputs()) {
      String name = column.word().name().toString();
      String own = options.fields().get(name);
      if (own == null && unread.contains(column.word()) && isClockOrReset(name)) {
        continue;
      }
      if ("".equals(own)) {
        fieldless.add(column.word());
        continue;
      }
      Place place =
          options.pins().stream()
              .map(Place::of)
              .filter(candidate -> candidate.has(name))
              .max(Comparator.comparing(candidate -> candidate.prefix.length()))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "--uvm-pins: no interface has the input "
                              + Text.quote(name)
                              + "\n  add one with a prefix that fits, or give --uvm-map "
                              + Text.shell(name + "=")
                              + " and an --assume of what your bench holds there"));
      Map<String, Object> pin = context.signal(column);
      pin.put(
          "target", place.instance + "." + (own == null ? place.member(name) : Fields.name(own)));
      pins.add(pin);
      unread.remove(column.word());
    }
    fieldless.removeAll(unread);
    Fields.requireFixed(context, fieldless, "");
    return pins;
  }

  /**
   * The variable {@code uvm.resting}: gates over a row's inputs and registers, and their result.
   */
  Map<String, Object> resting() {
    Aig aig = constrained.aig();
    int result = constrained.agents().resting();
    Map<Integer, String> values = new HashMap<>();
    constrained
        .registers()
        .forEach(
            register ->
                values.put(
                    Aig.node(register.literal()), register.start() == Start.ONE ? "1'b1" : "1'b0"));
    Layout layout = context.layout;
    for (Layout.Column column :
        Stream.concat(layout.registers().stream(), layout.inputs().stream()).toList()) {
      int[] bits = column.word().bits();
      for (int bit = 0; bit < bits.length; bit++) {
        if (!Aig.isConstant(bits[bit])) {
          String value = "row[" + (column.offset() + bit) + "]";
          values.put(Aig.node(bits[bit]), Aig.inverted(bits[bit]) ? "(!" + value + ")" : value);
        }
      }
    }
    List<String> gates = new ArrayList<>();
    BitSet cone = aig.cone(result);
    for (int node : cone.stream().filter(aig::isGate).toArray()) {
      if (!values.containsKey(node)) {
        values.put(node, "gate[" + gates.size() + "]");
        gates.add(spell(aig.left(node), values) + " && " + spell(aig.right(node), values));
      }
    }
    return Map.of("gates", gates, "result", spell(result, values));
  }

  /** The variable {@code uvm.unchecked}, once it is known which inputs are written. */
  List<Map<String, Object>> unchecked() {
    return unread.stream().map(input -> context.signal(columnOf(input))).toList();
  }

  /** Each interface port of a design may bring the bench's clock and reset once more. */
  private boolean isClockOrReset(String port) {
    String member = port.replaceFirst(".*\\.", "");
    return Stream.concat(
            Stream.of(context.names.clock()),
            context.circuit.resets().stream().map(reset -> reset.port().name().toString()))
        .anyMatch(name -> name.replaceFirst(".*\\.", "").equals(member));
  }

  private Map<String, Object> agent(Agent agent, int offset) {
    List<Map<String, Object>> pins = new ArrayList<>();
    List<Map<String, Object>> fields = new ArrayList<>();
    int next = offset + 2;
    for (Agent.Pin pin : agent.pins()) {
      Map<String, Object> signal = context.signal(columnOf(pin.word()));
      signal.put("used", next++);
      signal.put("is_payload", pin.isPayload());
      pins.add(signal);
      if (pin.isPayload()) {
        String name = pin.word().name().toString();
        String field = fieldFor(name.replaceFirst(".*\\.", ""), name);
        if (field.isEmpty()) {
          fieldless.add(pin.word());
        } else {
          fields.add(field(field, "row" + signal.get("slice"), "acts[" + (next - 1) + "]"));
        }
      }
    }
    for (Word word : agent.fields()) {
      String name = word.name().toString();
      String field = fieldFor(name.replaceFirst("item_", ""), agent.name() + "." + name, name);
      if (field.isEmpty()) {
        throw new BadInputException(
            "--uvm-map: the driver must be told " + Text.quote(name) + ", so it needs a field");
      }
      fields.add(field(field, "acts[" + (next + word.width() - 1) + ":" + next + "]", "1'b1"));
      next += word.width();
    }
    String item = Objects.requireNonNull(agent.item() == null ? options.item() : agent.item());
    Fields.requireType("item= of --driver", item);
    Agent.Habits habits = agent.habits();
    Map<String, Object> variables = new HashMap<>();
    variables.put("string", Verilog.string(agent.name()));
    variables.put("takes_items", agent.takesItems());
    variables.put("item", item);
    variables.put(
        "base",
        options.baseSequence() != null && item.equals(options.item())
            ? options.baseSequence()
            : "uvm_sequence #(" + item + ")");
    variables.put("responses", agent.responses() || options.responses());
    variables.put("before", habits.before());
    variables.put("after", habits.after());
    variables.put("linger", habits.linger());
    variables.put("startup", habits.startup());
    variables.put("zeroes", habits.zeroes());
    variables.put("start", offset);
    variables.put("busy", offset + 1);
    variables.put("pins", pins);
    variables.put("fields", fields);
    return variables;
  }

  /** What the first of the keys is mapped to that is mapped at all. */
  private String fieldFor(String usual, String... keys) {
    mapped.addAll(List.of(keys));
    return Stream.of(keys)
        .map(options.fields()::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(Verilog.plain(usual));
  }

  private static Map<String, Object> field(String field, String value, String used) {
    return Map.of(
        "field", Fields.name(field), "cast", Fields.cast(field), "value", value, "used", used);
  }

  private Layout.Column columnOf(Word input) {
    return context.layout.inputs().stream()
        .filter(column -> column.word().name().equals(input.name()))
        .findFirst()
        .orElseThrow();
  }

  private static String spell(int literal, Map<Integer, String> values) {
    return (Aig.inverted(literal) ? "!" : "") + values.getOrDefault(Aig.node(literal), "1'b0");
  }

  /** One {@code --uvm-pins [PREFIX=]INSTANCE}. */
  record Place(String prefix, String instance) {
    static Place of(String option) {
      int equals = option.lastIndexOf('=');
      return new Place(option.substring(0, Math.max(0, equals)), option.substring(equals + 1));
    }

    boolean has(String port) {
      return port.toLowerCase(Locale.ROOT).startsWith(prefix.toLowerCase(Locale.ROOT));
    }

    /** The port's name without the prefix, and without an interface port's own name. */
    String member(String port) {
      String rest = port.substring(prefix.length()).replaceFirst("^_|^.*\\.", "");
      return rest.matches("[A-Za-z_]\\w*(\\[\\d+])*") ? rest : Verilog.identifier(rest);
    }
  }
}
