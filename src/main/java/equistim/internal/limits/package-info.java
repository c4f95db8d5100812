/**
 * What a run may use: time, memory, counted work and sizes of input, and the threads that heed
 * them.
 */
@NullMarked
package equistim.internal.limits;

import org.jspecify.annotations.NullMarked;
