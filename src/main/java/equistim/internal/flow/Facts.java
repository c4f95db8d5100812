package equistim.internal.flow;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Rtl;
import equistim.internal.constrain.Constrained;
import equistim.internal.numbers.Magnitude;
import equistim.internal.text.Json;
import equistim.internal.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The outcome of a command, both as lines for a person and as JSON for a script. */
public final class Facts {
  private static final int MOST_NAMES = 12;

  public final JsonObject json = new JsonObject();
  private final StringBuilder lines = new StringBuilder();

  /** What there is to say about a design alone. */
  public static Facts of(Circuit circuit) {
    Facts facts = new Facts();
    facts.json.addProperty("design", circuit.name());
    facts.json.addProperty("input_bits", circuit.inputs().length);
    facts.json.addProperty("register_bits", circuit.registers().size());
    facts.json.addProperty("gates", circuit.aig().gateCount());
    Rtl rtl = circuit.rtl();
    Function<String, String> how =
        what -> rtl != null && rtl.inferred().contains(what) ? " (inferred)" : "";
    facts.line(
        "design",
        Text.printable(circuit.name())
            + how.apply("top")
            + ": "
            + Text.count(circuit.inputs().length, "input bit")
            + ", "
            + Text.count(circuit.registers().size(), "register bit")
            + ", "
            + Text.count(circuit.aig().gateCount(), "gate"));
    Clock clock = circuit.clock();
    facts.json.addProperty("clock", clock == null ? null : clock.name());
    if (clock != null) {
      facts.json.addProperty("clock_edge", clock.rising() ? "rising" : "falling");
      facts.line(
          "clock",
          Text.printable(clock.name())
              + (clock.rising() ? ", rising edge" : ", falling edge")
              + how.apply("clock"));
    }
    List<String> resets = circuit.resets().stream().map(Rtl.Reset::toString).toList();
    facts.json.add("resets", Json.strings(resets));
    if (rtl != null) {
      facts.json.add("inferred", Json.strings(rtl.inferred()));
      facts.json.addProperty("reader", rtl.readBySlang() ? "slang" : "yosys");
      facts.line(
          "reset",
          (resets.isEmpty()
                  ? "none"
                  : Text.some(resets, MOST_NAMES)
                      + " for "
                      + Text.count(rtl.resetCycles(), "cycle"))
              + how.apply("reset"));
    }
    facts.json.addProperty("assumptions", circuit.assumed().size());
    if (!circuit.assumed().isEmpty()) {
      facts.line("assumes", Text.some(circuit.assumed(), 3));
    }
    facts.buses(circuit.buses());
    return facts;
  }

  private void buses(List<Bus> buses) {
    JsonArray all = new JsonArray();
    for (Bus bus : buses) {
      JsonObject ports = new JsonObject();
      bus.ports().forEach((port, word) -> ports.addProperty(port, word.name().toString()));
      JsonObject entry = new JsonObject();
      entry.addProperty("name", bus.name());
      entry.addProperty("kind", bus.kind());
      entry.addProperty("role", bus.role().label());
      entry.add("ports", ports);
      all.add(entry);
      line(
          "bus",
          Text.printable(bus.name() + ": " + bus.kind())
              + ", the stimuli are the "
              + bus.role().label()
              + "; "
              + Text.some(List.copyOf(bus.ports().keySet()), 2 * MOST_NAMES));
    }
    json.add("buses", all);
  }

  /** What there is to say once a task has been counted. */
  public static Facts of(Task task, Compiled compiled) {
    Circuit circuit = task.circuit();
    Facts facts = of(circuit);
    facts.json.addProperty("prefix_cycles", task.opening().prefix().cycles());
    if (task.warmedUp()) {
      facts.line("warm-up", Text.count(task.opening().prefix().cycles(), "cycle"));
    }
    facts.names(
        "undefined",
        circuit.namesOf(task.undefined()),
        ": no reset or initialiser; sampled from 0, and not compared until written");
    facts.json.addProperty("trace_bits", task.tracedBits());
    if (task.focused()) {
      facts.names(
          "focus",
          circuit.namesOf(task.traced()),
          " (" + task.tracedBits() + " of " + circuit.registers().size() + " state bits)");
    }
    facts.names(
        "observed",
        task.observed().stream().map(word -> word.name().path()).distinct().toList(),
        "",
        2 * MOST_NAMES);
    facts.names(
        "remembers",
        task.observed().isEmpty()
            ? task.constrained().rememberingInputs().stream()
                .map(Constrained.Item::description)
                .toList()
            : List.of(),
        ": an input's history is part of the trace");
    facts.count(task, compiled.plan());
    return facts;
  }

  private void count(Task task, Plan plan) {
    boolean weighted = !task.problem().weights().isEmpty();
    json.addProperty("cycles", task.cycles());
    json.addProperty("engine", plan.engine());
    json.addProperty("weighted", weighted);
    json.addProperty("uniform", plan.isUniform());
    String length = Text.count(task.cycles(), "cycle") + " (engine " + plan.engine() + ")";
    Magnitude total = plan.total();
    if (total == null) {
      line("traces", "not uniform, and not counted; of " + length);
      return;
    }
    json.addProperty("log10_count", total.isZero() ? null : total.log10());
    Optional.ofNullable(plan.exact())
        .ifPresent(exact -> json.addProperty("count", exact.toString()));
    line(
        "traces",
        (weighted ? "total weight " : "")
            + plan.spelled()
            + (weighted ? ", of " : " of ")
            + length);
  }

  public void line(String label, String text) {
    lines
        .append(label)
        .append(" ".repeat(Math.max(1, 11 - label.length())))
        .append(text)
        .append('\n');
  }

  public String text() {
    return lines.toString();
  }

  private void names(String label, List<String> names, String remark) {
    names(label, names, remark, MOST_NAMES);
  }

  void names(String label, List<String> names, String remark, int most) {
    json.add(label, Json.strings(names));
    if (!names.isEmpty()) {
      line(label, Text.some(names, most) + remark);
    }
  }
}
