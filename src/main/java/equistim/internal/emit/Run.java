package equistim.internal.emit;

import equistim.internal.flow.Compiled;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Invocation;
import equistim.internal.flow.Task;

/**
 * All that the files of a run are made from, besides its stimuli.
 *
 * @param request the design and the scenario, for generated code that calls equistim again
 */
public record Run(Task task, Compiled compiled, Draws draws, Invocation request, UvmOptions uvm) {}
