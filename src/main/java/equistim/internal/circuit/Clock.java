package equistim.internal.circuit;

/** The one clock of a circuit, and the edge on which its registers change. */
public record Clock(String name, boolean rising) {}
