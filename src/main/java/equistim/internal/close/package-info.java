/**
 * A design and what earlier runs covered in; out, a few traces that meet the rest of its goals, and
 * proofs for those that none can.
 */
@NullMarked
package equistim.internal.close;

import org.jspecify.annotations.NullMarked;
