package equistim.internal.flow;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Observed;
import equistim.internal.constrain.Roles;
import equistim.internal.limits.Budget;
import equistim.internal.recover.Recovery;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Estimates where the choices of a trace lie. Uniform draws favour whatever loads the most free
 * bits, so data that holds most of them decides what control does.
 *
 * <p>In some cycles of a few drawn traces, each input is flipped in turn. If that is legal and
 * changes a bit of the trace that no earlier input has changed, the signal of that bit has one free
 * bit more.
 */
public final class FreeBits {
  private static final int TRACES = 8;
  private static final long MOST_GATE_STEPS = 50_000_000;

  /** Drawing a few traces more must not cost much beside the run itself. */
  private static final int MOST_UNASKED_CYCLES = 1024;

  /** A signal or a monitor, with its free bits in an average cycle. */
  public record Share(String name, double bits, boolean isData) {}

  /** The literal that gives a bit of the trace its value. */
  private record Bit(int literal, String name, boolean isData) {}

  private final Task task;
  private final Budget budget;

  /** Control comes first, since an input that steers it changes data too. */
  private final List<Bit> bits = new ArrayList<>();

  private FreeBits(Task task, Budget budget) {
    this.task = task;
    this.budget = budget;
    Roles roles = new Roles(task.circuit(), budget);
    Holders holders = new Holders(task);
    task.traced().stream()
        .filter(
            r -> r < task.circuit().registers().size() || r >= task.constrained().firstMonitor())
        .forEach(
            r -> {
              Holders.Holder holder = holders.of(r);
              Word word = holder.word();
              bits.add(
                  new Bit(
                      task.problem().registers().get(r).next(),
                      holder.name(),
                      word == null || roles.isData(word)));
            });
    Set<Name> registers = task.circuit().registerNumbers().keySet();
    task.observed().stream()
        .filter(word -> !registers.contains(word.name()))
        .forEach(
            word ->
                Arrays.stream(word.bits())
                    .forEach(bit -> bits.add(new Bit(bit, word.name().path(), false))));
    bits.sort(Comparator.comparing(Bit::isData));
  }

  /** The signals that have free bits, those with the most first. */
  public static List<Share> of(Task task, Compiled compiled, Budget budget) {
    return new FreeBits(task, budget).measure(compiled);
  }

  /**
   * A warning, if data and monitors that the user did not ask to observe hold most of the free
   * bits.
   */
  static Optional<String> warning(Task task, Compiled compiled, Budget budget) {
    if (!task.observed().isEmpty()
        || task.cycles() > MOST_UNASKED_CYCLES
        || (task.circuit().rtl() == null && task.constrained().rememberingInputs().isEmpty())) {
      return Optional.empty();
    }
    FreeBits free = new FreeBits(task, budget);
    if (free.bits.stream().allMatch(Bit::isData) || free.bits.stream().noneMatch(Bit::isData)) {
      return Optional.empty();
    }
    List<Share> shares = free.measure(compiled);
    double all = shares.stream().mapToDouble(Share::bits).sum();
    List<Share> data = shares.stream().filter(Share::isData).toList();
    double held = data.stream().mapToDouble(Share::bits).sum();
    if (held <= all / 2) {
      return Optional.empty();
    }
    List<String> control =
        free.bits.stream().filter(bit -> !bit.isData).map(Bit::name).distinct().toList();
    return Optional.of(
        String.format(
            Locale.ROOT,
            "about %.0f%% of a trace's free bits are in %s, so the draws favour whatever loads"
                + " those\n"
                + "  to be uniform over control, try --observe %s%s",
            100 * held / all,
            Text.some(data.stream().map(Share::name).toList(), 4),
            task.focused() && control.size() <= 6
                ? Text.shell(Text.printable(String.join(",", control)))
                : Observed.AUTO,
            task.focused() ? " in place of --focus" : ""));
  }

  private List<Share> measure(Compiled compiled) {
    Problem problem = task.problem();
    int[] watched =
        IntStream.concat(bits.stream().mapToInt(Bit::literal), IntStream.of(problem.assumption()))
            .toArray();
    BitSet cone = problem.aig().cone(watched);
    int[] leaves =
        IntStream.concat(Arrays.stream(problem.inputs()), Arrays.stream(problem.registerLiterals()))
            .filter(leaf -> cone.get(Aig.node(leaf)))
            .toArray();
    int[] inputs =
        Arrays.stream(problem.inputs()).filter(leaf -> cone.get(Aig.node(leaf))).toArray();
    Simulator simulator = new Simulator(problem.aig(), List.of(), watched);
    load(simulator, leaves, compiled);

    long[] before = Arrays.stream(watched).mapToLong(simulator::get).toArray();
    long[] counted = new long[bits.size()];
    // In a very large design, every so many inputs stand for the others.
    int stride = (int) (1 + (long) inputs.length * cone.cardinality() / MOST_GATE_STEPS);
    for (int i = 0; i < inputs.length; i += stride) {
      budget.check();
      simulator.set(inputs[i], ~simulator.get(inputs[i]));
      simulator.settle();
      long open = simulator.get(problem.assumption());
      for (int b = 0; b < counted.length && open != 0; b++) {
        long fresh = (simulator.get(watched[b]) ^ before[b]) & open & ~counted[b];
        counted[b] |= fresh;
        open &= ~fresh;
      }
      simulator.set(inputs[i], ~simulator.get(inputs[i]));
    }
    Map<String, Share> shares = new LinkedHashMap<>();
    for (int b = 0; b < counted.length; b++) {
      Bit bit = bits.get(b);
      shares.merge(
          bit.name,
          new Share(
              bit.name, (double) stride * Long.bitCount(counted[b]) / Lanes.COUNT, bit.isData),
          (one, other) -> new Share(one.name, one.bits + other.bits, one.isData));
    }
    return shares.values().stream()
        .filter(share -> share.bits > 0)
        .sorted(Comparator.comparingDouble(share -> -share.bits))
        .toList();
  }

  /**
   * Settles each lane on one cycle of a drawn trace. The cycles are spread evenly over its length.
   */
  private void load(Simulator simulator, int[] leaves, Compiled compiled) {
    long[] values = new long[leaves.length];
    try (Stimuli stimuli =
        new Stimuli(
            compiled,
            new Draws(0, 0, TRACES, 1, Recovery.Method.AUTO),
            new Recorder.Probes(leaves, false),
            budget)) {
      for (int t = 0; t < TRACES; t++) {
        BitRows rows = stimuli.next().waveform().before().values();
        for (int lane = t; lane < Lanes.COUNT; lane += TRACES) {
          int row = (int) ((long) lane * task.cycles() / Lanes.COUNT);
          for (int i = 0; i < leaves.length; i++) {
            values[i] |= rows.get(row, i) ? 1L << lane : 0;
          }
        }
      }
    }
    IntStream.range(0, leaves.length).forEach(i -> simulator.set(leaves[i], values[i]));
    simulator.settle();
  }
}
