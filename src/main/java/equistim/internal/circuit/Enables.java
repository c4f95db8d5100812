package equistim.internal.circuit;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When a register is sure to keep its value: while the {@code literals} are 0 and the {@code
 * selects} are not x.
 *
 * @param readers how many gates read the literals. The fewer, the smaller a part of an array they
 *     enable
 */
record Enables(List<Integer> literals, List<Integer> selects, long readers) {
  private static final Enables NONE = new Enables(List.of(), List.of(), 0);

  /** Finds the enables in the gates before a register. */
  static final class Finder {
    /** Enough for a few ports and a reset. */
    private static final int MOST_DEPTH = 10;

    /** A gate with more readers is data that many words share, and passes on none of them. */
    private static final int MOST_READERS = 16;

    private final Aig aig;
    private final int[] readers;

    Finder(Aig aig) {
      this.aig = aig;
      readers = aig.readers();
    }

    /** Null if its next value does not pass the register through. */
    @Nullable Enables of(Register register) {
      return of(register.next(), register.literal(), MOST_DEPTH);
    }

    private @Nullable Enables of(int literal, int register, int depth) {
      int node = Aig.node(literal);
      if (literal == register) {
        return NONE;
      }
      if (depth == 0 || !aig.isGate(node) || readers[node] > MOST_READERS) {
        return null;
      }
      Mux mux = Mux.of(aig, literal);
      if (mux == null) {
        // While one operand is 1, a gate passes the other.
        int inverted = literal & 1;
        return finer(
            unless(Aig.not(aig.left(node)), of(aig.right(node) ^ inverted, register, depth - 1)),
            unless(Aig.not(aig.right(node)), of(aig.left(node) ^ inverted, register, depth - 1)));
      }
      Enables high = of(mux.then(), register, depth - 1);
      Enables low = of(mux.otherwise(), register, depth - 1);
      return finer(
          finer(unless(mux.select(), low), unless(Aig.not(mux.select()), high)),
          high == null || low == null
              ? null
              : high.and(low).and(new Enables(List.of(), List.of(mux.select()), 0)));
    }

    private @Nullable Enables unless(int enable, @Nullable Enables others) {
      return others == null
          ? null
          : others.and(new Enables(List.of(enable), List.of(), readers[Aig.node(enable)]));
    }

    private static @Nullable Enables finer(@Nullable Enables a, @Nullable Enables b) {
      return a == null || (b != null && b.readers < a.readers) ? b : a;
    }
  }

  private Enables and(Enables other) {
    return new Enables(
        joined(literals, other.literals), joined(selects, other.selects), readers + other.readers);
  }

  private static List<Integer> joined(List<Integer> a, List<Integer> b) {
    return a.isEmpty()
        ? b
        : b.isEmpty() ? a : Stream.concat(a.stream(), b.stream()).distinct().toList();
  }
}
