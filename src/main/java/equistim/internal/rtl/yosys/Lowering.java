package equistim.internal.rtl.yosys;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One flat module as gates and registers. */
final class Lowering {
  /** A flop with its leaf. What it shows differs from that behind an asynchronous reset. */
  record State(Flop flop, int leaf) {}

  private static final Pattern IGNORED =
      Pattern.compile(
          "\\$(scopeinfo|print|assert|cover|live|fair|check|assume|spec\\w+|input_port)");
  private static final Pattern FORMAL_ONLY =
      Pattern.compile("\\$(anyconst|anyseq|allconst|allseq|initstate)");
  private static final String SUFFIX = "@reg";

  final FlatModule module;
  final Nets nets;
  final Map<String, FlatModule.Wire> wires = new HashMap<>();
  final Map<String, int[]> inputs = new LinkedHashMap<>();
  final List<State> states = new ArrayList<>();
  final List<Memories.Element> elements;

  /** Leaves for values that only a model checker can choose, such as {@code $anyconst}. */
  final Set<Integer> unchosen = new HashSet<>();

  private final AigBuilder aig;
  private final Sources sources;

  /** With a {@code base}, ports and registers of the same name are that module's, and not new. */
  Lowering(AigBuilder aig, FlatModule module, Sources sources, @Nullable Lowering base) {
    this.aig = aig;
    this.module = module;
    this.sources = sources;
    nets = new Nets(aig, module, sources);
    module.wires().forEach(wire -> wires.put(wire.name(), wire));
    module.ports().forEach(port -> port(port, base));
    Cells cells = new Cells(aig, nets);
    Memories memories = new Memories(aig, module, nets);
    List<Flop> flops = new ArrayList<>();
    for (FlatModule.Cell cell : module.cells()) {
      if (cell.ports().containsKey("Q")) {
        flops.addAll(flops(cell));
      } else if (FORMAL_ONLY.matcher(cell.type()).matches()) {
        // No cycle that we sample is the one at power-up.
        int value = cell.type().equals("$initstate") ? Aig.FALSE : aig.leaf();
        unchosen.add(value);
        Arrays.stream(cell.port("Y")).forEach(net -> nets.bind(net, value));
      } else if (!Memories.isPort(cell)
          && !IGNORED.matcher(cell.type()).matches()
          && !cells.lower(cell)) {
        throw nets.error(
            cell.source(),
            FlatModule.ZERO,
            cell.type().startsWith("$")
                ? "Yosys made a " + cell.type() + " cell of this, which is not supported"
                : "the module " + Text.quote(cell.type()) + " has no body");
      }
    }
    flops.addAll(memories.flops());
    elements = memories.elements();
    Map<String, State> shared = new HashMap<>();
    (base == null ? List.<State>of() : base.states)
        .stream()
            .filter(state -> !state.flop.variable().isEmpty())
            .forEach(state -> shared.put(state.flop.key(), state));
    for (Flop flop : flops) {
      State known = shared.get(flop.key());
      if (base != null && known != null) {
        nets.bind(flop.output(), base.visible(known));
      } else {
        State state = new State(flop, aig.leaf());
        states.add(state);
        nets.drive(
            flop.cell(),
            flop.output(),
            override(flop),
            (builder, in) -> builder.mux(active(flop, in[0]), in[1], state.leaf));
      }
    }
  }

  int visible(State state) {
    return nets.literal(state.flop.output());
  }

  /** The literal that is true while a flop's asynchronous reset holds it. */
  int held(State state) {
    return active(state.flop, nets.literal(override(state.flop)[0]));
  }

  int heldValue(State state) {
    return nets.literal(override(state.flop)[1]);
  }

  /** The register, leaving aside a reset that only the edge itself makes active. */
  Register register(State state) {
    if (heldValue(state) > Aig.not(Aig.UNKNOWN)) {
      throw nets.error(
          state.flop.cell().source(),
          state.flop.output(),
          describe(state.flop.cell())
              + " asynchronously loads a value that is not constant, which is not supported");
    }
    int start = state.flop.start();
    return new Register(
        state.leaf,
        aig.mux(held(state), heldValue(state), nets.literal(state.flop.data())),
        start == FlatModule.UNDEFINED ? Start.UNKNOWN : Start.of(start == FlatModule.ONE));
  }

  /** The cells whose clock must be the design's. */
  List<FlatModule.Cell> clockedCells() {
    return module.cells().stream()
        .filter(cell -> cell.type().endsWith("dff") || cell.type().startsWith("$memwr"))
        .toList();
  }

  /** The name of what a clocked cell holds, in quotes. */
  String describe(FlatModule.Cell cell) {
    return cell.ports().containsKey("Q")
        ? nets.describe(cell.port("Q")[0])
        : Text.quote(cell.text("MEMID").replaceFirst("^\\\\", ""));
  }

