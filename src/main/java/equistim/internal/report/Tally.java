package equistim.internal.report;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Problem;
import equistim.internal.numbers.Magnitude;
import equistim.internal.numbers.Rng;
import java.util.HashMap;
import java.util.Map;

/** What one kind of stimulus reached, summed over its runs. */
final class Tally {
  static final int TIME_BINS = 64;
  static final int VALUE_BITS = 4;
  static final int MOST_LISTED = 64;
  private static final int CURVE_POINTS = 120;

  /** How often a trace came up, one instance of it, and its weight. */
  static final class Seen {
    final BitRows rows;
    final Magnitude weight;
    int times;

    Seen(BitRows rows, Magnitude weight) {
      this.rows = rows;
      this.weight = weight;
    }
  }

  int runs;
  int survivors;
  int legal;
  final int[] reached;

  /** Distinct states and transitions, sampled at equal numbers of cycles. */
  final IntArrayList stateCurve = IntArrayList.from(0);

  final IntArrayList transitionCurve = IntArrayList.from(0);
  final LongHashSet states = new LongHashSet();
  final LongHashSet transitions = new LongHashSet();

  /** By mapped register, bin of time and bin of value. */
  final int[][][] heat;

  /** The legal traces by their hash, until there are too many to list. */
  final Map<Long, Seen> traces = new HashMap<>();

  private final Columns columns;
  private final Problem problem;
  private final long cyclesPerPoint;
  private long cycles;

  Tally(Columns columns, Problem problem, long plannedRuns) {
    this.columns = columns;
    this.problem = problem;
    reached = new int[columns.goals.size()];
    heat =
        new int[columns.mapped.size()][Math.min(TIME_BINS, problem.cycles() + 1)][1 << VALUE_BITS];
    cyclesPerPoint = Math.max(1, plannedRuns * (problem.cycles() + 1) / CURVE_POINTS);
  }

  void add(BitRows rows) {
    runs++;
    boolean alive = true;
    long previous = 0;
    long whole = 0;
    Magnitude weight = Magnitude.ONE;
    for (int row = 0; row < rows.rows(); row++) {
      alive &= rows.get(row, columns.assumption);
      if (alive) {
        long state = hash(rows, row, columns.designBits);
        states.add(state);
        if (row > 0) {
          transitions.add(Rng.mix(previous + 1) + state);
          weight = weight.times(weight(rows, row));
        }
        previous = state;
        whole = Rng.mix(whole + hash(rows, row, columns.traceBits) + 1);
        warm(rows, row);
      }
      if (++cycles % cyclesPerPoint == 0) {
        stateCurve.add(states.size());
        transitionCurve.add(transitions.size());
      }
    }
    survivors += alive ? 1 : 0;
    boolean all = alive;
    for (int g = 0; g < reached.length; g++) {
      boolean met = alive && rows.get(rows.rows() - 1, columns.firstGoal + g);
      reached[g] += met ? 1 : 0;
      all &= met;
    }
    legal += all ? 1 : 0;
    if (all && traces.size() <= MOST_LISTED) {
      Magnitude total = weight;
      traces.computeIfAbsent(whole, key -> new Seen(rows, total)).times++;
    }
  }

  private Magnitude weight(BitRows rows, int row) {
    Magnitude product = Magnitude.ONE;
    for (int w = 0; w < problem.weights().size(); w++) {
      product =
          rows.get(row, columns.firstWeight + w)
              ? product.times(Magnitude.of(problem.weights().get(w).factor(), 0))
              : product;
    }
    return product;
  }

  /** A wide register is binned by its top bits. */
  private void warm(BitRows rows, int row) {
    for (int m = 0; m < heat.length; m++) {
      Layout.Column column = columns.mapped.get(m);
      int bits = Math.min(VALUE_BITS, column.width());
      heat[m][(int) ((long) row * heat[m].length / rows.rows())][
          (int) rows.bits(row, column.offset() + column.width() - bits, bits)]++;
    }
  }

  private long hash(BitRows rows, int row, int bits) {
    long hash = 0;
    for (int bit = 0; bit < bits; bit += Long.SIZE) {
      hash =
          Rng.mix(hash + rows.bits(row, columns.state + bit, Math.min(Long.SIZE, bits - bit)) + 1);
    }
    return hash;
  }
}
