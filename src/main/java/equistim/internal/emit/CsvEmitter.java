package equistim.internal.emit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Stimulus;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes {@code traces.csv}. */
final class CsvEmitter implements Emitter {
  private final Context context;
  private final List<Layout.Column> columns;
  private final List<Map<String, String>> wires;
  private final Writer file;
  private final StringBuilder line = new StringBuilder();

  CsvEmitter(Context context) throws IOException {
    this.context = context;
    Layout layout = context.task.layout();
    columns =
        Stream.of(layout.inputs(), layout.registers(), layout.wires())
            .flatMap(List::stream)
            .toList();
    wires =
        layout.wires().stream()
            .map(
                wire ->
                    Map.of(
                        "name",
                        wire.word().name().toString(),
                        "cell",
                        cell(wire.word().name().toString())))
            .toList();
    file = context.folder.create("traces.csv");
  }

  /** A text as a cell. One that a spreadsheet would take for a formula gets an apostrophe first. */
  static String cell(String text) {
    String inert = text.matches("(?s)\\s*[=+\\-@].*|[\\t\\r].*") ? "'" + text : text;
    return inert.matches("[^,;\"\\s]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    context.render(
        "traces.csv.ftl",
        Map.of(
            "trace",
            context.trace(stimulus),
            "wires",
            wires,
            "rows",
            Templates.directive(out -> rows(stimulus, out))),
        file);
  }

  private void rows(Stimulus stimulus, Writer out) throws IOException {
    BitRows values = stimulus.waveform().before().values();
    for (int row = 0; row < values.rows(); row++) {
      line.append(stimulus.number()).append(',').append(row);
      for (int c = 0; c < columns.size(); c++) {
        Layout.Column column = columns.get(c);
        if (column.width() < Long.SIZE) {
          line.append(',').append(values.bits(row, column.offset(), column.width()));
        } else {
          line.append(',').append(values.value(row, column.offset(), column.width()));
        }
      }
      Chunks.spill(line.append('\n'), out);
    }
    Chunks.drain(line, out);
  }
}
