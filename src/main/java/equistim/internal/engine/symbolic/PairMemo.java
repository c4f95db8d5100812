package equistim.internal.engine.symbolic;

/** A map from two nodes to a magnitude that is emptied in constant time. */
final class PairMemo {
  private long[] keys = new long[256];
  private long[] stamps = new long[keys.length];
  private double[] mantissas = new double[keys.length];
  private long[] exponents = new long[keys.length];

  /** A slot is in use only if it has this stamp. */
  private long stamp = 1;

  private int size;

  boolean isFull() {
    return size > 1 << 20;
  }

  void clear() {
    stamp++;
    size = 0;
  }

  /** The slot of a pair, or a negative number. */
  int find(int a, int b) {
    int slot = probe(key(a, b));
    return stamps[slot] == stamp ? slot : -1;
  }

  double mantissa(int slot) {
    return mantissas[slot];
  }

  long exponent(int slot) {
    return exponents[slot];
  }

  void put(int a, int b, double mantissa, long exponent) {
    if (++size * 2 > keys.length) {
      grow();
    }
    store(key(a, b), mantissa, exponent);
  }

  private void store(long key, double mantissa, long exponent) {
    int slot = probe(key);
    keys[slot] = key;
    stamps[slot] = stamp;
    mantissas[slot] = mantissa;
    exponents[slot] = exponent;
  }

  private int probe(long key) {
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> 33) & (keys.length - 1);
    while (stamps[slot] == stamp && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldStamps = stamps;
    double[] oldMantissas = mantissas;
    long[] oldExponents = exponents;
    keys = new long[2 * oldKeys.length];
    stamps = new long[keys.length];
    mantissas = new double[keys.length];
    exponents = new long[keys.length];
    for (int slot = 0; slot < oldKeys.length; slot++) {
      if (oldStamps[slot] == stamp) {
        store(oldKeys[slot], oldMantissas[slot], oldExponents[slot]);
      }
    }
  }

  private static long key(int a, int b) {
    return (long) a << 32 | (b & 0xffffffffL);
  }
}
