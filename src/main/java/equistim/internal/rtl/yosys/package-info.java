/**
 * Files in, a {@code Circuit} out, by way of Yosys's netlist. It serves where slang cannot be had,
 * and refuses what Yosys is known to read differently from a simulator.
 */
@NullMarked
package equistim.internal.rtl.yosys;

import org.jspecify.annotations.NullMarked;
