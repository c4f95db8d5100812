package equistim.internal.bits;

import java.math.BigInteger;
import java.util.stream.Stream;

/** A table of bits, one row a cycle. Each row starts on a word boundary of {@link #words}. */
public final class BitRows {
  private final int rows;
  private final int width;
  private final int stride;
  private final long[] words;

  public BitRows(int rows, int width) {
    this.rows = rows;
    this.width = width;
    stride = wordsFor(width);
    if ((long) rows * stride > Integer.MAX_VALUE - 8) {
      throw new OutOfMemoryError(rows + " rows of " + width + " bits");
    }
    words = new long[rows * stride];
  }

  public static BitRows[] tables(int count, int rows, int width) {
    return Stream.generate(() -> new BitRows(rows, width)).limit(count).toArray(BitRows[]::new);
  }

  public static int wordsFor(int bits) {
    return (bits + 63) >>> 6;
  }

  public BitRows firstRows(int count) {
    BitRows head = new BitRows(count, width);
    System.arraycopy(words, 0, head.words, 0, head.words.length);
    return head;
  }

  public int rows() {
    return rows;
  }

  public int width() {
    return width;
  }

  /** Words in a row. */
  public int stride() {
    return stride;
  }

  /** The storage itself, for hot loops. Bits beyond the width of a row mean nothing. */
  public long[] words() {
    return words;
  }

  public boolean get(int row, int column) {
    return (words[row * stride + (column >>> 6)] >>> column & 1) != 0;
  }

  public void set(int row, int column, boolean value) {
    int at = row * stride + (column >>> 6);
    words[at] = (words[at] & ~(1L << column)) | (value ? 1L << column : 0);
  }

  /** From 1 to 64 bits of a row, {@code column} lowest. */
  public long bits(int row, int column, int count) {
    int at = row * stride + (column >>> 6);
    int shift = column & 63;
    long value = words[at] >>> shift;
    if (shift + count > 64) {
      value |= words[at + 1] << (64 - shift);
    }
    return value & -1L >>> (64 - count);
  }

  /** Any number of bits of a row as an unsigned number, {@code column} lowest. */
  public BigInteger value(int row, int column, int count) {
    byte[] bytes = new byte[(count + 7) / 8];
    for (int i = 0; i < bytes.length; i++) {
      bytes[bytes.length - 1 - i] = (byte) bits(row, column + 8 * i, Math.min(8, count - 8 * i));
    }
    return new BigInteger(1, bytes);
  }
}
