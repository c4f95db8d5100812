package equistim;

import equistim.internal.limits.Limits;
import equistim.internal.rtl.FileList;
import equistim.internal.rtl.RtlOptions;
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
  private @Nullable String top;
  private @Nullable String clock;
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
    new FileList(
            new FileList.Sink(this::file, this::include, this::define, this::parameter, this::top))
        .read(list);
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
   */
  public DesignFiles clock(String port) {
    clock = port;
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

  RtlOptions options() {
    return new RtlOptions(
        List.copyOf(files),
        List.copyOf(includes),
        new LinkedHashMap<>(defines),
        new LinkedHashMap<>(parameters),
        top,
        clock,
        List.copyOf(resets),
        resetCycles);
  }

  private static void put(Map<String, String> map, String text) {
    int equals = text.indexOf('=');
    map.put(
        equals < 0 ? text : text.substring(0, equals),
        equals < 0 ? "" : text.substring(equals + 1));
  }
}
