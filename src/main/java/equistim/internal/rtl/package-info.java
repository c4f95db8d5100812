/**
 * Verilog and SystemVerilog in, a {@code Circuit} with the design's own names out. Yosys parses and
 * elaborates, and no more: its optimisations would merge, drop and re-encode registers.
 */
@NullMarked
package equistim.internal.rtl;

import org.jspecify.annotations.NullMarked;
