/**
 * Verilog and SystemVerilog in, a {@code Circuit} with the design's own names out. The way leads
 * through {@code sources}, {@code elaborate}, {@code lower} and {@code name}; {@code yosys} is the
 * way for those who have no slang.
 */
@NullMarked
package equistim.internal.rtl;

import org.jspecify.annotations.NullMarked;
