/**
 * SystemVerilog expressions and sequences: text in, a syntax tree, and for an expression gates out,
 * by the width and sign rules of IEEE 1800.
 */
@NullMarked
package equistim.internal.expression;

import org.jspecify.annotations.NullMarked;
