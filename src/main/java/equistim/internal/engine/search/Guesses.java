package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Claims about a design's state that may hold for ever. Nearly all are false, and soon dropped. */
final class Guesses {
  private static final int NARROW_BITS = 5;
  private static final int ONE_HOT_BITS = 32;
  private static final int MOST_RELATED = 120;
  private static final int MOST_FIXED = 20_000;

  private Guesses() {}

  /**
   * That a bit is constant, that a narrow word never has a value, that a wider one has at most one
   * bit set, and that two flags or observed values never come together.
   */
  static int[] of(Scope scope, AigBuilder aig) {
    int[] registers = scope.problem.registerLiterals();
    BitVectors vectors = new BitVectors(aig);
    IntArrayList claims = new IntArrayList();
    IntArrayList observed = new IntArrayList();
    IntArrayList flags = new IntArrayList();
    for (int w = 0; w < scope.ownWords; w++) {
      int[] bits = Arrays.copyOfRange(registers, scope.words[w], scope.words[w + 1]);
      boolean shown = Rows.bits(scope.shown, 0, scope.words[w], 1) != 0;
      for (int i = 0; i < bits.length && claims.size() < MOST_FIXED; i++) {
        claims.add(bits[i], Aig.not(bits[i]));
      }
      if (bits.length == 1) {
        (shown ? observed : flags).add(bits[0], Aig.not(bits[0]));
      } else if (bits.length <= NARROW_BITS) {
        int[] values =
            IntStream.range(0, 1 << bits.length)
                .map(value -> vectors.is(bits, false, value))
                .toArray();
        claims.add(BitVectors.not(values));
        observed.add(shown && bits.length < NARROW_BITS ? values : new int[0]);
      }
      if (bits.length > 2 && bits.length <= ONE_HOT_BITS) {
        claims.add(vectors.atMostOne(bits), aig.any(bits));
      }
    }
    observed.addAll(flags);
    for (int a = 0; a < Math.min(MOST_RELATED, observed.size()); a++) {
      for (int b = 0; b < a; b++) {
        claims.add(Aig.not(aig.and(observed.get(a), observed.get(b))));
      }
    }
    return Arrays.stream(claims.toArray()).filter(claim -> claim != Aig.TRUE).distinct().toArray();
  }
}
