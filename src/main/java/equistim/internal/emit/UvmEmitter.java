package equistim.internal.emit;

import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.flow.Invocation;
import equistim.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the UVM package, or for a bench without UVM only the part that hands over. */
final class UvmEmitter {
  private static final List<String> CORE =
      List.of(
          "core_pkg.sv", "vectors.svh", "follower.svh", "live.svh", "moments_pkg.sv", "probe.sv");
  private static final List<String> SEQUENCES =
      List.of(
          "pkg.sv",
          "uvm_follower.svh",
          "base_seq.svh",
          "trace_seq.svh",
          "all_seq.svh",
          "live_seq.svh");
  private static final List<String> ENVIRONMENT =
      List.of("item.svh", "if.sv", "driver.svh", "monitor.svh", "test.svh", "top.sv");

  /** With drivers or pins, these templates write the files of the two sequences. */
  private static final Map<String, String> TAKING_OVER =
      Map.of("base_seq.svh", "virtual_seq.svh", "live_seq.svh", "virtual_live_seq.svh");

  /** Members of a sequence item that a field must not hide. */
  private static final Set<String> ITEM_MEMBERS =
      Set.of(
          "begin_event",
          "clone",
          "compare",
          "copy",
          "create",
          "end_event",
          "events",
          "pack",
          "print",
          "randomize",
          "record",
          "reseed",
          "sprint",
          "type_id",
          "type_name",
          "unpack");

  private UvmEmitter() {}

  /** Refuses options that are not the plain names that they should be, before any long work. */
  static void check(UvmOptions options, Circuit circuit) {
    require("--uvm-prefix", options.prefix(), Verilog::isSimple);
    options.packages().forEach(name -> require("--uvm-package", name, Verilog::isSimple));
    require("--uvm-base", options.baseSequence(), Fields::isType);
    require("--uvm-item", options.item(), Fields::isType);
    options
        .pins()
        .forEach(pins -> require("--uvm-pins", TakeOver.Place.of(pins).instance(), Fields::isPath));
    if (options.moment() != null
        && !options.moment().matches("edge|inactive|\\d{1,9}(\\.\\d{1,3})?")) {
      throw new BadInputException(
          "--uvm-moment takes edge, inactive or a number of ns, not "
              + Text.quote(options.moment()));
    }
    if (!options.pins().isEmpty() && (options.item() != null || options.baseSequence() != null)) {
      throw new BadInputException(
          "--uvm-pins sends no item, so it goes with neither --uvm-item nor --uvm-base");
    }
    if (options.standsAlone() && (options.baseSequence() != null || !options.fields().isEmpty())) {
      throw new BadInputException(
          "--uvm-base and --uvm-map need --uvm-item, the type of your sequence item");
    }
    if (options.probe() != null) {
      new Probe(circuit, options.probe());
    }
    List<String> ports =
        circuit.drivenPorts().stream().map(port -> port.name().toString()).toList();
    options
        .fields()
        .forEach(
            (port, field) -> {
              // The fields of a driver's model are known only once that has been read.
              if (!ports.contains(port) && !port.matches("(.+\\.)?item_\\w+")) {
                throw new BadInputException(
                    "--uvm-map: there is no input named "
                        + Text.quote(port)
                        + Text.didYouMean(port, ports));
              }
              require("--uvm-map", field, Fields::isValid);
            });
  }

  static void writeHandOver(Context context) throws IOException {
    if (context.schedule.clocks().size() > 1) {
      throw new BadInputException(
          "--emit handover needs a design with one clock: a running simulation does not tell where"
              + " the others are in their periods\n"
              + "  use --emit sv or --emit uvm, for stored traces");
    }
    write(context, "handover/", CORE, Map.of());
  }

