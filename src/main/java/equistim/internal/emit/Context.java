package equistim.internal.emit;

import equistim.internal.support.BitRows;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import java.util.HashMap;
import java.io.IOException;
import equistim.internal.circuit.Layout;
import java.util.List;
import java.util.Map;
import equistim.internal.circuit.Stimulus;
import equistim.internal.support.Text;
import equistim.internal.support.Version;
import equistim.internal.circuit.Word;
import java.io.Writer;

/** What the emitters of one run share: the design, the folder, and the variables of every template. */
final class Context {
  final Circuit circuit;
  final Layout layout;
  final HdlNames names;
  final OutputFolder folder;
  final Run run;
  private final Templates templates;
  private final Map<String, Object> variables = new HashMap<>();

  Context(Run run, OutputFolder folder, Templates templates) {
    this.run = run;
    this.folder = folder;
    this.templates = templates;
    circuit = run.circuit();
    layout = Layout.of(circuit);
    names = new HdlNames(circuit, layout);
    variables.put("version", Version.NUMBER);
    variables.put("cycles", run.cycles());
    variables.put("seed", run.seed());
    variables.put("first_trace", run.firstTrace());
    variables.put("traces", run.traces());
    variables.put("design", design());
  }

  void render(String template, Map<String, Object> more, Writer out) throws IOException {
    Map<String, Object> model = new HashMap<>(variables);
    model.putAll(more);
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
    Lazy rows = new Lazy(values.rows(), row -> Map.of(
        "cycle", row,
        "inputs", decimals(values, row, layout.inputs()),
        "registers", decimals(values, row, layout.registers()),
        "outputs", decimals(values, row, layout.outputs())));
    return Map.of("number", stimulus.number(), "first", stimulus.number() == run.firstTrace(), "rows", rows);
  }

  private static List<String> decimals(BitRows values, int row, List<Layout.Column> columns) {
    return columns.stream().map(column -> values.value(row, column.offset(), column.width()).toString()).toList();
  }

  private Map<String, Object> design() {
    Clock clock = circuit.clock();
    return Map.of(
        "name", Text.printable(circuit.name()),
        "id", names.module(),
        "clock", Map.of("name", names.clock(), "id", Verilog.identifier(names.clock()), "rising", clock == null || clock.rising()),
        "inputs", signals(layout.inputs()),
        "registers", signals(layout.registers()),
        "outputs", signals(layout.outputs()));
  }

  private List<Map<String, Object>> signals(List<Layout.Column> columns) {
    return columns.stream().map(this::signal).toList();
  }

  Map<String, Object> signal(Layout.Column column) {
    Word word = column.word();
    Map<String, Object> signal = new HashMap<>();
    signal.put("name", word.name().toString());
    signal.put("id", Verilog.identifier(names.text(column)));
    signal.put("string", Verilog.string(word.name().toString()));
    signal.put("cell", CsvEmitter.cell(word.name().toString()));
    signal.put("width", word.width());
    signal.put("range", word.range() == null ? "" : word.range().toString());
    signal.put("signed", word.signed());
    signal.put("offset", column.offset());
    signal.put("slice", "[" + (column.offset() + word.width() - 1) + ":" + column.offset() + "]");
    return signal;
  }
}
