package equistim.internal.engine.search;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import java.util.Arrays;

/** The inputs that 64 lanes have had, step by step. One instance serves one thread. */
final class Tape {
  private final int stride;
  private final Rows transposer = new Rows();
  private long[][] steps = new long[0][];

  Tape(int inputs) {
    stride = BitRows.wordsFor(inputs);
  }

  /** Records the steps in order; step 0 begins anew. */
  void record(int step, long[] inputs) {
    if (step == steps.length) {
      steps = Arrays.copyOf(steps, step + 1 + step / 2);
      for (int fresh = step; fresh < steps.length; fresh++) {
        steps[fresh] = new long[Lanes.COUNT * stride];
      }
    }
    transposer.byLane(inputs, steps[step], 0);
  }

  /** Copies a lane's inputs of one step to a row of an array. */
  void copy(int step, int lane, long[] rows, int row) {
    Rows.copy(steps[step], lane, rows, row, stride);
  }

  /** The first rows of a lane. */
  long[] lane(int lane, int length) {
    long[] rows = new long[length * stride];
    for (int step = 0; step < length; step++) {
      copy(step, lane, rows, step);
    }
    return rows;
  }
}
