/** The engine that lists the reachable states, and counts on arrays. It needs no native code. */
@NullMarked
package equistim.internal.engine.explicit;

import org.jspecify.annotations.NullMarked;
