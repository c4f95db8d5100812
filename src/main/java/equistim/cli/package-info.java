/** The command line: options in; messages, progress and an exit status out. Not an API. */
@NullMarked
package equistim.cli;

import org.jspecify.annotations.NullMarked;
