/** Numbers that are the same on every machine: magnitudes of any size, and random streams. */
@NullMarked
package equistim.internal.numbers;

import org.jspecify.annotations.NullMarked;
