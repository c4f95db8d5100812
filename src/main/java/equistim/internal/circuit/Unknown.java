package equistim.internal.circuit;

/**
 * A place in the source from which an x comes.
 *
 * @param literals its bits: gates that are x as {@link Aig#UNKNOWN} is, but can be told apart
 * @param description starts with the file and line, and names the signal
 * @param unmodelled whether a simulator has a value there, so that no result may depend on it
 */
public record Unknown(int[] literals, String description, boolean unmodelled) {}
