/**
 * A problem that is too large to count in; legal runs out, well spread but not exactly uniform.
 *
 * <p>{@code Hunt} finds the first hits, with an {@code Explorer} that simulates from rare states
 * and an {@code Unrolling} for what cannot be guessed. {@code Survey} learns a small graph of the
 * design's control, through which a {@code Pilot} steers each trace. Where that does not arrive, a
 * {@code Mutator} varies a hit. Only {@code Machine} evaluates gates. All work is counted.
 */
@NullMarked
package equistim.internal.engine.search;

import org.jspecify.annotations.NullMarked;
