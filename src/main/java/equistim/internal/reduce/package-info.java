/**
 * A {@code Problem} in, smaller ones out. Each reduction leaves out only registers whose values
 * follow from the rest of a trace, so traces correspond one to one, and neither count nor
 * distribution changes.
 */
@NullMarked
package equistim.internal.reduce;

import org.jspecify.annotations.NullMarked;
