package equistim.internal.emit;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes {@code dut.sv}: a netlist as a Verilog module. */
final class NetlistModule {
  private final Context context;
  private final Aig aig;
  private final String prefix;
  private final IntObjectHashMap<String> leaves = new IntObjectHashMap<>();

  NetlistModule(Context context) {
    this.context = context;
    aig = context.circuit.aig();
    prefix = context.names.freePrefix();
    Stream.concat(context.layout.inputs().stream(), context.layout.registers().stream())
        .forEach(
            column -> {
              for (int bit = 0; bit < column.width(); bit++) {
                leaves.put(Aig.node(column.word().bits()[bit]), bitName(column, bit));
              }
            });
  }

  void write() throws IOException {
    Map<Integer, Register> byLiteral =
        context.circuit.registers().stream()
            .collect(Collectors.toMap(Register::literal, register -> register));
    List<Map<String, Object>> registers = new ArrayList<>();
    List<Map<String, Object>> flops = new ArrayList<>();
    for (Layout.Column column : context.layout.registers()) {
      StringBuilder start = new StringBuilder();
      for (int bit = 0; bit < column.width(); bit++) {
        Register register = requireNonNull(byLiteral.get(column.word().bits()[bit]));
        start.append(
            register.start() == Start.FREE ? 'x' : register.start() == Start.ONE ? '1' : '0');
        flops.add(Map.of("id", bitName(column, bit), "next", expression(register.next())));
      }
      Map<String, Object> signal = context.signal(column);
      signal.put("start", column.width() + "'b" + start.reverse());
      signal.put("is_output", context.names.isRegisteredOutput(column));
      registers.add(signal);
    }
    List<Layout.Column> outputs =
        context.layout.outputs().stream()
            .filter(column -> !context.names.isRegisteredOutput(column))
            .toList();
    List<Map<String, Object>> assignments = new ArrayList<>();
    for (Layout.Column column : outputs) {
      for (int bit = 0; bit < column.width(); bit++) {
        assignments.add(
            Map.of("id", bitName(column, bit), "value", expression(column.word().bits()[bit])));
      }
    }
    BitSet cone = aig.cone(context.layout.literals());
    cone.or(aig.cone(context.circuit.registers().stream().mapToInt(Register::next).toArray()));
    int[] gates = cone.stream().filter(aig::isGate).toArray();
    context.write(
        "dut.sv",
        "dut.sv.ftl",
        Map.of(
            "netlist",
            Map.of(
                "registers", registers,
                "outputs", outputs.stream().map(context::signal).toList(),
                "gates", new Lazy(gates.length, g -> gate(gates[g])),
                "assignments", assignments,
                "flops", flops)));
  }

  private Map<String, Object> gate(int node) {
    return Map.of(
        "id",
        prefix + node,
        "left",
        expression(aig.left(node)),
        "right",
        expression(aig.right(node)));
  }

  private String bitName(Layout.Column column, int bit) {
    Word.Range range = column.word().range();
    return context.names.identifier(column) + (range == null ? "" : "[" + range.index(bit) + "]");
  }

  private String expression(int literal) {
    if (Aig.isConstant(literal)) {
      return "1'b" + literal;
    }
    int node = Aig.node(literal);
    return (Aig.inverted(literal) ? "~" : "")
        + (aig.isGate(node) ? prefix + node : leaves.get(node));
  }
}
