package equistim.internal.read;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Start;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the ISCAS {@code .bench} format. Flip-flops start at 0. */
final class BenchReader {
  private static final String NET = "[^\\s(),=]+";
  private static final Pattern PORT =
      Pattern.compile("(?i)(INPUT|OUTPUT)\\s*\\(\\s*(" + NET + ")\\s*\\)");
  private static final Pattern GATE =
      Pattern.compile("(" + NET + ")\\s*=\\s*(\\w+)\\s*(?:\\(([^()]*)\\))?");
  private static final Pattern OPERAND = Pattern.compile(NET);
  private static final int ANY = -1;

  private record Kind(int operands, NetGraph.Gate gate) {}

  private static final Kind BUFFER = new Kind(1, (aig, in) -> in[0]);
  private static final Map<String, Kind> KINDS =
      Map.ofEntries(
          Map.entry("AND", new Kind(ANY, AigBuilder::all)),
          Map.entry("NAND", new Kind(ANY, (aig, in) -> Aig.not(aig.all(in)))),
          Map.entry("OR", new Kind(ANY, AigBuilder::any)),
          Map.entry("NOR", new Kind(ANY, (aig, in) -> Aig.not(aig.any(in)))),
          Map.entry("XOR", new Kind(ANY, AigBuilder::parity)),
          Map.entry("XNOR", new Kind(ANY, (aig, in) -> Aig.not(aig.parity(in)))),
          Map.entry("NOT", new Kind(1, (aig, in) -> Aig.not(in[0]))),
          Map.entry("BUF", BUFFER),
          Map.entry("BUFF", BUFFER),
          Map.entry("DFF", BUFFER),
          Map.entry("GND", new Kind(0, (aig, in) -> Aig.FALSE)),
          Map.entry("VDD", new Kind(0, (aig, in) -> Aig.TRUE)));

  private BenchReader() {}

  static Circuit read(TextFile text, String name, Budget budget, Consumer<String> warnings) {
    Netlist netlist = new Netlist(text.name(), warnings);
    TextFile.Lines lines = text.lines();
    for (String line = lines.next(); line != null; line = lines.next()) {
      budget.check();
      int comment = line.indexOf('#');
      String statement =
          (comment < 0 ? line : line.substring(0, comment)).replace('\u00a0', ' ').strip();
      if (!statement.isEmpty()) {
        statement(netlist, statement, lines.number());
      }
    }
    return netlist.build(name, null, true);
  }

  private static void statement(Netlist netlist, String statement, int line) {
    Matcher gate = GATE.matcher(statement);
    if (gate.matches()) {
      gate(netlist, gate, line);
      return;
    }
    Matcher port = PORT.matcher(statement);
    if (!port.matches()) {
      throw netlist.error(
          line,
          "expected INPUT(a), OUTPUT(a) or a = GATE(b, c), but found " + Text.quote(statement));
    }
    if (port.group(1).equalsIgnoreCase("INPUT")) {
      netlist.input(port.group(2), line);
    } else {
      netlist.output(port.group(2), line);
    }
  }

  private static void gate(Netlist netlist, Matcher gate, int line) {
    String type = gate.group(2).toUpperCase(Locale.ROOT);
    Kind kind = KINDS.get(type);
    if (kind == null) {
      throw netlist.error(
          line,
          "unknown gate "
              + Text.quote(gate.group(2))
              + "; the gates are "
              + String.join(", ", new TreeSet<>(KINDS.keySet())));
    }
    String list = gate.group(3);
    List<String> operands =
        list == null || list.isBlank()
            ? List.of()
            : Arrays.stream(list.split(",", -1)).map(String::strip).toList();
    if (!operands.stream().allMatch(operand -> OPERAND.matcher(operand).matches())) {
      throw netlist.error(
          line,
          "expected names separated by commas, but found " + Text.quote(String.valueOf(list)));
    }
    if (kind.operands == ANY ? operands.isEmpty() : operands.size() != kind.operands) {
      throw netlist.error(
          line,
          type
              + " takes "
              + (kind.operands == ANY ? "at least 1 input" : Text.count(kind.operands, "input"))
              + ", not "
              + operands.size());
    }
    if (type.equals("DFF")) {
      netlist.register(gate.group(1), operands.get(0), Start.ZERO, line);
    } else {
      netlist.gate(gate.group(1), operands, kind.gate, line);
    }
  }
}
