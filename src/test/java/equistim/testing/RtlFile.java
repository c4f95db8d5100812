package equistim.testing;

import equistim.internal.files.Cache;
import equistim.internal.flow.Loaded;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.sources.RtlOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Reads one file of RTL with no options, for tests of the insides. */
public final class RtlFile {
  private RtlFile() {}

  public static RtlOptions options(Path file) {
    return new RtlOptions(
        List.of(file),
        RtlOptions.Libraries.NONE,
        List.of(),
        Map.of(),
        Map.of(),
        null,
        List.of(),
        List.of(),
        2,
        true);
  }

  public static Loaded load(Path file) {
    return Loaded.read(
        options(file), new Cache(null, warning -> {}), Budget.unlimited(), warning -> {});
  }
}
