package equistim.internal.emit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Port;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Stimulus;
import equistim.internal.circuit.Waveform;
import equistim.internal.circuit.Word;
import equistim.internal.files.Version;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import equistim.internal.warmup.Prefix;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the emitters of one run share: the design, the folder, and the variables of every template.
 */
final class Context {
  final Run run;
  final Task task;
  final Circuit circuit;
  final Layout layout;
  final HdlNames names;
  final Wiring wiring;
  final Schedule schedule;
  final OutputFolder folder;
  final Budget budget;
  private final Supplier<Templates> loader;
  private @Nullable Templates templates;
  private final BitSet tainted;
  private final Map<String, Object> variables = new HashMap<>();

  Context(Run run, OutputFolder folder, Supplier<Templates> loader, Budget budget) {
    this.run = run;
    this.folder = folder;
    this.loader = loader;
    this.budget = budget;
    task = run.task();
    circuit = task.circuit();
    layout = Layout.of(circuit);
    names = new HdlNames(circuit, layout);
    wiring = new Wiring(circuit);
    schedule = Schedule.of(circuit, names.clock());
    tainted = new Cones(task.problem().aig(), task.problem().registers()).tainted();
    int width = layout.literals().length;
    Prefix prefix = task.opening().prefix();
    variables.put("version", Version.NUMBER);
    variables.put("cycles", task.cycles());
    variables.put("seed", run.draws().seed());
    variables.put("first_trace", run.draws().first());
    variables.put("traces", run.draws().count());
    variables.put("uniform", run.compiled().plan().isUniform());
    variables.put("design", design());
    variables.put(
        "row",
        Map.of(
            "width",
            width,
            "chunks",
            Math.max(1, (width + VectorEmitter.CHUNK_BITS - 1) / VectorEmitter.CHUNK_BITS)));
    variables.put(
        "start",
        Map.of(
            "prefix_cycles",
            prefix.cycles(),
            "needs_power_up",
            prefix.needsPowerUp() && !task.opening().deposits(),
            "deposits",
            task.opening().deposits()));
  }

  /** Whether any bit of a row can depend on an x. */
  boolean hasUnknowns() {
    return layout.all().stream().anyMatch(this::mayBeUnknown);
  }

  /** The rows before cycle 0, a block at a time. */
  Stream<Waveform> prefix(boolean afterEdges) {
    return task.opening()
        .prefix()
        .waveforms(new Recorder.Probes(layout.literals(), afterEdges))
        .peek(block -> budget.check());
  }

  void render(String template, Map<String, Object> more, Writer out) throws IOException {
    Map<String, Object> model = new HashMap<>(variables);
    model.putAll(more);
    if (templates == null) {
      templates = loader.get(); // FreeMarker is slow to start, and data files do without it.
    }
    templates.render(template, model, out);
  }

  /** Writes a whole file from one template. */
  void write(String file, String template, Map<String, Object> more) throws IOException {
    try (Writer out = folder.create(file)) {
      render(template, more, out);
    }
  }

  /** The variable {@code trace}. Its rows are made only if a template reads them. */
  Map<String, Object> trace(Stimulus stimulus) {
    BitRows values = stimulus.waveform().before().values();
    Lazy rows =
        new Lazy(
            values.rows(),
            row ->
                Map.of(
                    "cycle", row,
                    "inputs", decimals(values, row, layout.inputs()),
                    "registers", decimals(values, row, layout.registers()),
                    "outputs", decimals(values, row, layout.outputs())));
    return Map.of(
        "number",
        stimulus.number(),
        "first",
        stimulus.number() == run.draws().first(),
        "rows",
        rows);
  }

