package equistim.internal.circuit;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of a simulation.
 *
 * @param before each cycle with its inputs applied, as the edge that ends it sees it
 * @param after just after that edge, with the same inputs; null if that was not recorded
 */
public record Waveform(Samples before, @Nullable Samples after) {
  public int cycles() {
    return before.values().rows();
  }
}
