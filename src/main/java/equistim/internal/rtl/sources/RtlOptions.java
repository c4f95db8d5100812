package equistim.internal.rtl.sources;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to read a design, as a simulator would be told.
 *
 * @param defines the text of each macro, which may be empty
 * @param clocks as {@code NAME} or {@code NAME=PERIOD}; empty to infer the clock
 * @param resets as {@code NAME=LEVEL}, {@code NAME} or {@code none}; empty to infer the reset
 * @param assumes whether the design's own assumptions hold
 */
public record RtlOptions(
    List<Path> files,
    Libraries libraries,
    List<Path> includes,
    Map<String, String> defines,
    Map<String, String> parameters,
    @Nullable String top,
    List<String> clocks,
    List<String> resets,
    int resetCycles,
    boolean assumes) {
  /** Where modules are looked for that the files do not define. */
  public record Libraries(List<Path> files, List<Path> folders, List<String> extensions) {
    public static final Libraries NONE = new Libraries(List.of(), List.of(), List.of());
  }

  /** The name of the clock that counts cycles, if it was given. */
  public @Nullable String clock() {
    return clocks.isEmpty() ? null : ClockOption.parse(clocks.get(0)).name();
  }

  /** Those of "top", "clock" and "reset" that no option gave. */
  public Set<String> inferred() {
    Set<String> inferred = new LinkedHashSet<>(List.of("top", "clock", "reset"));
    inferred.removeIf(
        what ->
            what.equals("top") ? top != null : !(what.equals("clock") ? clocks : resets).isEmpty());
    return inferred;
  }

  /** The macros with which the design is read, as a simulator takes them. */
  public List<String> defineArguments() {
    Map<String, String> macros = new LinkedHashMap<>(Map.of("SYNTHESIS", ""));
    macros.putAll(defines);
    return macros.entrySet().stream()
        .map(
            macro ->
                "-D" + macro.getKey() + (macro.getValue().isEmpty() ? "" : "=" + macro.getValue()))
        .toList();
  }
}
