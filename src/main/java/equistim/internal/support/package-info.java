/** Small tools that know nothing of circuits: limits, progress, random numbers, bits and files. */
@NullMarked
package equistim.internal.support;

import org.jspecify.annotations.NullMarked;
