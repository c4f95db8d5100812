package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;

/**
 * Random inputs with a habit for each field in each lane: fair, mostly 0, mostly 1, small, or held
 * for a while. Fair bits never give a divider a small value, or a line a steady level. One instance
 * serves one thread.
 */
final class Habits {
  // A habit is a mask of lanes for each of these traits.
  private static final int SPARSE = 0;
  private static final int INVERTED = 1;
  private static final int OFTEN_BLANK = 2;
  private static final int NEARLY_BLANK = 3;
  private static final int HELD = 4;
  private static final int HELD_LONG = 5;
  private static final int HELD_LONGEST = 6;
  private static final int SMALL = 7;
  private static final int TRAITS = 8;

  private static final int GUESSES = 4;

  private final Scope scope;
  private final long[][] traits;

  /** Up to 64 vectors that were hard to find, one in each lane, and the lanes that replay them. */
  private final long[] notable;

  private int noted;
  private long replaying;
  private long plain;

  /** The lanes that often give inputs a value with which the design compares them. */
  private long guessing;

  Habits(Scope scope) {
    this.scope = scope;
    traits = new long[scope.fieldCount()][TRAITS];
    notable = new long[scope.fields.length];
  }

  /** Gives each lane new habits; the {@code fair} lanes get none. */
  void choose(long fair, Rng random) {
    plain = fair;
    guessing = scope.constants.isEmpty() ? 0 : random.nextLong() & ~fair;
    replaying = noted == 0 ? 0 : random.nextSparse(2) & ~fair;
    // In some lanes most fields have a habit, and in some few.
    long strong = random.nextLong();
    for (int f = 0; f < traits.length; f++) {
      long[] own = traits[f];
      long odd = (random.nextSparse(2) | (strong & ~random.nextSparse(2))) & ~fair;
      own[SPARSE] = random.nextLong() & odd;
      own[INVERTED] = random.nextLong() & ~random.nextSparse(2) & odd;
      own[OFTEN_BLANK] = random.nextLong() & odd;
      own[NEARLY_BLANK] = random.nextLong() & own[OFTEN_BLANK];
      own[HELD] = random.nextLong() & ~random.nextSparse(2) & odd;
      own[HELD_LONG] = ~random.nextSparse(2) & own[HELD];
      own[HELD_LONGEST] = random.nextLong() & own[HELD_LONG];
      own[SMALL] = random.nextSparse(2) & odd;
      if (scope.continuing.get(f)) {
        long alike = ~random.nextSparse(2);
        for (int t = 0; t < TRAITS; t++) {
          own[t] ^= (own[t] ^ traits[f - 1][t]) & alike;
        }
      }
    }
  }

  /** The lanes that have no habit. */
  long plain() {
    return plain;
  }

  /** Remembers the row at {@code at} as one to try again. */
  void note(long[] rows, int at) {
    long[] lanes = new long[notable.length];
    Rows.broadcast(rows, at, lanes);
    // The first vectors fill all lanes, and later ones take a random share.
    long share =
        noted == 0
            ? -1
            : new Rng(noted, 0, 0)
                .nextSparse(Math.min(4, 32 - Integer.numberOfLeadingZeros(noted)));
    for (int i = 0; i < notable.length; i++) {
      notable[i] ^= (notable[i] ^ lanes[i]) & share;
    }
    noted++;
  }

  /** Replaces the last cycle's inputs with the next wishes. */
  void next(long[] inputs, Rng random) {
    long replayed = replaying == 0 ? 0 : replaying & ~random.nextSparse(2);
    int turn = replaying == 0 ? 0 : random.nextInt(Lanes.COUNT);
    long keep = 0;
    long blank = 0;
    int place = 0;
    for (int i = 0; i < inputs.length; i++) {
      int field = scope.fields[i];
      long[] own = traits[field];
      if (i == 0 || field != scope.fields[i - 1]) {
        place = 0;
        if (!scope.continuing.get(field) || (field & 3) == 0) {
          long quarter = random.nextSparse(2);
          long sixteenth = quarter & random.nextSparse(2);
          long rare = sixteenth & random.nextSparse(2);
          keep =
              (own[HELD] & ~quarter) | (own[HELD_LONG] & ~sixteenth) | (own[HELD_LONGEST] & ~rare);
          quarter = random.nextSparse(2);
          blank =
              (own[OFTEN_BLANK] & ~quarter)
                  | (own[NEARLY_BLANK] & ~(quarter & random.nextSparse(3)));
        }
      }
      long coin = random.nextLong();
      long thinned = Long.rotateLeft(coin, 21) & Long.rotateLeft(coin, 43);
      boolean high = place++ >= 2 || scope.continuing.get(field);
      long fresh = coin & (thinned | ~own[SPARSE]) & ~(blank & ~plain) & ~(high ? own[SMALL] : 0);
      fresh ^= own[INVERTED];
      fresh ^= (fresh ^ inputs[i]) & keep & ~plain;
      inputs[i] = fresh ^ ((fresh ^ Long.rotateLeft(notable[i], turn)) & replayed);
    }
    for (int guess = 0; guess < GUESSES && guessing != 0; guess++) {
      long lanes = guessing & random.nextSparse(3);
      for (int bit : scope.constants.get(random.nextInt(scope.constants.size())).bits()) {
        inputs[bit >>> 1] = (bit & 1) == 0 ? inputs[bit >>> 1] | lanes : inputs[bit >>> 1] & ~lanes;
      }
    }
  }
}
