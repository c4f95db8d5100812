/** Stimuli in, files out: each is streamed through the templates, and none is kept. */
@NullMarked
package equistim.internal.emit;

import org.jspecify.annotations.NullMarked;
