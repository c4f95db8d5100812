/** Wording for messages, and JSON. */
@NullMarked
package equistim.internal.text;

import org.jspecify.annotations.NullMarked;
