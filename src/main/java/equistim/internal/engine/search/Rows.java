package equistim.internal.engine.search;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.util.Arrays;

/**
 * Turns a word for each signal into a row for each lane, and back. The 64 rows lie one after the
 * other in an array. One instance serves one thread.
 */
final class Rows {
  private final long[] block = new long[Lanes.COUNT];

  void byLane(long[] signals, long[] rows, int at) {
    int stride = BitRows.wordsFor(signals.length);
    for (int word = 0; word < stride; word++) {
      int count = Math.min(Lanes.COUNT, signals.length - Lanes.COUNT * word);
      System.arraycopy(signals, Lanes.COUNT * word, block, 0, count);
      Arrays.fill(block, count, Lanes.COUNT, 0);
      Lanes.transpose(block);
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        rows[at + lane * stride + word] = block[lane];
      }
    }
  }

  void bySignal(long[] rows, long[] signals) {
    int stride = BitRows.wordsFor(signals.length);
    for (int word = 0; word < stride; word++) {
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        block[lane] = rows[lane * stride + word];
      }
      Lanes.transpose(block);
      int count = Math.min(Lanes.COUNT, signals.length - Lanes.COUNT * word);
      System.arraycopy(block, 0, signals, Lanes.COUNT * word, count);
    }
  }

  /** Gives every lane the row that starts at {@code at}. */
  static void broadcast(long[] rows, int at, long[] signals) {
    for (int i = 0; i < signals.length; i++) {
      signals[i] = -(rows[at + (i >>> 6)] >>> i & 1);
    }
  }

  /** A hash of the bits that a mask selects in the row that starts at {@code at}. */
  static long hash(long[] rows, int at, long[] mask) {
    long hash = 0;
    for (int w = 0; w < mask.length; w++) {
      if (mask[w] != 0) {
        hash = Rng.mix(hash + 1) ^ (rows[at + w] & mask[w]);
      }
    }
    return hash;
  }

  /** From 1 to 64 bits of the row that starts at {@code at}. */
  static long bits(long[] rows, int at, int column, int count) {
    int word = at + (column >>> 6);
    long value = rows[word] >>> column;
    if ((column & 63) + count > Long.SIZE) {
      value |= rows[word + 1] << -column;
    }
    return value & Lanes.mask(count);
  }

  /** Copies one short row, for which a loop is faster than {@code System.arraycopy}. */
  static void copy(long[] from, int fromRow, long[] to, int toRow, int stride) {
    for (int w = 0; w < stride; w++) {
      to[toRow * stride + w] = from[fromRow * stride + w];
    }
  }

  static long[] row(long[] rows, int index, int stride) {
    return Arrays.copyOfRange(rows, index * stride, (index + 1) * stride);
  }

  /** One of the lanes of a mask that is not empty, each as likely as another. */
  static int anyLane(long lanes, Rng random) {
    long rest = lanes;
    for (int skip = random.nextInt(Long.bitCount(lanes)); skip > 0; skip--) {
      rest &= rest - 1;
    }
    return Long.numberOfTrailingZeros(rest);
  }

  /** An index below {@code count} in proportion to its weight, or -1 if all are 0. */
  static int choose(double[] weights, int count, Rng random) {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[i];
    }
    double rest = total * random.nextDouble();
    int chosen = -1;
    for (int i = 0; i < count && (rest >= 0 || chosen < 0); i++) {
      chosen = weights[i] > 0 ? i : chosen;
      rest -= weights[i];
    }
    return chosen;
  }
}
