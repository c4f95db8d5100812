package equistim.internal.engine.explicit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.BitVectors;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.function.IntFunction;

/**
 * Draws traces as walks on the state graph.
 *
 * @param successors the rows of states, each sorted by class, with the initial states as the last
 * @param rowStarts by state, where its row starts; then the same for the initial states
 */
record Walks(Futures futures, long[] states, int[] classOf, int[] successors, int[] rowStarts)
    implements Sampler {
  @Override
  public boolean prefersLargeBatches() {
    return futures.interval() > 1;
  }

  @Override
  public Drawer newDrawer(Budget budget) {
    IntFunction<Layer> layers = futures.reader(budget);
    return (streams, traces) -> {
      int[] at = BitVectors.filled(classOf.length - 1, traces.length);
      for (int cycle = 0; cycle <= futures.cycles(); cycle++) {
        advance(layers.apply(cycle), cycle, at, streams, traces);
      }
    };
  }

  private void advance(Layer layer, int cycle, int[] at, Rng[] streams, BitRows[] traces) {
    Chain chain = futures.chain();
    int stride = traces[0].stride();
    for (int t = 0; t < traces.length; t++) {
      int state = successors[rowStarts[at[t]] + chain.pick(classOf[at[t]], layer, streams[t])];
      at[t] = state;
      for (int word = 0; word < stride; word++) {
        traces[t].words()[cycle * stride + word] = states[state * stride + word];
      }
    }
  }
}