  /** The design's {@code assume} statements. Each binds in the cycle whose values it reads. */
  List<Circuit.Assumption> assumptions() {
    // An older Yosys puts the condition and the enable of a clocked statement into flops of their
    // own.
    IntHashSet delayed = new IntHashSet();
    module.wires().stream()
        .filter(wire -> wire.name().matches(".*\\$formal\\$.*_(CHECK|EN)"))
        .forEach(wire -> delayed.addAll(wire.nets()));
    IntIntHashMap before = new IntIntHashMap();
    states.stream()
        .map(State::flop)
        .filter(flop -> flop.variable().isEmpty() && delayed.contains(flop.output()))
        .forEach(flop -> before.put(flop.output(), flop.data()));
    List<Circuit.Assumption> assumptions = new ArrayList<>();
    for (FlatModule.Cell cell : module.cells()) {
      if (cell.type().equals("$assume")
          || (cell.type().equals("$check") && cell.text("FLAVOR").equals("assume"))) {
        int[] in =
            Stream.of("EN", "A")
                .mapToInt(port -> cell.port(port)[0])
                .map(net -> nets.literal(before.getOrDefault(net, net)))
                .toArray();
        assumptions.add(
            new Circuit.Assumption(
                aig.or(Aig.not(in[0]), in[1]),
                "the assume at " + sources.blame(cell.source(), "assume").replaceFirst(": $", "")));
      }
    }
    return assumptions;
  }

  private void port(FlatModule.Port port, @Nullable Lowering base) {
    FlatModule.Wire wire = requireNonNull(wires.get(port.name()));
    Limits.BUS_WIDTH.check(
        wire.nets().length, sources.blame(wire.source(), port.name()) + Text.quote(port.name()));
    if (port.direction().equals("inout")) {
      throw new BadInputException(
          sources.blame(wire.source(), port.name())
              + Text.quote(port.name())
              + " is an inout, which is not supported\n"
              + "  wrap the design in a module that has an input, an output and an enable for it");
    }
    if (port.direction().equals("input")) {
      int[] shared = base == null ? null : base.inputs.get(port.name());
      int[] leaves =
          shared != null
              ? BitVectors.resize(shared, wire.nets().length, false)
              : IntStream.generate(base == null ? aig::leaf : () -> Aig.UNKNOWN)
                  .limit(wire.nets().length)
                  .toArray();
      inputs.put(port.name(), leaves);
      IntStream.range(0, leaves.length).forEach(bit -> nets.bind(wire.nets()[bit], leaves[bit]));
    }
  }

  private List<Flop> flops(FlatModule.Cell cell) {
    int[] outputs = cell.port("Q");
    String name =
        cell.name().endsWith(SUFFIX)
            ? cell.name().substring(0, cell.name().length() - SUFFIX.length())
            : "";
    FlatModule.Wire wire =
        wires.getOrDefault(name, wires.get(name.replaceFirst("\\[-?\\d+(:-?\\d+)?]$", "")));
    if (cell.type().contains("latch") && (wire == null || wire.name().contains("$"))) {
      return List.of(); // Yosys's own, for a temporary; its output stays undefined.
    }
    if (!cell.type().matches("\\$(a|al)?dff")) {
      String signal = wire == null ? nets.describe(outputs[0]) : Text.quote(wire.name());
      throw nets.error(
          cell.source(),
          outputs[0],
          signal
              + (cell.type().contains("latch")
                  ? " is a level latch, which is not supported\n"
                      + "  assign it on every path through its block, or on a clock edge"
                  : " has more than one asynchronous control, which is not supported"));
    }
    IntIntHashMap positions = new IntIntHashMap();
    IntStream.range(0, wire == null ? 0 : wire.nets().length)
        .forEach(bit -> positions.put(requireNonNull(wire).nets()[bit], bit));
    return IntStream.range(0, outputs.length)
        .mapToObj(
            bit ->
                new Flop(
                    cell,
                    wire == null ? "" : wire.name(),
                    positions.get(outputs[bit]),
                    outputs[bit],
                    cell.port("D")[bit],
                    nets.initial(outputs[bit]),
                    resetValue(cell, bit)))
        .toList();
  }

  private static int resetValue(FlatModule.Cell cell, int bit) {
    return switch (cell.type()) {
      case "$adff" -> FlatModule.constant(cell.text("ARST_VALUE"))[bit];
      case "$aldff" -> cell.port("AD")[bit];
      default -> FlatModule.ZERO;
    };
  }

  /** The nets of a flop's asynchronous control and value. */
  private static int[] override(Flop flop) {
    int[] control = flop.cell().ports().getOrDefault("ARST", flop.cell().port("ALOAD"));
    return new int[] {control.length == 0 ? FlatModule.ONE : control[0], flop.resetValue()};
  }

  /** A flop with no such control has no polarity either, so its constant 1 counts as inactive. */
  private static int active(Flop flop, int control) {
    return flop.cell().flag("ARST_POLARITY") || flop.cell().flag("ALOAD_POLARITY")
        ? control
        : Aig.not(control);
  }
}
