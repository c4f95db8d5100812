package equistim.internal.engine.explicit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.BitVectors;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.List;

/**
 * Draws traces as walks on the state graph. Where all the layers would take too much memory, only
 * every {@code interval}-th is kept, and a batch of walks computes those between again as it
 * passes. That repeats the very same arithmetic, so the traces are those that all layers would
 * give.
 *
 * @param chain with one more class at the end, whose successors are the initial states
 * @param successors the rows of states, each sorted by class, with the initial states as the last
 * @param rowStarts by state, where its row starts; then the same for the initial states
 * @param kept the layer of each multiple of the interval, and last that of the last cycle
 */
record Walks(
    Chain chain,
    long[] states,
    int[] classOf,
    int[] successors,
    int[] rowStarts,
    int cycles,
    int interval,
    List<Layer> kept)
    implements Sampler {
  @Override
  public boolean prefersLargeBatches() {
    return interval > 1;
  }

  @Override
  public Drawer newDrawer(Budget budget) {
    Layer[] between = new Layer[interval];
    Arrays.setAll(between, i -> new Layer(i == 0 ? 0 : chain.classes()));
    return (streams, traces) -> {
      int[] at = BitVectors.filled(classOf.length - 1, traces.length);
      for (int cycle = 0; cycle <= cycles; cycle++) {
        budget.check();
        if (cycle % interval == 1 && cycle < cycles) {
          recompute(cycle - 1, between, budget);
        }
        Layer layer =
            cycle == cycles
                ? kept.get(kept.size() - 1)
                : cycle % interval == 0 ? kept.get(cycle / interval) : between[cycle % interval];
        advance(layer, cycle, at, streams, traces);
      }
    };
  }

  private void advance(Layer layer, int cycle, int[] at, Rng[] streams, BitRows[] traces) {
    int stride = traces[0].stride();
    for (int t = 0; t < traces.length; t++) {
      int state = successors[rowStarts[at[t]] + chain.pick(classOf[at[t]], layer, streams[t])];
      at[t] = state;
      for (int word = 0; word < stride; word++) {
        traces[t].words()[cycle * stride + word] = states[state * stride + word];
      }
    }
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
