package equistim.internal.bits;

import equistim.internal.numbers.Rng;
import java.util.Arrays;

/**
 * Moves bits between two layouts: a {@link BitRows} for each of up to 64 traces, and a word for
 * each signal whose bit i, its lane i, belongs to trace i. One instance serves one thread.
 */
public final class Lanes {
  public static final int COUNT = 64;
  private final long[] block = new long[COUNT];

  /** The mask of the first {@code lanes} lanes. */
  public static long mask(int lanes) {
    return -1L >>> (COUNT - lanes);
  }

  /** Sets {@code signals[to + c]} to column c of that row in all the tables. */
  public void gather(BitRows[] tables, int row, long[] signals, int to) {
    int width = tables[0].width();
    int stride = tables[0].stride();
    for (int word = 0; word < stride; word++) {
      for (int lane = 0; lane < tables.length; lane++) {
        block[lane] = tables[lane].words()[row * stride + word];
      }
      transpose(block);
      System.arraycopy(block, 0, signals, to + COUNT * word, Math.min(COUNT, width - COUNT * word));
    }
  }

  /** Sets column c of that row in all the tables from {@code signals[c]}. */
  public void scatter(long[] signals, BitRows[] tables, int row) {
    int width = tables[0].width();
    int stride = tables[0].stride();
    for (int word = 0; word < stride; word++) {
      int count = Math.min(COUNT, width - COUNT * word);
      System.arraycopy(signals, COUNT * word, block, 0, count);
      Arrays.fill(block, count, COUNT, 0);
      transpose(block);
      for (int lane = 0; lane < tables.length; lane++) {
        tables[lane].words()[row * stride + word] = block[lane];
      }
    }
  }

  /** Fills {@code signals} with fair bits, each lane from its own stream. */
  public void randomise(Rng[] streams, long[] signals) {
    for (int from = 0; from < signals.length; from += COUNT) {
      for (int lane = 0; lane < streams.length; lane++) {
        block[lane] = streams[lane].nextLong();
      }
      transpose(block);
      System.arraycopy(block, 0, signals, from, Math.min(COUNT, signals.length - from));
    }
  }

  /** Transposes 64 by 64 bits in place, by swapping ever smaller off-diagonal squares. */
  public static void transpose(long[] square) {
    for (int i = 0; i < 16; i++) {
      swapFour(square, i, 16, 0x00000000ffffffffL, 0x0000ffff0000ffffL);
    }
    for (int base = 0; base < COUNT; base += 16) {
      for (int i = 0; i < 4; i++) {
        swapFour(square, base + i, 4, 0x00ff00ff00ff00ffL, 0x0f0f0f0f0f0f0f0fL);
      }
    }
    for (int base = 0; base < COUNT; base += 4) {
      swapFour(square, base, 1, 0x3333333333333333L, 0x5555555555555555L);
    }
  }

  /**
   * Swaps the squares of two sizes, {@code 2 * size} and {@code size}, among four words that stay
   * in the processor's registers meanwhile. A mask selects the low half of each pair of squares.
   */
  private static void swapFour(long[] square, int at, int size, long wide, long narrow) {
    long a = square[at];
    long b = square[at + size];
    long c = square[at + 2 * size];
    long d = square[at + 3 * size];
    long ac = (a >>> (2 * size) ^ c) & wide;
    long bd = (b >>> (2 * size) ^ d) & wide;
    a ^= ac << (2 * size);
    b ^= bd << (2 * size);
    c ^= ac;
    d ^= bd;
    long ab = (a >>> size ^ b) & narrow;
    long cd = (c >>> size ^ d) & narrow;
    square[at] = a ^ ab << size;
    square[at + size] = b ^ ab;
    square[at + 2 * size] = c ^ cd << size;
    square[at + 3 * size] = d ^ cd;
  }
}
