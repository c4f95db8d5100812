package equistim.internal.engine.explicit;

import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The layer of each cycle of a chain. Where all of them would take too much memory, only every
 * {@code interval}-th is kept, and a reader computes those between again as it passes. That repeats
 * the very same arithmetic, so the traces are those that all layers would give.
 *
 * @param chain with one more class at the end, whose successors are the initial states
 * @param kept the layer of each multiple of the interval, and last that of the last cycle
 * @param total the weight of all traces
 */
public record Futures(Chain chain, int cycles, int interval, List<Layer> kept, Magnitude total)
    implements Serializable {
  private static final int BYTES_PER_CLASS = Double.BYTES + Integer.BYTES;

  /**
   * Every layer is kept only if they fit in so many bytes. If they do not, and computing them takes
   * {@code longPass} of effort, it is tried whether they are {@link Settled} before they fill
   * those.
   */
  public record Room(long bytes, long longPass) {
    /** A pass of less effort takes about a second at most. */
    public static final Room USUAL = new Room(200 << 20, 200_000_000);
  }

  /**
   * Steps back from the layer of the last cycle. Without {@code keeps}, only the total is of use.
   */
  public static Futures of(
      Chain chain, Layer last, int cycles, boolean keeps, Room room, Effort effort, Budget budget) {
    double pass = (double) cycles * (chain.targets().length + chain.classes()) / 5;
    long fitting = room.bytes / ((chain.classes() + 8L) * BYTES_PER_CLASS);
    if (cycles > fitting && pass >= room.longPass) {
      effort.expect(pass * fitting / cycles);
      Settled settled = Settled.find(chain, last, cycles, fitting, budget);
      if (settled != null) {
        return new Futures(chain, cycles, 1, settled.layers(), settled.total());
      }
    }
    effort.expect(pass);
    int interval = cycles <= fitting ? 1 : (int) Math.ceil(Math.sqrt(cycles));
    List<Layer> kept = new ArrayList<>();
    Layer layer = last;
    Layer spare = new Layer(chain.classes());
    for (int cycle = cycles; cycle >= 0; cycle--) {
      budget.check();
      budget.progress().step(cycles - cycle, cycles);
      // The step back from cycle 0 gives the extra class the sum over the initial states.
      chain.stepBack(layer, spare, cycle > 1);
      Layer done = layer;
      layer = spare;
      boolean stays = keeps && (cycle == cycles || cycle % interval == 0);
      spare = stays ? new Layer(chain.classes()) : done;
      if (stays) {
        kept.add(done);
      }
    }
    Collections.reverse(kept);
    return new Futures(chain, cycles, interval, kept, layer.get(chain.classes() - 1));
  }

  /** Gives the layers to one thread, which asks for each cycle in turn, from 0 on. */
  public IntFunction<Layer> reader(Budget budget) {
    Layer[] between = new Layer[interval];
    Arrays.setAll(between, i -> new Layer(i == 0 ? 0 : chain.classes()));
    return cycle -> {
      budget.check();
      if (cycle % interval == 1 && cycle < cycles) {
        recompute(cycle - 1, between, budget);
      }
      return cycle == cycles
          ? kept.get(kept.size() - 1)
          : cycle % interval == 0 ? kept.get(cycle / interval) : between[cycle % interval];
    };
  }

  private void recompute(int base, Layer[] between, Budget budget) {
    Layer later = kept.get(base / interval + 1);
    for (int i = Math.min(interval, cycles - base) - 1; i > 0; i--) {
      budget.check();
      chain.stepBack(later, between[i], true);
      later = between[i];
    }
  }
}
