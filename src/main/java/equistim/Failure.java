package equistim;

/**
 * An assertion that a trace breaks.
 *
 * @param source its file and line
 * @param cycle the first in which it fails
 */
public record Failure(String name, String source, long trace, int cycle) {}
