package equistim.internal.flow;

import equistim.internal.recover.Recovery;

/**
 * Which traces to draw, and how.
 *
 * @param first the number of the first trace
 */
public record Draws(long seed, long first, long count, int threads, Recovery.Method recovery) {}
