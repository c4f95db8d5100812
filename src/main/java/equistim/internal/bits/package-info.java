/** Tables of bits, by cycle or by lane. */
@NullMarked
package equistim.internal.bits;

import org.jspecify.annotations.NullMarked;
