package equistim.internal.emit;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import equistim.error.BadInputException;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Port;
import equistim.internal.circuit.Rtl;
import equistim.internal.constrain.Constrained;
import equistim.internal.flow.Invocation;
import equistim.internal.text.Json;
import equistim.internal.text.Text;
import equistim.internal.warmup.Opening;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;

/**
 * Writes the folder {@code cocotb}. All that comes from the user goes into {@code design.json}, so
 * none of it can become Python.
 */
final class CocotbEmitter {
  static final String FOLDER = "cocotb/";

  private final Context context;
  private final Circuit circuit;
  private final JsonObject json = new JsonObject();

  private CocotbEmitter(Context context) {
    this.context = context;
    circuit = context.circuit;
  }

  static void check(Circuit circuit) {
    for (Port port : circuit.rtl() == null ? List.<Port>of() : circuit.rtl().ports()) {
      if (port.kind() == Port.Kind.INOUT) {
        throw new BadInputException(
            "--emit cocotb cannot drive the inout "
                + Text.quote(port.identifier())
                + " weakly\n  wrap the design in a module that splits it, or use --emit sv");
      }
    }
  }

  static Emitter start(Context context) throws IOException {
    String module = Verilog.plain(context.circuit.name() + "_stim").replace('$', '_');
    Map<String, Object> variables = Map.of("cocotb", Map.of("module", module));
    context.write(FOLDER + module + ".py", "cocotb/stim.py.ftl", variables);
    context.write(FOLDER + "test_" + module + ".py", "cocotb/test.py.ftl", variables);
    try (Writer out = context.folder.create(FOLDER + "design.json")) {
      out.write(Json.pretty(new CocotbEmitter(context).describe()) + "\n");
    }
    return new VectorEmitter(context, FOLDER);
  }

  private JsonObject describe() {
    json.addProperty("format", 1);
    sources();
    timing();
    start();
    handOver();
    json.addProperty("width", context.layout.literals().length);
    signals("inputs", context.layout.inputs());
    signals("resets", context.layout.resets());
    json.add(
        "reset_levels",
        Json.strings(circuit.resets().stream().map(reset -> reset.level() ? "1" : "0").toList()));
    signals("registers", context.layout.registers());
    signals("outputs", context.layout.outputs());
    return json;
  }

  private void sources() {
    Rtl rtl = circuit.rtl();
    JsonArray sources = new JsonArray();
    JsonArray includes = new JsonArray();
    JsonObject defines = new JsonObject();
    for (String argument : rtl == null ? List.of("../dut.sv") : rtl.compileArguments()) {
      if (argument.startsWith("-I")) {
        includes.add(argument.substring(2));
      } else if (argument.startsWith("-D")) {
        String[] macro = argument.substring(2).split("=", 2);
        defines.addProperty(macro[0], macro.length < 2 ? "1" : macro[1]);
      } else {
        sources.add(argument);
      }
    }
    JsonObject parameters = new JsonObject();
    if (rtl != null) {
      rtl.parameters().forEach(parameters::addProperty);
    }
    json.addProperty("top", rtl == null ? context.names.module() : circuit.name());
    json.addProperty("is_netlist", rtl == null);
    json.add("sources", sources);
    json.add("includes", includes);
    json.add("defines", defines);
    json.add("parameters", parameters);
  }

  private void timing() {
    Schedule schedule = context.schedule;
    JsonArray clocks = new JsonArray();
    for (int number = 0; number < schedule.clocks().size(); number++) {
      String name =
          number == 0 ? context.names.clock() : schedule.clocks().get(number).clock().name();
      JsonObject clock = new JsonObject();
      clock.addProperty("reference", context.wiring.clock(name));
      clock.addProperty("is_port", circuit.rtl() == null || circuit.clock() != null);
      clock.addProperty("rising", schedule.clocks().get(number).clock().rising());
      clock.addProperty("half_period", schedule.halfPeriod(number));
      clocks.add(clock);
    }
    json.add("clocks", clocks);
    json.addProperty("step_ps", schedule.step());
    json.addProperty("setup_steps", schedule.setupSteps());
    json.addProperty("between_edges", schedule.betweenEdges());
  }

  private void start() {
    Opening opening = context.task.opening();
    json.addProperty("cycles", context.task.cycles());
    json.addProperty("prefix_cycles", opening.prefix().cycles());
    json.addProperty("needs_power_up", opening.prefix().needsPowerUp() && !opening.deposits());
    json.addProperty("deposits", opening.deposits());
  }

  private void handOver() {
    String command = context.run.request().command("--warmup", "--state", "--init", "--cycles");
    boolean cached = command.contains(" --cache=") || command.contains(" '--cache=");
    json.addProperty("launcher", Text.shell(Invocation.self()));
    json.addProperty("command", cached ? command : command + " --cache=.equistim-cache");
    Constrained constrained = context.task.constrained();
    json.addProperty(
        "remembers",
        constrained.registers().size() > constrained.firstMonitor()
            || !circuit.isFullyAddressable());
    json.addProperty("has_buses", !circuit.buses().isEmpty());
    json.add(
        "requesters",
        Json.strings(
            circuit.buses().stream()
                .filter(bus -> bus.role() == Bus.Role.REQUESTER)
                .filter(
                    bus ->
                        bus.outputs().stream().anyMatch(word -> word.name().leaf().equals("idle")))
                .map(Bus::name)
                .toList()));
  }

  private void signals(String kind, List<Layout.Column> columns) {
    JsonArray signals = new JsonArray();
    for (Layout.Column column : columns) {
      JsonObject signal = new JsonObject();
      signal.addProperty("name", column.word().name().toString());
      signal.addProperty("reference", context.names.identifier(column));
      signal.addProperty("offset", column.offset());
      signal.addProperty("width", column.width());
      signal.addProperty(
          "may_be_unknown", Boolean.TRUE.equals(context.signal(column).get("may_be_unknown")));
      signals.add(signal);
    }
    json.add(kind, signals);
  }
}
