/** Options and file lists in; out, the files of a design, and the memory images that it loads. */
@NullMarked
package equistim.internal.rtl.sources;

import org.jspecify.annotations.NullMarked;
