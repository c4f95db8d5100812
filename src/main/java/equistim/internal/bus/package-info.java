/**
 * Buses: a circuit and the name of a protocol in, the circuit with that protocol's checker on its
 * ports out. And a stimulus in, its transfers out.
 */
@NullMarked
package equistim.internal.bus;

import org.jspecify.annotations.NullMarked;
