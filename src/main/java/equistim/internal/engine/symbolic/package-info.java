/** The two engines that work on decision diagrams, and the parts that they share. */
@NullMarked
package equistim.internal.engine.symbolic;

import org.jspecify.annotations.NullMarked;
