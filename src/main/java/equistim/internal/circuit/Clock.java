package equistim.internal.circuit;

import java.io.Serializable;

/** A clock port, and its active edge. */
public record Clock(String name, boolean rising) implements Serializable {}
