package equistim.internal.engine.search;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A legal run of a {@link Scope}, or the first part of one.
 *
 * @param start the state of cycle 0
 * @param inputs a row for each cycle
 * @param length the number of rows
 * @param met a cycle by which it has first met its goal, if it has one
 */
record Route(long[] start, long[] inputs, int length, int met) implements Serializable {
  Route(long[] start, long[] inputs, int length) {
    this(start, inputs, length, length - 1);
  }

  /** Its beginning. */
  Route first(int rows) {
    return new Route(start, inputs, rows);
  }

  /** Whether two whole runs are the same. */
  boolean isSame(Route other) {
    return Arrays.equals(start, other.start) && Arrays.equals(inputs, other.inputs);
  }
}
