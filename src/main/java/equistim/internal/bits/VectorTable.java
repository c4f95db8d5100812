package equistim.internal.bits;

import java.util.Arrays;

/** Numbers bit vectors of one length, in the order in which they are first seen. */
public final class VectorTable {
  private static final int EMPTY = -1;

  public final int stride;
  private long[] words;
  private int[] slots = new int[64];
  private int size;

  public VectorTable(int bits) {
    stride = BitRows.wordsFor(bits);
    words = new long[32 * stride];
    Arrays.fill(slots, EMPTY);
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
    Arrays.fill(slots, EMPTY);
  }

  /** The vectors, one after the other; valid until the next one is added. */
  public long[] words() {
    return words;
  }

  /** The number of the vector that starts at {@code from}. */
  public int intern(long[] source, int from) {
    int slot = probe(source, from);
    if (slots[slot] != EMPTY) {
      return slots[slot];
    }
    System.arraycopy(source, from, words, size * stride, stride);
    slots[slot] = size;
    if (++size * 2 == slots.length) {
      grow();
    }
    return size - 1;
  }

  private int probe(long[] source, int from) {
    long hash = 0;
    for (int w = 0; w < stride; w++) {
      hash = (hash ^ source[from + w]) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    int slot = (int) ((hash * 0xbf58476d1ce4e5b9L) >>> 33) & (slots.length - 1);
    while (slots[slot] != EMPTY && !matches(slots[slot], source, from)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean matches(int number, long[] source, int from) {
    for (int w = 0; w < stride; w++) {
      if (words[number * stride + w] != source[from + w]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    if (slots.length >= 1 << 30 || 2L * words.length >= Integer.MAX_VALUE) {
      throw new OutOfMemoryError(size + " vectors");
    }
    words = Arrays.copyOf(words, 2 * words.length);
    slots = new int[2 * slots.length];
    Arrays.fill(slots, EMPTY);
    for (int number = 0; number < size; number++) {
      slots[probe(words, number * stride)] = number;
    }
  }
}
