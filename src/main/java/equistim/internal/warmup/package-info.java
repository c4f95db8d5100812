/** What comes before cycle 0: a reset or an earlier run in, the state that it leaves out. */
@NullMarked
package equistim.internal.warmup;

import org.jspecify.annotations.NullMarked;
