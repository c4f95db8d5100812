package equistim.internal.rtl.yosys;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.read.NetGraph;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The nets of a flat module: what drives each, its literal, and its name in a message. */
final class Nets implements NetGraph.Faults {
  /** Nets of our own are numbered downwards from here. */
  private static final int FIRST_OWN = -10;

  private final Sources sources;
  private final FlatModule module;
  private final NetGraph graph;
  private final IntIntHashMap initial = new IntIntHashMap();
  private final IntObjectHashMap<FlatModule.Cell> drivers = new IntObjectHashMap<>();
  private final Map<Integer, Integer> floating = new LinkedHashMap<>();
  private final AigBuilder aig;
  private int nextOwn = FIRST_OWN;

  Nets(AigBuilder aig, FlatModule module, Sources sources) {
    this.aig = aig;
    this.module = module;
    this.sources = sources;
    graph = new NetGraph(aig, this);
    graph.bind(FlatModule.ZERO, Aig.FALSE);
    graph.bind(FlatModule.ONE, Aig.TRUE);
    graph.bind(FlatModule.UNDEFINED, Aig.UNKNOWN);
    for (FlatModule.Wire wire : module.wires()) {
      int[] values = FlatModule.constant(wire.attributes().getOrDefault("init", ""));
      for (int bit = 0; bit < Math.min(values.length, wire.nets().length); bit++) {
        if (values[bit] != FlatModule.UNDEFINED) {
          initial.put(wire.nets()[bit], values[bit]);
        }
      }
    }
  }

  /** A net that Yosys does not have. */
  int fresh() {
    return nextOwn--;
  }

  /** The constant net that an initialiser gives a net. */
  int initial(int net) {
    return initial.getOrDefault(net, FlatModule.UNDEFINED);
  }

  void bind(int net, int literal) {
    requireFree(net, "");
    graph.bind(net, literal);
  }

  void drive(FlatModule.Cell cell, int net, int[] operands, NetGraph.Gate gate) {
    requireFree(net, cell.source());
    drivers.put(net, cell);
    graph.drive(net, operands, gate);
  }

  /** Defines output nets that each depend on all of two words. */
  void driveWord(
      FlatModule.Cell cell, int[] outputs, int[] a, int[] b, BinaryOperator<int[]> operation) {
    int[] result = new int[outputs.length];
    int[] whole = {fresh()};
    drive(
        cell,
        whole[0],
        IntStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray(),
        (aig, in) -> {
          System.arraycopy(
              operation.apply(
                  Arrays.copyOf(in, a.length), Arrays.copyOfRange(in, a.length, in.length)),
              0,
              result,
              0,
              result.length);
          return Aig.FALSE;
        });
    IntStream.range(0, outputs.length)
        .forEach(bit -> drive(cell, outputs[bit], whole, (aig, in) -> result[bit]));
  }

  int literal(int net) {
    return graph.literal(net);
  }

  int[] literals(int[] nets) {
    return Arrays.stream(nets).map(graph::literal).toArray();
  }

  /** The shortest name that the user gave a net, in quotes. */
  String describe(int net) {
    return wireOf(net).map(wire -> Text.quote(wire.name())).orElse("an unnamed signal");
  }

  /** An error at the line of a cell, or else at the declaration of a net. */
  BadInputException error(String source, int net, String cause) {
    Optional<FlatModule.Wire> wire = wireOf(net);
    String name = wire.map(found -> found.name().replaceFirst(".*\\.", "")).orElse("");
    String attribute =
        sources.place(source, name).isPresent()
            ? source
            : wire.map(FlatModule.Wire::source).orElse("");
    return new BadInputException(sources.blame(attribute, name) + cause);
  }

  @Override
  public int undriven(int net, int reader) {
    if (initial.containsKey(net) || wireOf(net).isEmpty()) {
      return graph.literal(initial(net));
    }
    int x = aig.unknown();
    floating.put(x, net);
    return x;
  }

  /** Yosys takes a name that it cannot resolve, such as a path, for a new net with no driver. */
  void refuseUndriven(BitSet needed) {
    floating.forEach(
        (x, net) -> {
          if (needed.get(Aig.node(x))) {
            throw error(
                "",
                net,
                "nothing drives "
                    + describe(net)
                    + ", or Yosys has taken it for an implicit net"
                    + Misreadings.REMEDY);
          }
        });
  }

  @Override
  public RuntimeException loop(int[] nets) {
    int[] named = Arrays.stream(nets).filter(net -> wireOf(net).isPresent()).limit(6).toArray();
    int first = named.length == 0 ? nets[0] : named[0];
    String through =
        Arrays.stream(named).mapToObj(this::describe).distinct().collect(Collectors.joining(", "));
    return error(
        drivers.get(first).source(),
        first,
        "combinational loop" + (through.isEmpty() ? "" : " through " + through));
  }

  private void requireFree(int net, String source) {
    if (graph.isDriven(net)) {
      throw error(
          source,
          net,
          (FlatModule.isConstant(net) && net > FIRST_OWN
                  ? "a signal that is tied to a constant"
                  : describe(net))
              + " has more than one driver");
    }
  }

  private Optional<FlatModule.Wire> wireOf(int net) {
    return module.wires().stream()
        .filter(
            wire ->
                !FlatModule.isConstant(net)
                    && !wire.name().contains("$")
                    && Arrays.stream(wire.nets()).anyMatch(n -> n == net))
        .min(Comparator.comparingInt(wire -> wire.name().length()));
  }
}
