/**
 * Joins the stages: a problem is compiled once, and then yields stimuli on any number of threads.
 */
@NullMarked
package equistim.internal.flow;

import org.jspecify.annotations.NullMarked;
