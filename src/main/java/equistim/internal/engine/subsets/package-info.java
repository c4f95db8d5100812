/**
 * The engine for traces that leave registers hidden: a subset construction, backwards from the
 * target, gives a graph whose paths are the observed traces.
 */
@NullMarked
package equistim.internal.engine.subsets;

import org.jspecify.annotations.NullMarked;
