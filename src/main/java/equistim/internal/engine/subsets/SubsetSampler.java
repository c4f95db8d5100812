package equistim.internal.engine.subsets;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.StateSets;
import equistim.internal.emit.Run;
import equistim.internal.engine.RunSampler;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.Recovery;
import equistim.internal.recover.SetRecovery;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws a path, and has a run recovered that stays within its sets. Registers and observed literals
 * have their numbers in the whole problem.
 *
 * @param eras the nodes of each cycle
 * @param values the values of the observed registers, by number
 * @param sets those of a backward construction; null if each batch must find its own in the slice
 * @param labels the values of the observed wires, by number
 */
record SubsetSampler(
    Paths paths,
    List<Era> eras,
    int[] registers,
    long[][] values,
    int[] wires,
    long[][] labels,
    @Nullable StateSets sets,
    Slice slice)
    implements RunSampler {
  private static final int PATH = 1;
  private static final int INPUTS = 0;

  /** For each node, the number of its observed value, and its set if those are kept. */
  record Era(int[] values, int[] sets) implements Serializable {}

  @Override
  public Drawer newDrawer(Problem problem, Budget budget) {
    return newDrawer(problem, Recovery.Method.AUTO, budget);
  }

  @Override
  public Drawer newDrawer(Problem problem, Recovery.Method method, Budget budget) {
    SetRecovery recovery =
        new SetRecovery(
            problem,
            registers,
            Arrays.stream(wires).map(i -> problem.shown()[i]).toArray(),
            method,
            budget);
    int rows = eras.size();
    return (seed, first, count) -> {
      SetRecovery.Traces traces =
          new SetRecovery.Traces(
              BitRows.tables(count, rows, registers.length),
              BitRows.tables(count, rows, wires.length),
              new int[count][rows]);
      paths.draw(
          Rng.streams(seed, first, count, PATH),
          (path, hop, label, node) -> {
            if (hop > 0) {
              fill(traces.wires()[path], hop - 1, labels[label]);
            }
            if (hop < rows) {
              fill(traces.registers()[path], hop, values[eras.get(hop).values[node]]);
              traces.sets()[path][hop] = eras.get(hop).sets[node];
            }
          },
          budget);
      SetRecovery.Runs runs =
          recovery.recover(
              traces,
              sets == null ? Completions.find(slice, traces, budget) : sets,
              Rng.streams(seed, first, count, INPUTS));
      return IntStream.range(0, count)
          .mapToObj(t -> new Run(runs.starts()[t], runs.inputs()[t]))
          .toList();
    };
  }

  private static void fill(BitRows table, int row, long[] words) {
    System.arraycopy(words, 0, table.words(), row * table.stride(), words.length);
  }
}