  static Emitter start(Context context) throws IOException {
    if (context.task.opening().deposits()) {
      throw new BadInputException(
          "--emit uvm drives ports only, and no inputs lead to this start: it comes from --init, or"
              + " from registers in the dump that no reset defines\n"
              + "  use --emit sv, or a --target that leads there");
    }
    UvmOptions options = context.run.uvm();
    boolean drivers =
        options.item() != null && !context.task.constrained().agents().all().isEmpty();
    List<String> files = new ArrayList<>(CORE);
    files.addAll(SEQUENCES);
    if (drivers || !options.pins().isEmpty()) {
      files.addAll(
          drivers ? List.of("script.svh", "agents.svh", "referee.svh") : List.of("referee.svh"));
      write(context, "uvm/", files, takingOver(context, drivers));
    } else {
      requireItemOfOneCycle(context);
      files.addAll(options.standsAlone() ? ENVIRONMENT : List.of());
      write(context, "uvm/", files, Map.of());
    }
    return new VectorEmitter(context, "uvm/");
  }

  private static void requireItemOfOneCycle(Context context) {
    UvmOptions options = context.run.uvm();
    List<String> ports =
        context.circuit.drivenPorts().stream().map(port -> port.name().toString()).toList();
    if (!options.sequencers().isEmpty()
        || options.moment() != null
        || !ports.containsAll(options.fields().keySet())) {
      throw new BadInputException(
          "--uvm-sequencer, --uvm-moment and a field that starts with item_ need --uvm-pins, or"
              + " --driver with --uvm-item");
    }
    List<Word> untold =
        context.circuit.signals().inputs().stream()
            .filter(input -> "".equals(options.fields().get(input.name().toString())))
            .toList();
    Fields.requireFixed(
        context,
        untold,
        "\n"
            + "  if an item is a transfer of several cycles, name the model of your driver, as in"
            + " --driver apb");
  }

  /** The further variables of sequences that play through drivers, or else through the pins. */
  private static Map<String, Object> takingOver(Context context, boolean drivers) {
    UvmOptions options = context.run.uvm();
    if (context.task.warmedUp()) {
      throw new BadInputException(
          "through --driver or --uvm-pins, a stored trace starts from reset\n"
              + "  leave out --warmup and --state; the live sequence starts wherever the design"
              + " is");
    }
    TakeOver way = new TakeOver(context);
    return Map.of(
        "takes_over",
        true,
        "agents",
        drivers ? way.agents() : List.of(),
        "pins",
        drivers ? List.of() : way.pins(),
        "unchecked",
        way.unchecked(),
        "resting",
        way.resting(),
        "acts_width",
        context.task.constrained().agents().literals().length,
        "sequencers",
        options.sequencers().stream().map(Verilog::string).toList(),
        "moment",
        Objects.requireNonNullElse(
            options.moment(), context.schedule.betweenEdges() ? "inactive" : "edge"),
        "remembers",
        true);
  }

  private static void write(
      Context context, String folder, List<String> files, Map<String, Object> way)
      throws IOException {
    UvmOptions options = context.run.uvm();
    String prefix =
        Objects.requireNonNullElse(
            options.prefix(), Verilog.plain(context.circuit.name() + "_stim"));
    Path home = context.folder.path().toAbsolutePath().normalize();
    List<String> sources =
        new ArrayList<>(
            context.circuit.rtl() == null
                ? List.of(listed(home.resolve("dut.sv").toString()))
                : List.of());
    files.stream()
        .filter(file -> file.endsWith(".sv"))
        .forEach(
            file -> sources.add(listed(home.resolve(folder + prefix + "_" + file).toString())));
    String item = Objects.requireNonNullElse(options.item(), prefix + "_item");
    Constrained constrained = context.task.constrained();
    Map<String, Object> uvm = new HashMap<>();
    uvm.put("prefix", prefix);
    uvm.put("packages", options.packages());
    uvm.put("item", item);
    uvm.put(
        "base", Objects.requireNonNullElse(options.baseSequence(), "uvm_sequence #(" + item + ")"));
    uvm.put("stand_alone", options.standsAlone());
    uvm.put("takes_over", false);
    uvm.put("responses", options.responses());
    uvm.put("driver_delay", options.driverDelay());
    uvm.put("ports", ports(context, way.isEmpty()));
    uvm.put("sources", sources);
    uvm.put("include", listed("+incdir+" + home.resolve(folder)));
    uvm.put("folder", Verilog.string(home.resolve(folder).toString()));
    uvm.put("launcher", Verilog.string(Text.shell(Invocation.self())));
    String command = context.run.request().command("--warmup", "--state", "--init");
    uvm.put(
        "arguments",
        pieces(
            command.contains(" --cache=") || command.contains(" '--cache=")
                ? command
                : command + " --cache=.equistim-cache"));
    uvm.put("probe", probe(context));
    uvm.put(
        "remembers",
        constrained.registers().size() > constrained.firstMonitor()
            || !context.circuit.isFullyAddressable()
            || options.probe() != null);
    uvm.putAll(way);
    for (String file : files) {
      String template = way.isEmpty() ? file : TAKING_OVER.getOrDefault(file, file);
      context.write(folder + prefix + "_" + file, "uvm/" + template + ".ftl", Map.of("uvm", uvm));
    }
    context.write(folder + "files.f", "uvm/files.f.ftl", Map.of("uvm", uvm));
  }

