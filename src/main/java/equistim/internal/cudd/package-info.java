/**
 * Decision diagrams from CUDD. Nothing else touches JNA. Diagrams leave this package either as
 * handles that a {@code Manager} owns, or as a {@code Diagram}: a copy in Java arrays.
 */
@NullMarked
package equistim.internal.cudd;

import org.jspecify.annotations.NullMarked;
