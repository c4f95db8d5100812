package equistim;

import equistim.error.BadInputException;
import equistim.internal.bus.BusOption;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.sources.ClockOption;
import equistim.internal.rtl.sources.FileList;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files of a design, and how to read them: one netlist, or Verilog and SystemVerilog. */
public final class DesignFiles {
  private final List<Path> files = new ArrayList<>();
  private final List<Path> includes = new ArrayList<>();
  private final Map<String, String> defines = new LinkedHashMap<>();
  private final Map<String, String> parameters = new LinkedHashMap<>();
  private final List<String> resets = new ArrayList<>();
  private final List<String> clocks = new ArrayList<>();
  private final List<Path> libraryFiles = new ArrayList<>();
  private final List<Path> libraryFolders = new ArrayList<>();
  private final List<String> libraryExtensions = new ArrayList<>();
  private final List<BusOption> buses = new ArrayList<>();
  private @Nullable String top;
  private boolean assumes = true;
  private int resetCycles = 2;

  private DesignFiles() {}

  /** Starts with these files, whose extensions give their formats. */
  public static DesignFiles of(Path... files) {
    DesignFiles design = new DesignFiles();
    Arrays.stream(files).forEach(design::file);
    return design;
  }

  /** Adds a file. */
  public DesignFiles file(Path file) {
    files.add(file);
    return this;
  }

  /** Reads a simulator's file list now, and adds what it says. */
  public DesignFiles fileList(Path list) {
    new FileList(sink()).read(list);
    return this;
  }

  /** Takes a simulator's {@code +incdir+}, {@code +define+} or {@code +libext+}. */
  public DesignFiles plusArgument(String argument) {
    if (!FileList.plusArgument(argument, Path::of, sink())) {
      throw new BadInputException(
          "expected +incdir+, +define+ or +libext+, not " + Text.quote(argument));
    }
    return this;
  }

  /** Adds a file whose modules are used where the design names them, and are not its top. */
  public DesignFiles libraryFile(Path file) {
    libraryFiles.add(file);
    return this;
  }

  /** Adds a folder in which a missing module is looked for, in a file of its own name. */
  public DesignFiles libraryFolder(Path folder) {
    libraryFolders.add(folder);
    return this;
  }

  /** Adds an ending of the files in those folders. With none, they end in .v or .sv. */
  public DesignFiles libraryExtension(String ending) {
    libraryExtensions.add(ending);
    return this;
  }

  /** Sets whether the assumptions in the design's own source hold; by default they do. */
  public DesignFiles assumptions(boolean hold) {
    assumes = hold;
    return this;
  }

  /** Adds a folder to search for included files. */
  public DesignFiles include(Path folder) {
    includes.add(folder);
    return this;
  }

  /** Defines a macro, given as {@code NAME} or {@code NAME=TEXT}. */
  public DesignFiles define(String definition) {
    put(defines, definition);
    return this;
  }

  /** Overrides a parameter of the top module, given as {@code NAME=VALUE}. */
  public DesignFiles parameter(String assignment) {
    put(parameters, assignment);
    return this;
  }

  /** Names the top module, which is otherwise inferred. */
  public DesignFiles top(String module) {
    top = module;
    return this;
  }

  /**
   * Names the clock, which is otherwise inferred. For a netlist, it is the clock's name in a dump.
   * As {@code NAME=PERIOD}, in ns, it adds one of several clocks, of which the first counts cycles.
   */
  public DesignFiles clock(String port) {
    ClockOption clock = ClockOption.parse(port);
    boolean mixed =
        clocks.stream()
            .map(ClockOption::parse)
            .anyMatch(
                other ->
                    !other.name().equals(clock.name())
                        && (other.picoseconds() == 0) != (clock.picoseconds() == 0));
    if (mixed) {
      throw new BadInputException("--clock: with several clocks, give each as NAME=PERIOD");
    }
    clocks.removeIf(
        other -> clock.picoseconds() == 0 || ClockOption.parse(other).name().equals(clock.name()));
    clocks.add(port);
    return this;
  }

  /**
   * Adds a reset, given as {@code NAME=LEVEL}, {@code NAME} or {@code none}. With none given, it is
   * inferred.
   */
  public DesignFiles reset(String reset) {
    resets.add(reset);
    return this;
  }

  /** Sets for how many clock edges the resets are held; the default is 2. */
  public DesignFiles resetCycles(long edges) {
    resetCycles =
        Limits.RESET_CYCLES.check(Checks.atLeast(1, edges, "reset cycles"), "--reset-cycles");
    return this;
  }

  /**
   * Says that some ports follow a protocol, as {@code KIND[=PREFIX][,PORT=SIGNAL]...}. The kind is
   * {@code valid-ready}, {@code axi-stream}, {@code axi4-lite}, {@code apb}, {@code ahb-lite},
   * {@code wishbone}, or the {@code .sv} file of a checker. Every stimulus then keeps the rules of
   * the side that drives the design's inputs.
   */
  public DesignFiles bus(String bus) {
    buses.add(BusOption.parse(bus));
    return this;
  }

  List<BusOption> buses() {
    return List.copyOf(buses);
  }

  RtlOptions options() {
    return new RtlOptions(
        List.copyOf(files),
        new RtlOptions.Libraries(
            List.copyOf(libraryFiles), List.copyOf(libraryFolders), List.copyOf(libraryExtensions)),
        List.copyOf(includes),
        new LinkedHashMap<>(defines),
        new LinkedHashMap<>(parameters),
        top,
        List.copyOf(clocks),
        List.copyOf(resets),
        resetCycles,
        assumes);
  }

  private FileList.Sink sink() {
    return new FileList.Sink(
        this::file,
        this::include,
        this::define,
        this::parameter,
        this::top,
        this::libraryFile,
        this::libraryFolder,
        this::libraryExtension);
  }

  private static void put(Map<String, String> map, String text) {
    int equals = text.indexOf('=');
    map.put(
        equals < 0 ? text : text.substring(0, equals),
        equals < 0 ? "" : text.substring(equals + 1));
  }
}
