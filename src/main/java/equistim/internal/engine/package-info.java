/**
 * A {@code Problem} in; its count and a {@code Sampler} of state traces, or a {@code RunSampler} of
 * whole runs, out. The engines differ in speed and reach, never in the distribution.
 */
@NullMarked
package equistim.internal.engine;

import org.jspecify.annotations.NullMarked;
