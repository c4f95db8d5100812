/** The benchmark behind {@code bin/bench}. It runs equistim as a user would. Not an API. */
@NullMarked
package equistim.bench;

import org.jspecify.annotations.NullMarked;
