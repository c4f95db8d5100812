package equistim.internal.numbers;

import java.util.stream.IntStream;

/**
 * The random stream of one purpose in one trace: xoshiro256++, keyed by seed, trace and purpose. It
 * is spelled out here because a seed must give the same traces on every JDK.
 */
public final class Rng {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;
  private long a;
  private long b;
  private long c;
  private long d;

  public Rng(long seed, long trace, int purpose) {
    // Each step is a bijection given the words before it, so no two keys share a state.
    long first = mix(seed + GOLDEN);
    long second = mix(first + trace * GOLDEN);
    long third = mix(second + (purpose + 1L) * GOLDEN);
    d = mix(third + GOLDEN);
    a = mix(first ^ d);
    b = mix(second + d);
    c = third;
  }

  /** The streams of one purpose for so many traces, from number {@code first} on. */
  public static Rng[] streams(long seed, long first, int count, int purpose) {
    return IntStream.range(0, count)
        .mapToObj(t -> new Rng(seed, first + t, purpose))
        .toArray(Rng[]::new);
  }

  public long nextLong() {
    long result = Long.rotateLeft(a + d, 23) + a;
    long shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = Long.rotateLeft(d, 45);
    return result;
  }

  /** Bits that are each 1 with probability 2^-halvings. */
  public long nextSparse(int halvings) {
    long bits = -1;
    for (int i = 0; i < halvings; i++) {
      bits &= nextLong();
    }
    return bits;
  }

  /** Uniform in [0, 1), with 53 random bits. */
  public double nextDouble() {
    return (nextLong() >>> 11) * 0x1p-53;
  }

  /** Exactly uniform from 0 up to a positive bound. */
  public int nextInt(int bound) {
    long limit = (1L << 32) - (1L << 32) % bound;
    long bits = 0;
    if (bound > 1) {
      do {
        bits = nextLong() >>> 32;
      } while (bits >= limit);
    }
    return (int) (bits % bound);
  }

  /** A bijection on 64 bits in which every output bit depends on every input bit. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
