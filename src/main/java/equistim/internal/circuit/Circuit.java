package equistim.internal.circuit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A design as it was read.
 *
 * @param inputs the leaves of the sampled inputs, in the order of the file
 * @param registers in the order of the file, starting as they do at power-up
 * @param assumptions literals that the design itself requires in every cycle
 * @param properties the literals that an AIGER witness calls b0, b1 and so on
 * @param clock null where the format has none
 */
public record Circuit(
    String name,
    Aig aig,
    int[] inputs,
    List<Register> registers,
    int[] assumptions,
    int[] properties,
    Signals signals,
    @Nullable Clock clock) {}
