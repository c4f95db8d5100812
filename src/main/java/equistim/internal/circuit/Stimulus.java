package equistim.internal.circuit;

/** Trace {@code number} of a seed, with its inputs: a row for each cycle from 0 to the last. */
public record Stimulus(long number, Waveform waveform) {}
