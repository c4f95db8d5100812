package equistim.internal.emit;

import equistim.internal.circuit.Circuit;

/** The facts about a run that its files mention. */
public record Run(Circuit circuit, int cycles, long seed, long firstTrace, long traces) {}
