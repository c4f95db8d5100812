package equistim.internal.emit;

import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Port;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The objects that a bench declares for the ports that are more than a vector. */
final class Wiring {
  private final Map<Port, String> objects = new LinkedHashMap<>();

  Wiring(Circuit circuit) {
    Set<String> taken = new HashSet<>();
    for (Port port : circuit.rtl() == null ? List.<Port>of() : circuit.rtl().ports()) {
      String object = Verilog.plain("port_" + port.identifier().strip());
      while (!taken.add(object)) {
        object += "_";
      }
      objects.put(port, object);
    }
  }

  /** The variable {@code design.ports}. */
  List<Map<String, Object>> variables() {
    List<Map<String, Object>> ports = new ArrayList<>();
    objects.forEach(
        (port, object) ->
            ports.add(
                Map.of(
                    "id", port.identifier(),
                    "object", object,
                    "before", port.before(),
                    "after", port.after())));
    return ports;
  }

  /** Whether a reference below the top leads into a port of that kind. */
  boolean isIn(Port.Kind kind, String reference) {
    return portOf(reference).filter(port -> port.kind() == kind).isPresent();
  }

  /** The same word, reached through the bench's object; empty if it is in no such port. */
  String pin(String reference) {
    return portOf(reference)
        .map(port -> objects.get(port) + reference.substring(port.identifier().length()))
        .orElse("");
  }

  /** How the bench reads a register. Simulators differ on paths through an interface port. */
  String path(String reference) {
    return isIn(Port.Kind.INTERFACE, reference) ? pin(reference) : "dut." + reference;
  }

  /** A clock's name, which may be that of an interface's member, as a reference below the top. */
  String clock(String name) {
    return portOf(name).isPresent() ? name : Verilog.identifier(name);
  }

  private Optional<Port> portOf(String reference) {
    return objects.keySet().stream()
        .filter(
            port ->
                reference.equals(port.identifier())
                    || reference.startsWith(port.identifier() + ".")
                    || reference.startsWith(port.identifier() + "["))
        .findFirst();
  }
}
