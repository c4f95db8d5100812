package equistim.internal.rtl.name;

import static java.util.Objects.requireNonNull;

import equistim.internal.circuit.Identifiers;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Port;
import equistim.internal.circuit.Word;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.lower.Lowering;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The words of the top's ports, in the order of their declaration, over the logic's literals. */
final class Ports {
  final List<Word> inputs = new ArrayList<>();
  final List<Word> outputs = new ArrayList<>();
  final List<Port> compound = new ArrayList<>();
  final Map<Name, String> references = new HashMap<>();

  /** The leaf of each input that could be a clock. */
  final Map<String, Integer> bits = new LinkedHashMap<>();

  Ports(Lowering design) {
    Tree tree = design.tree;
    Map<Integer, Tree.Scope> scopes = new HashMap<>();
    tree.names().stream()
        .filter(name -> !name.alias())
        .forEach(name -> scopes.put(name.signal(), name.scope()));
    for (Tree.Port port : tree.ports()) {
      Port.Kind kind = port.isInterface() ? Port.Kind.INTERFACE : null;
      for (Tree.Pin pin : port.pins()) {
        Tree.Signal signal = tree.signals().get(pin.signal());
        int[] stimulus = design.stimulus(pin.signal());
        boolean inout = pin.direction() == Tree.Direction.INOUT;
        boolean output =
            inout || (stimulus == null && (!port.isInterface() || design.drives(pin.signal())));
        int[] value = design.value(pin.signal());
        String leaf = port.isInterface() ? signal.leaf() : port.name();
        for (Words.Part part :
            Words.packed(
                Words.whole(requireNonNull(scopes.get(pin.signal())), leaf, signal.type()))) {
          references.put(part.name(), part.reference());
          if (stimulus != null) {
            inputs.add(part.word(stimulus));
          }
          if (stimulus != null && part.type().width() == 1) {
            bits.put(part.name().toString(), stimulus[part.offset()]);
          }
          if (output) {
            outputs.add(part.word(value));
          }
        }
        kind =
            kind != null
                ? kind
                : inout ? Port.Kind.INOUT : signal.type().packed() ? null : Port.Kind.AGGREGATE;
      }
      if (kind != null) {
        String before =
            kind == Port.Kind.INOUT
                ? port.before().replaceFirst("^(logic|bit)", "wire")
                : port.before();
        compound.add(new Port(Identifiers.of(port.name()), kind, before, port.after()));
      }
    }
  }
}
