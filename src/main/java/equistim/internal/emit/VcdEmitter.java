package equistim.internal.emit;

import static java.util.Objects.requireNonNull;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Stimulus;
import equistim.internal.circuit.Waveform;
import equistim.internal.circuit.Word;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a VCD file for each trace. A cycle takes 10 ns: its inputs come at the start, on the
 * inactive clock edge, and the active edge that ends it comes after 5 ns.
 */
final class VcdEmitter implements Emitter {
  private static final String CLOCK_CODE = "!";
  private static final int HALF_PERIOD = 5;

  private final Context context;
  private final Layout.Column[] columns;
  private final String[] codes;
  private final List<Map<String, Object>> declarations = new ArrayList<>();
  private final boolean rising;
  private final StringBuilder text = new StringBuilder();
  private @Nullable Samples last;
  private int lastRow;
  private long time;

  VcdEmitter(Context context) {
    this.context = context;
    Clock clock = context.circuit.clock();
    rising = clock == null || clock.rising();
    Map<Name, Layout.Column> distinct = new LinkedHashMap<>();
    context.layout.all().forEach(column -> distinct.putIfAbsent(column.word().name(), column));
    columns =
        distinct.values().stream()
            .sorted(
                Comparator.comparing(
                    column -> column.word().name().scope().toArray(String[]::new), Arrays::compare))
            .toArray(Layout.Column[]::new);
    codes = IntStream.range(0, columns.length).mapToObj(VcdEmitter::code).toArray(String[]::new);
    Set<Layout.Column> registers = Set.copyOf(context.layout.registers());
    declarations.add(
        Map.of(
            "kind", "wire", "width", 1, "code", CLOCK_CODE, "name", token(context.names.clock())));
    List<String> scope = List.of();
    for (int c = 0; c < columns.length; c++) {
      Word word = columns[c].word();
      scope = enter(scope, word.name().scope());
      String name =
          token(context.names.text(columns[c]))
              + word.name().subscripts()
              + (word.range() == null ? "" : " " + word.range());
      declarations.add(
          Map.of(
              "kind",
              registers.contains(columns[c]) ? "reg" : "wire",
              "width",
              word.width(),
              "code",
              codes[c],
              "name",
              name));
    }
    enter(scope, List.of());
  }

  /** Declares the way from one scope to another. */
  private List<String> enter(List<String> from, List<String> to) {
    int shared = 0;
    while (shared < Math.min(from.size(), to.size()) && from.get(shared).equals(to.get(shared))) {
      shared++;
    }
    from.subList(shared, from.size()).forEach(name -> declarations.add(Map.of("kind", "upscope")));
    to.subList(shared, to.size())
        .forEach(name -> declarations.add(Map.of("kind", "scope", "name", token(name))));
    return to;
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    context.write(
        "trace_" + stimulus.number() + ".vcd",
        "trace.vcd.ftl",
        Map.of(
            "trace", context.trace(stimulus),
            "declarations", declarations,
            "changes", Templates.directive(out -> changes(stimulus, out))));
  }

  private void changes(Stimulus stimulus, Writer out) throws IOException {
    last = null;
    time = 0;
    for (Iterator<Waveform> blocks = context.prefix(true).iterator(); blocks.hasNext(); ) {
      Waveform block = blocks.next();
      cycles(block, block.cycles(), out);
    }
    cycles(stimulus.waveform(), context.task.cycles(), out);
    Chunks.drain(text.append('#').append(time).append('\n'), out);
  }

  private void cycles(Waveform waveform, int edges, Writer out) throws IOException {
    for (int row = 0; row < waveform.cycles(); row++) {
      moment(waveform.before(), row, !rising);
      if (row < edges) {
        moment(requireNonNull(waveform.after()), row, rising);
      }
      Chunks.spill(text, out);
    }
  }

  private void moment(Samples samples, int row, boolean clock) {
    Samples before = last;
    text.append('#').append(time).append(before == null ? "\n$dumpvars\n" : "\n");
    text.append(clock ? '1' : '0').append(CLOCK_CODE).append('\n');
    for (int c = 0; c < columns.length; c++) {
      Layout.Column column = columns[c];
      if (before == null
          || differs(samples.values(), row, before.values(), column)
          || differs(samples.known(), row, before.known(), column)) {
        value(samples, row, column);
        text.append(codes[c]).append('\n');
      }
    }
    text.append(before == null ? "$end\n" : "");
    last = samples;
    lastRow = row;
    time += HALF_PERIOD;
  }

  private boolean differs(
      @Nullable BitRows now, int row, @Nullable BitRows before, Layout.Column column) {
    if (now == null || before == null) {
      return now != null || before != null;
    }
    for (int bit = 0; bit < column.width(); bit += Long.SIZE) {
      int count = Math.min(Long.SIZE, column.width() - bit);
      if (now.bits(row, column.offset() + bit, count)
          != before.bits(lastRow, column.offset() + bit, count)) {
        return true;
      }
    }
    return false;
  }

  private void value(Samples samples, int row, Layout.Column column) {
    boolean vector = column.width() > 1;
    text.append(vector ? "b" : "");
    for (int bit = column.offset() + column.width() - 1; bit >= column.offset(); bit--) {
      text.append(!samples.isKnown(row, bit) ? 'x' : samples.values().get(row, bit) ? '1' : '0');
    }
    text.append(vector ? " " : "");
  }

  /** A name as one token that no reader takes for a keyword. */
  private static String token(String name) {
    return (name.startsWith("$") ? "\\" + name : name).replace("$end", "_end");
  }

  /** Letters only: some readers stumble over codes with {@code $} or {@code #}. */
  private static String code(int number) {
    int digit = number % 52;
    return (number < 52 ? "" : code(number / 52 - 1))
        + (char) (digit < 26 ? 'A' + digit : 'a' + digit - 26);
  }
}
