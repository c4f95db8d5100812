package equistim.internal.read;

import com.carrotsearch.hppc.IntArrayList;
import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the named nets of a bench or BLIF file, and checks them as it builds the circuit. */
final class Netlist implements NetGraph.Faults {
  /** A published benchmark has one undriven net; a file that is cut off has many. */
  private static final int TOLERATED_UNDRIVEN = 3;

  private record Flop(int net, int literal, int data, Start start) {}

  private final String file;
  private final Consumer<String> warnings;
  private final AigBuilder aig;
  private final NetGraph graph;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  /** For each net, the line that drives it, or else the first that names it. */
  private final IntArrayList lines = new IntArrayList();

  private final Set<Integer> inputs = new LinkedHashSet<>();
  private final Set<Integer> outputs = new LinkedHashSet<>();
  private final List<Flop> flops = new ArrayList<>();
  private final List<Integer> undriven = new ArrayList<>();

  Netlist(String file, Consumer<String> warnings) {
    this.file = file;
    this.warnings = warnings;
    aig = new AigBuilder(file);
    graph = new NetGraph(aig, this);
  }

  BadInputException error(int line, String cause) {
    return new BadInputException(file + ":" + line + ": " + cause);
  }

  void input(String name, int line) {
    int net = driven(name, line);
    graph.bind(net, aig.leaf());
    inputs.add(net);
  }

  void output(String name, int line) {
    outputs.add(net(name, line));
  }

  void register(String name, String data, Start start, int line) {
    Flop flop = new Flop(driven(name, line), aig.leaf(), net(data, line), start);
    graph.bind(flop.net, flop.literal);
    flops.add(flop);
  }

  void gate(String name, List<String> operands, NetGraph.Gate gate, int line) {
    graph.drive(
        driven(name, line),
        operands.stream().mapToInt(operand -> net(operand, line)).toArray(),
        gate);
  }

  /** Follows buffers back from a net to the input that it carries, if it carries one. */
  Optional<String> inputBehind(String name, int line) {
    int literal = graph.literal(net(name, line));
    return inputs.stream().filter(net -> graph.literal(net) == literal).map(names::get).findFirst();
  }

  /** Builds the circuit; {@code whole} says that nothing suggests a file that was cut off. */
  Circuit build(String name, @Nullable Clock clock, boolean whole) {
    Limits.SIGNALS.check(Math.max(inputs.size(), Math.max(flops.size(), outputs.size())), file);
    if (outputs.isEmpty() && flops.isEmpty()) {
      throw new BadInputException(file + ": no output and no register; is the file cut off?");
    }
    for (int net = 0; net < names.size(); net++) {
      graph.literal(net);
    }
    reportUndriven(whole);
    List<Register> registers =
        flops.stream().map(f -> new Register(f.literal, graph.literal(f.data), f.start)).toList();
    Aig logic = aig.build();
    BitSet ports = new BitSet();
    Stream.of(inputs, outputs).flatMap(Set::stream).forEach(ports::set);
    flops.forEach(flop -> ports.set(flop.net));
    if (clock != null) {
      removeClock(clock, logic, registers);
    }
    List<Buses.Bit> inputBits = bits(inputs.stream());
    List<Buses.Bit> outputBits = bits(outputs.stream());
    Signals signals =
        Buses.signals(
            file,
            inputBits,
            bits(flops.stream().map(Flop::net)),
            outputBits,
            bits(IntStream.range(0, names.size()).filter(net -> !ports.get(net)).boxed()),
            warnings);
    return new Circuit(
        name,
        logic,
        literals(inputBits),
        registers,
        List.of(),
        literals(outputBits),
        signals,
        clock,
        null);
  }

  @Override
  public int undriven(int net, int reader) {
    undriven.add(net);
    return Aig.FALSE;
  }

  @Override
  public RuntimeException loop(int[] nets) {
    return error(
        lines.get(nets[0]),
        "combinational loop through "
            + Text.some(Arrays.stream(nets).mapToObj(names::get).toList(), 8));
  }

  private void reportUndriven(boolean whole) {
    Collections.sort(undriven);
    for (int net : undriven) {
      String cause = "nothing drives " + Text.quote(names.get(net));
      if (!whole || undriven.size() > TOLERATED_UNDRIVEN || outputs.contains(net)) {
        String more =
            undriven.size() > 1 ? " or " + Text.count(undriven.size() - 1L, "other net") : "";
        throw error(lines.get(net), cause + more + "; is the file cut off?");
      }
      warnings.accept(file + ":" + lines.get(net) + ": " + cause + "; it is taken as 0");
    }
  }

  private void removeClock(Clock clock, Aig logic, List<Register> registers) {
    int net = net(clock.name(), 0);
    int[] roots =
        IntStream.concat(
                registers.stream().mapToInt(Register::next),
                outputs.stream().mapToInt(graph::literal))
            .toArray();
    if (logic.cone(roots).get(Aig.node(graph.literal(net)))) {
      throw error(
          lines.get(net), "the clock " + Text.quote(clock.name()) + " is also read as data");
    }
    inputs.remove(net);
  }

  private List<Buses.Bit> bits(Stream<Integer> nets) {
    return nets.map(net -> new Buses.Bit(names.get(net), graph.literal(net))).toList();
  }

  private static int[] literals(List<Buses.Bit> bits) {
    return bits.stream().mapToInt(Buses.Bit::literal).toArray();
  }

  private int driven(String name, int line) {
    int net = net(name, line);
    if (graph.isDriven(net)) {
      throw error(line, Text.quote(name) + " is already driven on line " + lines.get(net));
    }
    lines.set(net, line);
    return net;
  }

  private int net(String name, int line) {
    Integer known = numbers.putIfAbsent(name, names.size());
    if (known != null) {
      return known;
    }
    names.add(name);
    lines.add(line);
    return Limits.GATES.check(names.size(), file) - 1;
  }
}
