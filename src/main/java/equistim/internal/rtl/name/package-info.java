/** Gates and registers in, a {@code Circuit} out, with its ports, resets and names. */
@NullMarked
package equistim.internal.rtl.name;

import org.jspecify.annotations.NullMarked;
