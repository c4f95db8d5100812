/**
 * The one model that every reader yields and everything else reads: an immutable and-inverter graph
 * with named words, the sampling problem that is posed on it, and their simulation.
 */
@NullMarked
package equistim.internal.circuit;

import org.jspecify.annotations.NullMarked;
