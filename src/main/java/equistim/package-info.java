/**
 * Draws the runs of a circuit exactly uniformly, and writes stimuli for them. Start at {@link
 * equistim.Equistim}. This package and {@code equistim.error} are the API; every other is internal,
 * and may change in any release.
 */
@NullMarked
package equistim;

import org.jspecify.annotations.NullMarked;
