/**
 * The ways in which a run can fail through no fault of equistim's. Each has its own exit status.
 */
@NullMarked
package equistim.error;

import org.jspecify.annotations.NullMarked;
