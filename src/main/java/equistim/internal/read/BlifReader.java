package equistim.internal.read;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Start;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads BLIF: tables, latches on one clock edge, and subcircuits from the same file. */
final class BlifReader {
  /** Commands about timing, area and names, which say nothing about behaviour. */
  private static final Set<String> IGNORED =
      Set.of(
          ".area",
          ".attr",
          ".clock_event",
          ".cname",
          ".code",
          ".cycle",
          ".delay",
          ".input_arrival",
          ".input_drive",
          ".latch_order",
          ".max_input_load",
          ".output_load",
          ".output_required",
          ".param",
          ".wire",
          ".wire_load_slope");

  private record Trigger(String net, boolean rising, int line) {}

  private final BlifFile file;
  private final Netlist netlist;
  private final Budget budget;
  private final Map<String, Trigger> triggers = new LinkedHashMap<>();
  private final Set<String> ports = new HashSet<>();
  private final Set<String> expanding = new HashSet<>();
  private int instances;

  private BlifReader(BlifFile file, Netlist netlist, Budget budget) {
    this.file = file;
    this.netlist = netlist;
    this.budget = budget;
  }

  static Circuit read(TextFile text, String defaultName, Budget budget, Consumer<String> warnings) {
    BlifFile file = new BlifFile(text, defaultName, budget);
    Netlist netlist = new Netlist(text.name(), warnings);
    BlifReader reader = new BlifReader(file, netlist, budget);
    String top = file.models().keySet().iterator().next();
    reader.expand(top, "", Map.of(), 1);
    Circuit circuit = netlist.build(top, reader.clock(), file.ended());
    if (!file.ended()) {
      warnings.accept(text.name() + ": there is no .end; check that the file is whole");
    }
    return circuit;
  }

  private void expand(String model, String prefix, Map<String, String> bound, int line) {
    List<BlifFile.Command> commands = file.models().get(model);
    if (commands == null) {
      throw netlist.error(
          line,
          "there is no model "
              + Text.quote(model)
              + " in this file; write the netlist with .names and .latch only");
    }
    if (!expanding.add(model)) {
      throw netlist.error(line, "the model " + Text.quote(model) + " contains itself");
    }
    Limits.HIERARCHY.check(expanding.size(), "the model " + Text.quote(model));
    Set<String> unmatched = new TreeSet<>(bound.keySet());
    UnaryOperator<String> net = name -> bound.getOrDefault(name, prefix + name);
    for (BlifFile.Command command : commands) {
      budget.check();
      switch (command.keyword()) {
        case ".inputs", ".outputs", ".clock" -> {
          command.arguments().forEach(unmatched::remove);
          if (prefix.isEmpty()) {
            command.arguments().forEach(name -> port(command, name));
          }
        }
        case ".names" -> table(command, command.arguments().stream().map(net).toList());
        case ".latch" -> latch(command, net);
        case ".conn" -> connect(command, net);
        case ".subckt" -> subcircuit(command, prefix, net);
        default -> {
          if (!IGNORED.contains(command.keyword()) && !command.keyword().startsWith(".default_")) {
            throw netlist.error(
                command.line(),
                "the command "
                    + Text.quote(command.keyword())
                    + " is not supported; write the netlist with .names and .latch");
          }
        }
      }
    }
    if (!unmatched.isEmpty()) {
      throw netlist.error(
          line,
          "the model "
              + Text.quote(model)
              + " has no port "
              + Text.quote(unmatched.iterator().next()));
    }
    expanding.remove(model);
  }

  private void port(BlifFile.Command command, String name) {
    if (command.keyword().equals(".outputs")) {
      netlist.output(name, command.line());
    } else if (ports.add(name)) {
      netlist.input(name, command.line());
    }
  }

  private void connect(BlifFile.Command command, UnaryOperator<String> net) {
    List<String> nets = command.arguments().stream().map(net).toList();
    if (nets.size() != 2) {
      throw netlist.error(command.line(), "expected .conn FROM TO");
    }
    netlist.gate(nets.get(1), nets.subList(0, 1), (aig, in) -> in[0], command.line());
  }

