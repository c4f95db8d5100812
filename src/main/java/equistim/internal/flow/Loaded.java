package equistim.internal.flow;

import equistim.error.BadInputException;
import equistim.internal.bus.BusOption;
import equistim.internal.bus.Buses;
import equistim.internal.bus.Modules;
import equistim.internal.circuit.Circuit;
import equistim.internal.files.Cache;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.read.Netlists;
import equistim.internal.rtl.RtlReader;
import equistim.internal.rtl.sources.RtlOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A design that has been read.
 *
 * @param hash of the content of its files
 */
public record Loaded(Circuit circuit, String hash, RtlOptions options, List<BusOption> buses) {
  private static final Set<String> RTL_EXTENSIONS =
      Set.of("v", "sv", "vh", "svh", "vl", "vlog", "verilog", "sva");

  public static Loaded read(
      RtlOptions options, Cache cache, Budget budget, Consumer<String> warnings) {
    budget.progress().enter("read");
    budget.advise(() -> "a smaller --top, or smaller parameters");
    List<Path> files = options.files();
    if (files.isEmpty()) {
      throw new BadInputException("give the files of a design");
    }
    for (Path file : files) {
      if (Netlists.isNetlist(file)
          ? files.size() > 1
          : !RTL_EXTENSIONS.contains(Io.extension(file))) {
        throw new BadInputException(
            file
                + (Netlists.isNetlist(file)
                    ? ": a netlist must be the only file of its design"
                    : ": unknown kind of file; RTL ends in .v or .sv, a netlist in .aag, .aig,"
                        + " .bench or .blif, and a file list follows -f"));
      }
    }
    if (!Netlists.isNetlist(files.get(0))) {
      RtlReader.Result read = new RtlReader(options, cache, budget, warnings).read();
      return new Loaded(read.circuit(), read.hash(), options, List.of());
    }
    if (options.top() != null
        || !options.resets().isEmpty()
        || !options.includes().isEmpty()
        || !options.defines().isEmpty()
        || !options.parameters().isEmpty()) {
      throw new BadInputException(
          files.get(0)
              + ": --top, --reset, -I, -D and -G are for RTL, and this is a netlist\n"
              + "  to hold an input of a netlist at a level, use --assume");
    }
    if (options.clocks().stream().anyMatch(clock -> clock.contains("="))) {
      throw new BadInputException(
          files.get(0) + ": a clock's period is for RTL, and this is a netlist");
    }
    byte[] bytes = Io.read(files.get(0));
    return new Loaded(
        Netlists.read(files.get(0), bytes, budget, warnings), Io.hash(bytes), options, List.of());
  }

  /** The same design with these buses. */
  public Loaded with(List<BusOption> named, Modules modules, Consumer<String> warnings) {
    return new Loaded(Buses.attach(circuit, named, modules, warnings), hash, options, named);
  }

  public Invocation invocation() {
    Function<Map<String, String>, List<String>> pairs =
        map ->
            map.entrySet().stream()
                .map(
                    pair ->
                        pair.getKey() + (pair.getValue().isEmpty() ? "" : "=" + pair.getValue()))
                .toList();
    return new Invocation()
        .addAll("", options.files())
        .addAll("-I", options.includes())
        .addAll("-D", pairs.apply(options.defines()))
        .addAll("-G", pairs.apply(options.parameters()))
        .set("--top", options.top())
        .addAll("-v", options.libraries().files())
        .addAll("-y", options.libraries().folders())
        .addAll(
            "",
            options.libraries().extensions().stream().map(ending -> "+libext+" + ending).toList())
        .set("--design-assumptions", options.assumes() ? null : "off")
        .plus(
            options.clocks().size() > 1
                ? new Invocation().addAll("--clock", options.clocks())
                : new Invocation()
                    .set("--clock", options.clocks().stream().findFirst().orElse(null)))
        .addAll("--bus", buses.stream().map(BusOption::absolute).toList())
        .addAll("--reset", options.resets())
        .set("--reset-cycles", circuit.rtl() == null ? null : options.resetCycles());
  }
}
