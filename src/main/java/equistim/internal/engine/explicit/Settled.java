package equistim.internal.engine.explicit;

import equistim.internal.limits.Budget;
import equistim.internal.numbers.Magnitude;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layers of a long trace, of which only the last are computed. Going backwards, most chains
 * soon reach a layer that is a multiple of the one a period later. The recurrence is linear, so all
 * earlier layers are then multiples of those of that period. A draw needs only their proportions.
 *
 * <p>The classes' ratios may differ by {@link #TOLERANCE}. The recurrence has no negative terms, so
 * every earlier period grows within the same bounds: the count, and each trace's probability, are
 * off by at most that share for each period that is skipped.
 *
 * @param total the weight of all traces
 * @param layers for each cycle, its layer or a multiple of it
 */
public record Settled(Magnitude total, List<Layer> layers) {
  /** The last four bits of a double, which the rounding of a sum leaves unsteady. */
  static final double TOLERANCE = 0x1p-48;

  public static final int EXACT_BITS = 53;

  /**
   * Steps back from the layer of the last cycle, and returns null unless the layers settle within
   * {@code most} steps, and the total is 0 or too large to be exact anyway.
   */
  static @Nullable Settled find(Chain chain, Layer last, int cycles, long most, Budget budget) {
    Layer layer = last;
    Layer marked = last;
    int mark = 0;
    for (int steps = 1; steps < Math.min(cycles, most); steps++) {
      budget.check();
      layer = before(chain, layer, true);
      Magnitude growth = ratio(layer, marked);
      if (growth != null) {
        // Computed twice, so that a chain that never settles costs no memory.
        List<Layer> computed =
            Stream.iterate(last, later -> before(chain, later, true)).limit(steps).toList();
        Settled settled = extend(chain, computed, mark, growth, cycles);
        // A count that a double can hold is reported to its last digit.
        return settled.total.isZero() || settled.total.exponent() > EXACT_BITS ? settled : null;
      }
      // As in Brent's search for a cycle, the mark waits ever longer, and so meets any period.
      if (steps - mark > mark / 4) {
        marked = layer;
        mark = steps;
      }
    }
    return null;
  }

  /** From {@code mark} on, {@code computed} is one period, in which the layers grow so much. */
  private static Settled extend(
      Chain chain, List<Layer> computed, int mark, Magnitude growth, int cycles) {
    Repeating layers = new Repeating(chain, computed, mark, cycles);
    Magnitude total = before(chain, layers.get(0), false).get(chain.classes() - 1);
    int periods = (cycles - 1 - mark) / (computed.size() - mark);
    return new Settled(total.times(growth.raisedTo(periods)), layers);
  }

  private static Layer before(Chain chain, Layer later, boolean weighted) {
    Layer earlier = new Layer(chain.classes());
    chain.stepBack(later, earlier, weighted);
    return earlier;
  }

  private static @Nullable Magnitude ratio(Layer earlier, Layer later) {
    return ratio(later.values().length, earlier::get, later::get);
  }

  /** The factor by which one row of numbers is a multiple of another, or null if it is none. */
  public static @Nullable Magnitude ratio(
      int count, IntFunction<Magnitude> earlier, IntFunction<Magnitude> later) {
    Magnitude ratio = null;
    double least = 1;
    double most = 1;
    for (int c = 0; c < count; c++) {
      Magnitude above = earlier.apply(c);
      Magnitude below = later.apply(c);
      if (above.isZero() != below.isZero()) {
        return null;
      }
      if (!below.isZero()) {
        Magnitude own =
            Magnitude.of(above.mantissa() / below.mantissa(), above.exponent() - below.exponent());
        ratio = ratio == null ? own : ratio;
        least = Math.min(least, own.over(ratio));
        most = Math.max(most, own.over(ratio));
        if (most - least > TOLERANCE) {
          return null;
        }
      }
    }
    return ratio == null ? Magnitude.ONE : ratio;
  }

  /** The layers by cycle. That of cycle 0 stands apart, because no weight applies to it. */
  private static final class Repeating extends AbstractList<Layer> implements Serializable {
    private final Layer[] backwards;
    private final int mark;
    private final int cycles;
    private final Layer first;

    Repeating(Chain chain, List<Layer> computed, int mark, int cycles) {
      backwards = computed.toArray(Layer[]::new);
      this.mark = mark;
      this.cycles = cycles;
      first = before(chain, get(1), false);
    }

    @Override
    public Layer get(int cycle) {
      int steps = cycles - cycle;
      return cycle == 0
          ? first
          : backwards[steps < mark ? steps : mark + (steps - mark) % (backwards.length - mark)];
    }

    @Override
    public int size() {
      return cycles + 1;
    }
  }
}
