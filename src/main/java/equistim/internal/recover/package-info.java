/**
 * State traces in, stimuli out: finds the inputs of each cycle, and proves them by simulation.
 *
 * <p>Each cycle draws a vector uniformly from those that the assumption allows. Its stimulus is the
 * nearest vector to that one which makes the transition: the first input keeps its drawn value if
 * any such vector allows it, then the second, and so on. The definition names no method, so every
 * method here gives the same answer, and what one trace has taught a solver cannot change another.
 */
@NullMarked
package equistim.internal.recover;

import org.jspecify.annotations.NullMarked;
