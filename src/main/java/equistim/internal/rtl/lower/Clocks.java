package equistim.internal.rtl.lower;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Timing;
import equistim.internal.rtl.sources.ClockOption;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The clock ports of a design, with their active edges and periods. */
public final class Clocks {
  private static final Pattern NAMED_LIKE_A_CLOCK =
      Pattern.compile("(?i)(\\w+\\.)?(i_)?[aph]?(clk|clock)(_i)?");
  private static final Pattern HINTS_AT_A_CLOCK =
      Pattern.compile("(?i).*(clk|clock|tck|sck)(?!.*(en|gate|sel)).*");

  /** A cycle that is this many times the longest delay lets a chain of a few of them settle. */
  private static final int DELAYS_IN_A_CYCLE = 10;

  public final List<Timing.Wave> waves = new ArrayList<>();
  final List<Integer> leaves = new ArrayList<>();

  private final Logic logic;
  private final Map<String, Integer> ports;

  /** For each literal on whose rise flops are clocked, how many bits those are. */
  private final Map<Integer, Integer> loads = new LinkedHashMap<>();

  /** {@code ports} has the leaf of each one-bit input. */
  public Clocks(Logic logic, Map<String, Integer> ports, List<String> wanted, long longestDelay) {
    this.logic = logic;
    this.ports = ports;
    logic.blocks.forEach(
        block ->
            block.triggers().stream()
                .filter(trigger -> !trigger.control())
                .forEach(
                    trigger ->
                        loads.merge(trigger.literal(), block.writes().size(), Integer::sum)));
    long usual = Timing.USUAL_PICOSECONDS;
    while (usual < DELAYS_IN_A_CYCLE * longestDelay) {
      usual *= 10;
    }
    for (String text : wanted.isEmpty() ? infer().stream().toList() : wanted) {
      ClockOption option = wanted.isEmpty() ? new ClockOption(text, 0) : ClockOption.parse(text);
      Integer leaf = ports.get(option.name());
      if (leaf == null) {
        throw new BadInputException(
            "--clock: there is no one-bit input named "
                + Text.quote(option.name())
                + Text.didYouMean(option.name(), ports.keySet()));
      }
      leaves.add(leaf);
      waves.add(
          new Timing.Wave(
              new Clock(option.name(), clocks(leaf, true) || !clocks(leaf, false)),
              option.picoseconds() == 0 ? usual : option.picoseconds()));
    }
    if (leaves.stream().noneMatch(leaf -> clocks(leaf, true) || clocks(leaf, false))) {
      direct()
          .ifPresent(
              other -> {
                throw new BadInputException(
                    "--clock: "
                        + Text.quote(waves.get(0).clock().name())
                        + " clocks no register\n  the design is clocked by "
                        + Text.quote(other));
              });
    }
  }

  public boolean isClock(int literal) {
    return leaves.contains(literal & ~1);
  }

  /** The input that makes a trigger's edges, if no clock does. */
  Optional<String> stranger(Logic.Trigger trigger) {
    BitSet read = logic.leaves(trigger.literal());
    // A divided clock reads the asynchronous reset of its divider.
    Arrays.stream(logic.resets.toArray()).forEach(reset -> read.andNot(logic.leaves(reset)));
    if (trigger.control()
        || leaves.stream().anyMatch(leaf -> read.get(Aig.node(leaf)))
        || !read.intersects(logic.inputs)) {
      return Optional.empty();
    }
    return Optional.of(
        ports.keySet().stream()
            .filter(name -> read.get(Aig.node(leaf(name))))
            .max(Comparator.comparing(name -> HINTS_AT_A_CLOCK.matcher(name).matches()))
            .orElse(""));
  }

  private Optional<String> infer() {
    List<String> gated =
        ports.keySet().stream()
            .filter(name -> clocks(leaf(name), true) || clocks(leaf(name), false))
            .toList();
    Optional<String> found =
        direct()
            .or(
                () ->
                    Stream.of(NAMED_LIKE_A_CLOCK, HINTS_AT_A_CLOCK)
                        .flatMap(pattern -> gated.stream().filter(pattern.asMatchPredicate()))
                        .findFirst())
            .or(() -> gated.size() == 1 ? Optional.of(gated.get(0)) : Optional.empty());
    if (found.isEmpty() && !gated.isEmpty()) {
      throw new BadInputException(
          "cannot tell which input is the clock: " + Text.some(gated, 8) + "\n  give --clock NAME");
    }
    return found.or(
        () -> ports.keySet().stream().filter(NAMED_LIKE_A_CLOCK.asMatchPredicate()).findFirst());
  }

  /** The port that by itself clocks the most bits. */
  private Optional<String> direct() {
    return ports.keySet().stream()
        .filter(name -> load(name) > 0)
        .max(Comparator.comparingInt(this::load));
  }

  private int load(String name) {
    return loads.getOrDefault(leaf(name), 0) + loads.getOrDefault(Aig.not(leaf(name)), 0);
  }

  private int leaf(String name) {
    return ports.getOrDefault(name, Aig.FALSE);
  }

  /** Whether that edge of a port can be an edge for some flop. */
  private boolean clocks(int port, boolean rising) {
    Substitution low = logic.over(leaf -> leaf == port ? Aig.FALSE : leaf);
    Substitution high = logic.over(leaf -> leaf == port ? Aig.TRUE : leaf);
    return loads.keySet().stream()
        .anyMatch(
            trigger ->
                !logic.prover.never(
                    logic.aig.and(
                        Aig.not((rising ? low : high).of(trigger)),
                        (rising ? high : low).of(trigger))));
  }
}
