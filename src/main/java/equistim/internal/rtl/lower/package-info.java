/**
 * A tree in, gates and registers out. Each process is run once on symbols, the nets are joined, and
 * then one cycle's clock edges are played in the order in which a simulator plays them.
 */
@NullMarked
package equistim.internal.rtl.lower;

import org.jspecify.annotations.NullMarked;
