/**
 * Files in, slang's elaborated tree out: the one source of the top, names, types, constants,
 * processes and assertions.
 */
@NullMarked
package equistim.internal.rtl.elaborate;

import org.jspecify.annotations.NullMarked;
