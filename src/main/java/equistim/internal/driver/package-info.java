/**
 * Drivers: constraints and the models of a bench's drivers in, the constraints with only the
 * stimuli that those drivers can play out.
 */
@NullMarked
package equistim.internal.driver;

import org.jspecify.annotations.NullMarked;