  Map<String, Object> signal(Layout.Column column) {
    Word word = column.word();
    Map<String, Object> signal = new HashMap<>();
    signal.put("name", word.name().toString());
    signal.put("id", names.identifier(column));
    signal.put("addressable", !names.identifier(column).isEmpty());
    signal.put("string", Verilog.string(word.name().toString()));
    signal.put("cell", CsvEmitter.cell(word.name().toString()));
    signal.put("width", word.width());
    signal.put("range", word.range() == null ? "" : word.range().toString());
    signal.put("signed", word.signed());
    signal.put("offset", column.offset());
    signal.put("slice", "[" + (column.offset() + word.width() - 1) + ":" + column.offset() + "]");
    signal.put("may_be_unknown", mayBeUnknown(column));
    signal.put("pin", wiring.pin(names.identifier(column)));
    signal.put("path", wiring.path(names.identifier(column)));
    signal.put("is_inout", wiring.isIn(Port.Kind.INOUT, names.identifier(column)));
    return signal;
  }

  List<Block> blocks() {
    return Block.of(layout.registers(), names, this::mayBeUnknown);
  }

  /** A signal, which for a loop spans all its words, and has the name of their array. */
  Map<String, Object> block(Block block) {
    Layout.Column head = block.words().get(0);
    Map<String, Object> signal = signal(head);
    if (block.isLoop()) {
      String name = head.word().name().toString().replaceFirst("\\[-?\\d+]$", "");
      int width = head.width() * block.words().size();
      signal.put("name", name);
      signal.put("string", Verilog.string(name));
      signal.put("id", block.array());
      signal.put("path", wiring.path(block.array()));
      signal.put("width", width);
      signal.put("slice", "[" + (head.offset() + width - 1) + ":" + head.offset() + "]");
      signal.put(
          "loop",
          Map.of(
              "words",
              block.words().size(),
              "width",
              head.width(),
              "index",
              block.first() + (block.stride() > 0 ? " + i" : " - i"),
              "slice",
              "[" + head.offset() + "+" + head.width() + "*i+:" + head.width() + "]"));
    }
    return signal;
  }

  private boolean mayBeUnknown(Layout.Column column) {
    return Arrays.stream(column.word().bits()).anyMatch(bit -> tainted.get(Aig.node(bit)));
  }

  private static List<String> decimals(BitRows values, int row, List<Layout.Column> columns) {
    return columns.stream()
        .map(column -> values.value(row, column.offset(), column.width()).toString())
        .toList();
  }

  private Map<String, Object> design() {
    Rtl rtl = circuit.rtl();
    List<Map<String, Object>> resets = signals(layout.resets());
    IntStream.range(0, resets.size())
        .forEach(r -> resets.get(r).put("level", circuit.resets().get(r).level() ? 1 : 0));
    List<Map<String, Object>> clocks =
        IntStream.range(0, schedule.clocks().size()).mapToObj(this::clock).toList();
    Map<String, Object> design = new HashMap<>();
    design.put("name", Text.printable(circuit.name()));
    design.put("id", names.module());
    design.put("is_netlist", rtl == null);
    design.put("parameters", rtl == null ? Map.of() : rtl.parameters());
    design.put("clock", clocks.get(0));
    design.put("clocks", clocks);
    design.put(
        "timing",
        Map.of(
            "step_ps", schedule.step(),
            "setup_steps", schedule.setupSteps(),
            "between_edges", schedule.betweenEdges()));
    design.put("ports", wiring.variables());
    design.put("inputs", signals(layout.inputs()));
    design.put("resets", resets);
    design.put("registers", signals(layout.registers()));
    design.put("blocks", blocks().stream().map(this::block).toList());
    design.put("outputs", signals(layout.outputs()));
    return design;
  }

  private Map<String, Object> clock(int number) {
    Clock clock = schedule.clocks().get(number).clock();
    String name = number == 0 ? names.clock() : clock.name();
    return Map.of(
        "name", name,
        "id", wiring.clock(name),
        "pin", wiring.pin(wiring.clock(name)),
        "rising", clock.rising(),
        "is_port", circuit.rtl() == null || circuit.clock() != null,
        "suffix", number == 0 ? "" : "_" + number,
        "period_ps", schedule.clocks().get(number).picoseconds(),
        "half_period", schedule.halfPeriod(number));
  }

  private List<Map<String, Object>> signals(List<Layout.Column> columns) {
    return columns.stream().map(this::signal).toList();
  }
}
