package equistim.bench;

import equistim.error.NoTraceException;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.LegalInputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Constrained-random runs. Fair ones have uniform legal inputs in each cycle. In a biased one, each
 * port has knobs of its own, and inputs that break an assumption are mended. It shares no bias with
 * the search, so that a change there does not move the baseline.
 */
final class Baseline {
  /** A port wider than this is often a struct, so each such part has its own knobs. */
  private static final int FIELD_BITS = 32;

  private static final int SMALL_BITS = 2;
  private static final int MOST_EMPTY_BATCHES = 100;

  /**
   * The lanes in which a field's bits are 1 an eighth of the time, it is mostly 0, it is below 4,
   * it is inverted after all that, and it keeps its value for 4, 16 or 64 cycles on average.
   */
  private record Knobs(
      long sparse, long blank, long small, long inverted, long held, long longer, long longest) {
    static Knobs choose(long strong, Rng random) {
      long odd = random.nextSparse(2) | (strong & random.nextLong());
      long held = odd & random.nextLong();
      long longer = held & ~random.nextSparse(2);
      return new Knobs(
          odd & random.nextLong(),
          odd & random.nextLong(),
          odd & random.nextSparse(2),
          odd & random.nextLong(),
          held,
          longer,
          longer & random.nextLong());
    }
  }

  private final Problem problem;
  private final boolean biased;
  private final Rng random;
  private final Rng[] streams;
  private final Simulator simulator;
  private final LegalInputs.Drawer legal;
  private final Lanes lanes = new Lanes();

  /** The numbers of the inputs of each field. */
  private final List<int[]> fields = new ArrayList<>();

  Baseline(Task task, boolean biased, long seed) {
    this.biased = biased;
    problem = task.problem();
    random = new Rng(seed, 0, 1);
    streams = Rng.streams(seed, 0, Lanes.COUNT, 2);
    simulator = new Simulator(problem.aig(), problem.registers(), problem.conditions());
    legal = LegalInputs.of(problem).new Drawer(Budget.unlimited());
    List<Integer> inputs = IntStream.of(problem.inputs()).boxed().toList();
    for (Word port : task.circuit().signals().inputs()) {
      int[] bits = IntStream.of(port.bits()).map(inputs::indexOf).filter(i -> i >= 0).toArray();
      for (int from = 0; from < bits.length; from += FIELD_BITS) {
        fields.add(Arrays.copyOfRange(bits, from, Math.min(bits.length, from + FIELD_BITS)));
      }
    }
  }

  /** A run that comes to a state with no legal input is replaced, at no cost to the baseline. */
  List<Run> runs(int count) {
    List<Run> runs = new ArrayList<>();
    for (int empty = 0; runs.size() < count; ) {
      empty = runs.addAll(batch()) ? 0 : empty + 1;
      if (empty == MOST_EMPTY_BATCHES) {
        throw new NoTraceException("no random run keeps the assumptions to the end");
      }
    }
    return runs.subList(0, count);
  }

  private List<Run> batch() {
    BitSet[] starts = restart();
    long strong = random.nextLong();
    List<Knobs> knobs = fields.stream().map(field -> Knobs.choose(strong, random)).toList();
    long[] inputs = new long[problem.inputs().length];
    BitRows[] tables = BitRows.tables(Lanes.COUNT, problem.cycles() + 1, inputs.length);
    long alive = -1;
    for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
      long[] last = inputs.clone();
      Arrays.setAll(inputs, i -> random.nextLong());
      for (int f = 0; biased && f < fields.size(); f++) {
        bias(fields.get(f), knobs.get(f), inputs, last, cycle == 0);
      }
      alive =
          biased
              ? legal.mend(simulator::get, inputs, alive)
              : legal.draw(simulator::get, streams, inputs, alive);
      for (int i = 0; i < inputs.length; i++) {
        simulator.set(problem.inputs()[i], inputs[i]);
      }
      simulator.settle();
      alive &= cycle == 0 ? simulator.get(problem.initial()) : -1;
      alive &= cycle == problem.cycles() ? simulator.get(problem.target()) : -1;
      lanes.scatter(inputs, tables, cycle);
      simulator.tick();
    }
    return BitSet.valueOf(new long[] {alive}).stream()
        .mapToObj(lane -> new Run(starts[lane], tables[lane]))
        .toList();
  }

  private BitSet[] restart() {
    BitSet[] starts = new BitSet[Lanes.COUNT];
    Arrays.setAll(starts, lane -> new BitSet());
    simulator.restart(problem.registers());
    for (int r = 0; r < problem.registers().size(); r++) {
      if (problem.registers().get(r).start() == Start.FREE) {
        long ones = random.nextLong();
        simulator.set(problem.registers().get(r).literal(), ones);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
          starts[lane].set(r, (ones >>> lane & 1) != 0);
        }
      }
    }
    return starts;
  }

  private void bias(int[] field, Knobs knobs, long[] inputs, long[] last, boolean first) {
    long blank = knobs.blank & ~random.nextSparse(2);
    long changed =
        (~knobs.held | random.nextSparse(2))
            & (~knobs.longer | random.nextSparse(2))
            & (~knobs.longest | random.nextSparse(2));
    long kept = first ? 0 : ~changed;
    for (int place = 0; place < field.length; place++) {
      int i = field[place];
      long zero = blank | (place < SMALL_BITS ? 0 : knobs.small);
      long fresh = (inputs[i] & (~knobs.sparse | random.nextSparse(2)) & ~zero) ^ knobs.inverted;
      inputs[i] = (fresh & ~kept) | (last[i] & kept);
    }
  }
}
