/** Satisfiability questions about gates. Nothing else touches Sat4j. */
@NullMarked
package equistim.internal.sat;

import org.jspecify.annotations.NullMarked;
