package equistim;

import equistim.internal.emit.UvmOptions;
import equistim.internal.flow.Invocation;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where files go, and which. */
public final class Output {
  final Path folder;
  Set<Format> formats = EnumSet.of(Format.VCD, Format.SV);
  @Nullable Path templates;
  private Uvm uvm = Uvm.standAlone();

  private Output(Path folder) {
    this.folder = folder;
  }

  /** Writes VCD and a testbench to a folder, which is created if need be. */
  public static Output to(Path folder) {
    return new Output(folder);
  }

  /**
   * Chooses the formats. With none, traces are drawn and checked, and only the manifest is written.
   */
  public Output formats(Format... chosen) {
    formats = EnumSet.noneOf(Format.class);
    formats.addAll(List.of(chosen));
    return this;
  }

  /** Lets the files in a folder replace the built-in templates of the same name. */
  public Output templates(Path own) {
    templates = own;
    return this;
  }

  /** Fits the generated UVM code to an environment. */
  public Output uvm(Uvm environment) {
    uvm = environment;
    return this;
  }

  UvmOptions uvmOptions() {
    return uvm.options();
  }

  Invocation invocation() {
    String list =
        formats.stream()
            .map(format -> format.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(","));
    return new Invocation()
        .set("--emit", list.isEmpty() ? "none" : list)
        .set("--templates", templates)
        .plus(uvm.invocation());
  }
}