  private void subcircuit(BlifFile.Command command, String prefix, UnaryOperator<String> net) {
    List<String> words = command.arguments();
    if (words.isEmpty() || words.stream().skip(1).anyMatch(word -> word.indexOf('=') <= 0)) {
      throw netlist.error(command.line(), "expected .subckt MODEL PORT=NET ...");
    }
    Map<String, String> bound = new HashMap<>();
    for (String pair : words.subList(1, words.size())) {
      int equals = pair.indexOf('=');
      bound.put(pair.substring(0, equals), net.apply(pair.substring(equals + 1)));
    }
    Limits.SIGNALS.check(instances, "the subcircuits of " + Text.quote(words.get(0)));
    expand(words.get(0), prefix + words.get(0) + "_" + instances++ + ".", bound, command.line());
  }

  private void table(BlifFile.Command command, List<String> nets) {
    if (nets.isEmpty()) {
      throw netlist.error(command.line(), ".names needs at least the net that it drives");
    }
    int width = nets.size() - 1;
    List<String> cubes = new ArrayList<>();
    String value = "1";
    for (BlifFile.Row row : command.rows()) {
      String cube = String.join("", row.words().subList(0, row.words().size() - 1));
      String result = row.words().get(row.words().size() - 1);
      if (cube.length() != width
          || !cube.chars().allMatch(c -> "01-".indexOf(c) >= 0)
          || !(result.equals("0") || result.equals("1"))) {
        throw netlist.error(
            row.line(),
            "expected "
                + width
                + " of 0, 1 or -, then 0 or 1, but found "
                + Text.quote(String.join(" ", row.words())));
      }
      if (!cubes.isEmpty() && !result.equals(value)) {
        throw netlist.error(row.line(), "the rows of one table must all give 1 or all give 0");
      }
      value = result;
      cubes.add(cube);
    }
    int inversion = value.equals("0") ? 1 : 0;
    netlist.gate(
        nets.get(width),
        nets.subList(0, width),
        (aig, in) -> sum(aig, cubes, in) ^ inversion,
        command.line());
  }

  private static int sum(AigBuilder aig, List<String> cubes, int[] operands) {
    int sum = Aig.FALSE;
    for (String cube : cubes) {
      int product = Aig.TRUE;
      for (int i = 0; i < operands.length; i++) {
        if (cube.charAt(i) != '-') {
          product = aig.and(product, cube.charAt(i) == '1' ? operands[i] : Aig.not(operands[i]));
        }
      }
      sum = aig.or(sum, product);
    }
    return sum;
  }

  private void latch(BlifFile.Command command, UnaryOperator<String> net) {
    List<String> words = command.arguments();
    int line = command.line();
    if (words.size() < 2 || words.size() > 5) {
      throw netlist.error(line, "expected .latch INPUT OUTPUT [TYPE CLOCK] [START]");
    }
    if (words.size() >= 4) {
      String type = words.get(2).toLowerCase(Locale.ROOT);
      if (!type.equals("re") && !type.equals("fe")) {
        throw netlist.error(
            line,
            "the latch "
                + Text.quote(words.get(1))
                + " has type "
                + Text.quote(type)
                + "; only the edge-triggered re and fe are supported");
      }
      if (!words.get(3).equalsIgnoreCase("NIL")) {
        String clock = net.apply(words.get(3));
        triggers.putIfAbsent(type + clock, new Trigger(clock, type.equals("re"), line));
      }
    }
    String start = words.size() % 2 == 1 ? words.get(words.size() - 1) : "3";
    Start first =
        switch (start) {
          case "0" -> Start.ZERO;
          case "1" -> Start.ONE;
          case "2", "3" -> Start.FREE;
          default ->
              throw netlist.error(line, "a latch starts at 0, 1, 2 or 3, not " + Text.quote(start));
        };
    netlist.register(net.apply(words.get(1)), net.apply(words.get(0)), first, line);
  }

  private @Nullable Clock clock() {
    Clock found = null;
    for (Trigger trigger : triggers.values()) {
      String input =
          netlist
              .inputBehind(trigger.net, trigger.line)
              .orElseThrow(
                  () ->
                      netlist.error(
                          trigger.line,
                          "the clock "
                              + Text.quote(trigger.net)
                              + " is not an input; gated clocks are not supported"));
      Clock clock = new Clock(input, trigger.rising);
      if (found != null && !found.equals(clock)) {
        throw netlist.error(
            trigger.line,
            "a second clock or edge, "
                + Text.quote(input)
                + "; all latches must share one edge of one clock");
      }
      found = clock;
    }
    return found;
  }
}
