package equistim.internal.engine;

import equistim.internal.bits.BitRows;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.io.Serializable;

/** Draws state traces from a compiled problem. Immutable, and shared between threads. */
public interface Sampler extends Serializable {
  /** The scratch space with which one thread draws. */
  interface Drawer {
    /**
     * Fills each table with a trace: a row for each cycle and a column for each register. A trace
     * depends on its own random stream alone.
     */
    void draw(Rng[] streams, BitRows[] traces);
  }

  Drawer newDrawer(Budget budget);

  /** Whether a batch has a large cost of its own, however few traces are in it. */
  default boolean prefersLargeBatches() {
    return false;
  }
}
