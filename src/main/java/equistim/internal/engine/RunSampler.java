package equistim.internal.engine;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Problem;
import equistim.internal.limits.Budget;
import equistim.internal.recover.Recovery;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Draws whole runs, where a {@link Sampler} draws states and leaves the inputs to recovery.
 * Immutable, and shared between threads.
 */
public interface RunSampler extends Serializable {
  /**
   * All that it takes to simulate a trace.
   *
   * @param start by number, the registers with a free start that start at 1
   * @param inputs a row for each cycle from 0 to the last, and a column for each input
   */
  record Run(BitSet start, BitRows inputs) {}

  /** The scratch space with which one thread draws. */
  interface Drawer {
    /**
     * Draws up to 64 runs, from number {@code first} on. Each depends on the seed and its number
     * alone.
     */
    List<Run> draw(long seed, long first, int count);
  }

  /** Takes the problem that was compiled, which a sampler does not carry into the cache. */
  Drawer newDrawer(Problem problem, Budget budget);

  /** The same, for a sampler that recovers inputs and can do so in several ways. */
  default Drawer newDrawer(Problem problem, Recovery.Method method, Budget budget) {
    return newDrawer(problem, budget);
  }
}
