/** Netlist files in (AIGER, ISCAS bench, BLIF), a {@code Circuit} out. */
@NullMarked
package equistim.internal.read;

import org.jspecify.annotations.NullMarked;
