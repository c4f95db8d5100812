package equistim.internal.rtl.yosys;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Name;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Tells state from the flops that Yosys makes for a loop index or a blocking temporary. Such a
 * variable is written before it is read in every cycle, so nothing reads its flop.
 */
final class Temporaries {
  private final Sources sources;
  private final Lowering design;

  /** Nets that something computes with, or that leave the design. */
  private final IntHashSet read = new IntHashSet();

  /** For a net that multiplexers may pass on unchanged, the nets that they pass it to. */
  private final IntObjectHashMap<IntArrayList> passed = new IntObjectHashMap<>();

  /** For a net that flops store, their outputs. */
  private final IntObjectHashMap<IntArrayList> stored = new IntObjectHashMap<>();

  Temporaries(Sources sources, Lowering design) {
    this.sources = sources;
    this.design = design;
    design
        .module
        .ports()
        .forEach(port -> read.addAll(requireNonNull(design.wires.get(port.name())).nets()));
    for (FlatModule.Cell cell : design.module.cells()) {
      boolean passes = cell.type().matches("\\$(p?mux|bwmux|buf)");
      cell.ports()
          .forEach(
              (port, nets) -> {
                if (passes && port.matches("[AB]")) {
                  link(passed, nets, cell.port("Y"));
                } else if (port.equals("D")) {
                  link(stored, nets, cell.port("Q"));
                } else if (!port.matches("[YQ]")) {
                  read.addAll(nets);
                }
              });
    }
  }

  /** The variables that are no state, by their flat names. */
  Set<String> find(Declarations declarations) {
    Map<String, List<Flop>> variables =
        design.states.stream()
            .map(Lowering.State::flop)
            .collect(Collectors.groupingBy(Flop::variable));
    Set<String> temporaries = new HashSet<>();
    variables.forEach(
        (variable, flops) -> {
          FlatModule.Wire wire = design.wires.get(variable);
          String leaf = declarations.name(variable).map(Name::leaf).orElse("");
          if (wire != null
              && sources
                  .place(wire.source(), leaf)
                  .filter(place -> place.text().isBlocking(leaf))
                  .isPresent()
              && flops.stream().noneMatch(this::isRead)) {
            temporaries.add(variable);
          }
        });
    return temporaries;
  }

  /** Merely keeping its own value does not count as reading it. */
  private boolean isRead(Flop flop) {
    IntHashSet seen = new IntHashSet();
    IntArrayList work = IntArrayList.from(flop.output());
    while (!work.isEmpty()) {
      int net = work.removeLast();
      if (seen.add(net)) {
        if (read.contains(net)
            || Arrays.stream(stored.getOrDefault(net, new IntArrayList(0)).toArray())
                .anyMatch(output -> output != flop.output())) {
          return true;
        }
        work.addAll(passed.getOrDefault(net, new IntArrayList(0)));
      }
    }
    return false;
  }

  private static void link(IntObjectHashMap<IntArrayList> links, int[] from, int[] to) {
    for (int bit = 0; bit < from.length; bit++) {
      if (!links.containsKey(from[bit])) {
        links.put(from[bit], new IntArrayList(1));
      }
      links.get(from[bit]).add(to[bit % to.length]);
    }
  }
}
