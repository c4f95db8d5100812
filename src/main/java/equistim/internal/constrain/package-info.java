/**
 * A circuit and the user's constraints in; a {@code Problem} out, with a deterministic monitor
 * register for whatever a constraint must remember.
 */
@NullMarked
package equistim.internal.constrain;

import org.jspecify.annotations.NullMarked;