  /** Where the probe is bound, and the inputs, resets and registers as it reads them there. */
  private static Map<String, Object> probe(Context context) {
    String instance = context.run.uvm().probe();
    Probe inner = instance == null ? null : new Probe(context.circuit, instance);
    List<Map<String, Object>> inputs = new ArrayList<>();
    for (Layout.Column column :
        Stream.concat(context.layout.inputs().stream(), context.layout.resets().stream())
            .toList()) {
      Map<String, Object> input = context.signal(column);
      input.put(
          "source", inner == null ? context.names.identifier(column) : inner.input(column.word()));
      inputs.add(input);
    }
    List<Map<String, Object>> registers = new ArrayList<>();
    for (Block block : context.blocks()) {
      Layout.Column head = block.words().get(0);
      String source = inner == null ? context.names.identifier(head) : inner.register(head.word());
      Map<String, Object> register = context.block(block);
      register.put(
          "source",
          block.isLoop() ? source.substring(0, Math.max(0, source.lastIndexOf('['))) : source);
      registers.add(register);
    }
    String clock =
        context.circuit.rtl() != null && context.circuit.clock() == null
            ? "1'b0"
            : context.wiring.clock(context.names.clock());
    return Map.of(
        "module",
        inner == null ? context.names.module() : inner.module(),
        "clock",
        inner == null ? clock : inner.clock(),
        "is_inner",
        inner != null,
        "inputs",
        inputs,
        "registers",
        registers);
  }

  /** The driven ports, each with a variable name of its own and the item's field for it. */
  private static List<Map<String, Object>> ports(Context context, boolean inItems) {
    UvmOptions options = context.run.uvm();
    Set<String> taken = new HashSet<>(ITEM_MEMBERS);
    List<Map<String, Object>> ports = new ArrayList<>();
    for (Layout.Column column :
        Stream.concat(context.layout.inputs().stream(), context.layout.resets().stream())
            .toList()) {
      String name = column.word().name().toString();
      String variable = Verilog.plain(name);
      while (variable.startsWith("equistim_") || !taken.add(variable)) {
        variable = variable.startsWith("equistim_") ? "_" + variable : variable + "_";
      }
      boolean isReset = context.layout.resets().contains(column);
      String usual = options.standsAlone() ? variable : isReset ? "" : Verilog.plain(name);
      String field = inItems ? options.fields().getOrDefault(name, usual) : "";
      Map<String, Object> port = context.signal(column);
      port.put("variable", variable);
      port.put("is_reset", isReset);
      port.put("field", Fields.name(field));
      port.put("cast", Fields.cast(field));
      ports.add(port);
    }
    return ports;
  }

  /** A long text as short string literals: simulators limit the length of one. */
  private static List<String> pieces(String text) {
    return Pattern.compile("(?s).{1,80}")
        .matcher(text)
        .results()
        .map(piece -> Verilog.string(piece.group()))
        .toList();
  }

  private static String listed(String word) {
    return word.matches("[\\w+./@:,=-]+")
        ? word
        : '"' + Text.printable(word).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static void require(String option, @Nullable String value, Predicate<String> valid) {
    if (value != null && !valid.test(value)) {
      throw new BadInputException(option + " takes a SystemVerilog name, not " + Text.quote(value));
    }
  }
}
