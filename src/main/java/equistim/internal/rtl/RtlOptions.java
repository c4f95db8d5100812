package equistim.internal.rtl;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read a design, as a simulator would be told.
 *
 * @param defines the text of each macro, which may be empty
 * @param resets as {@code NAME=LEVEL}, {@code NAME} or {@code none}; empty to infer the reset
 */
public record RtlOptions(
    List<Path> files,
    List<Path> includes,
    Map<String, String> defines,
    Map<String, String> parameters,
    @Nullable String top,
    @Nullable String clock,
    List<String> resets,
    int resetCycles) {}
