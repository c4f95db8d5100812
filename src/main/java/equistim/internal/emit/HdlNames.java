package equistim.internal.emit;

import static java.util.Objects.requireNonNull;

import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Rtl;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The identifiers of a design's module. Those of RTL are its own. A netlist's names may be any text
 * and an output may share one with an input, so a name that no module could have is changed as
 * little as will do.
 */
final class HdlNames {
  /** Verilator takes these for its built-in classes and keywords even when they are escaped. */
  private static final Set<String> RESERVED =
      Set.of("mailbox", "process", "semaphore", "std", "super", "this");

  private final Set<String> taken = new HashSet<>(RESERVED);
  private final Map<Layout.Column, String> names = new HashMap<>();
  private final Set<Layout.Column> registeredOutputs = new HashSet<>();
  private final String clock;
  private final String module;
  private final Map<Layout.Column, String> references = new HashMap<>();

  HdlNames(Circuit circuit, Layout layout) {
    Rtl rtl = circuit.rtl();
    if (rtl != null) {
      layout.all().forEach(column -> names.put(column, column.word().name().leaf()));
      layout
          .registers()
          .forEach(
              column ->
                  references.put(column, rtl.references().getOrDefault(column.word().name(), "")));
      Stream.of(layout.inputs(), layout.resets(), layout.outputs())
          .flatMap(List::stream)
          .filter(port -> rtl.references().containsKey(port.word().name()))
          .forEach(port -> references.put(port, rtl.references().get(port.word().name())));
      taken.addAll(names.values());
      clock = circuit.clock() == null ? claim("clk") : circuit.clock().name();
      module = Verilog.identifier(circuit.name());
      return;
    }
    taken.addAll(List.of("equistim_load", "equistim_state"));
    Map<Name, Layout.Column> registers = new HashMap<>();
    layout.registers().forEach(column -> registers.put(column.word().name(), column));
    // Names that are fine as they are go first, so that no changed name takes their place.
    List<Layout.Column> columns = new ArrayList<>(layout.all());
    columns.sort(
        Comparator.comparing(
            column ->
                !Verilog.safe(column.word().name().leaf()).equals(column.word().name().leaf())));
    for (Layout.Column column : columns) {
      Layout.Column register = registers.get(column.word().name());
      if (register != null && names.containsKey(register)) {
        names.put(column, names.get(register));
        registeredOutputs.addAll(List.of(column, register));
      } else {
        names.put(column, claim(column.word().name().leaf()));
      }
    }
    clock = claim(circuit.clock() == null ? "clk" : circuit.clock().name());
    String plain = Verilog.plain(circuit.name());
    module =
        plain.startsWith("equistim_") || RESERVED.contains(plain) || plain.equals("dut")
            ? plain + "_netlist"
            : plain;
  }

  String module() {
    return module;
  }

  /** The clock's name, as text. */
  String clock() {
    return clock;
  }

  /** The word's name in the module, as text. */
  String text(Layout.Column column) {
    return requireNonNull(names.get(column));
  }

  /** How a testbench names the word below the module; empty if it cannot. */
  String identifier(Layout.Column column) {
    String reference = references.get(column);
    return reference == null ? Verilog.identifier(text(column)) : reference;
  }

  /** Whether this is a register that is itself an output, or that output. */
  boolean isRegisteredOutput(Layout.Column column) {
    return registeredOutputs.contains(column);
  }

  /** A prefix that gives names of their own when numbers are appended to it. */
  String freePrefix() {
    Set<String> stems =
        taken.stream()
            .filter(name -> name.matches("n_*\\d+"))
            .map(name -> name.replaceAll("\\d", ""))
            .collect(Collectors.toSet());
    return Stream.iterate("n", prefix -> prefix + "_")
        .filter(prefix -> !stems.contains(prefix))
        .findFirst()
        .orElseThrow();
  }

  private String claim(String wanted) {
    String name = Verilog.safe(wanted);
    for (int suffix = 1; !taken.add(name); suffix++) {
      name = Verilog.safe(wanted) + "_" + suffix;
    }
    return name;
  }
}
