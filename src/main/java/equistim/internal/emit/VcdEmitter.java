package equistim.internal.emit;

import static java.util.Objects.requireNonNull;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Port;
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
 * Writes a VCD file for each trace, with the moments of the {@link Schedule}. The circuit knows
 * only the values after all edges of a cycle, and they are shown from its active edge on.
 */
final class VcdEmitter implements Emitter {
  private static final String FIRST_CLOCK_CODE = "!";
  private static final int PICOSECONDS_IN_NS = 1000;

  private record Variable(List<String> scope, String kind, int width, String code, String name) {}

  private final Context context;
  private final Layout.Column[] columns;
  private final String[] codes;
  private final String[] clockCodes;
  private final long[] halfPeriods;
  private final List<Map<String, Object>> declarations = new ArrayList<>();
  private final Schedule schedule;

  /** The file's unit of time in picoseconds, and in that unit a tick and the inputs' lead. */
  private final long unit;

  private final long tick;
  private final long setup;
  private final StringBuilder text = new StringBuilder();
  private @Nullable Samples last;
  private int lastRow;

  /** The tick of the coming active edge. */
  private long ticks;

  VcdEmitter(Context context) {
    this.context = context;
    schedule = context.schedule;
    long lead = schedule.setupSteps() * schedule.step();
    unit =
        lead % PICOSECONDS_IN_NS == 0 && schedule.tick() % PICOSECONDS_IN_NS == 0
            ? PICOSECONDS_IN_NS
            : 1;
    tick = schedule.tick() / unit;
    setup = lead / unit;
    Map<Name, Layout.Column> distinct = new LinkedHashMap<>();
    context.layout.all().forEach(column -> distinct.putIfAbsent(column.word().name(), column));
    // An inout shows what is on the wire, whoever drives it.
    context.layout.outputs().stream()
        .filter(column -> context.wiring.isIn(Port.Kind.INOUT, context.names.identifier(column)))
        .forEach(column -> distinct.put(column.word().name(), column));
    columns =
        distinct.values().stream()
            .sorted(
                Comparator.comparing(column -> column.word().name().scope(), VcdEmitter::compare))
            .toArray(Layout.Column[]::new);
    codes = IntStream.range(0, columns.length).mapToObj(VcdEmitter::code).toArray(String[]::new);
    int clocks = schedule.clocks().size();
    clockCodes =
        IntStream.range(0, clocks)
            .mapToObj(c -> c == 0 ? FIRST_CLOCK_CODE : code(columns.length + c))
            .toArray(String[]::new);
    halfPeriods = IntStream.range(0, clocks).mapToLong(schedule::halfPeriod).toArray();
    declare();
  }

  private static int compare(List<String> scope, List<String> other) {
    return Arrays.compare(scope.toArray(String[]::new), other.toArray(String[]::new));
  }

  private void declare() {
    List<Variable> variables = new ArrayList<>();
    for (int c = 0; c < clockCodes.length; c++) {
      String name = c == 0 ? context.names.clock() : schedule.clocks().get(c).clock().name();
      List<String> path =
          context.wiring.isIn(Port.Kind.INTERFACE, name)
              ? List.of(name.split("\\.", -1))
              : List.of(name);
      int leaf = path.size() - 1;
      variables.add(
          new Variable(path.subList(0, leaf), "wire", 1, clockCodes[c], token(path.get(leaf))));
    }
    Set<Layout.Column> registers = Set.copyOf(context.layout.registers());
    for (int c = 0; c < columns.length; c++) {
      Word word = columns[c].word();
      String name =
          token(context.names.text(columns[c]))
              + word.name().subscripts()
              + (word.range() == null ? "" : " " + word.range());
      String kind = registers.contains(columns[c]) ? "reg" : "wire";
      variables.add(new Variable(word.name().scope(), kind, word.width(), codes[c], name));
    }
    variables.sort(Comparator.comparing(Variable::scope, VcdEmitter::compare));
    List<String> scope = List.of();
    for (Variable variable : variables) {
      scope = enter(scope, variable.scope);
      declarations.add(
          Map.of(
              "kind", variable.kind,
              "width", variable.width,
              "code", variable.code,
              "name", variable.name));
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
            "trace",
            context.trace(stimulus),
            "declarations",
            declarations,
            "timescale",
            unit == 1 ? "1ps" : "1ns",
            "changes",
            Templates.directive(out -> changes(stimulus, out))));
  }

  private void changes(Stimulus stimulus, Writer out) throws IOException {
    last = null;
    ticks = 0;
    for (Iterator<Waveform> blocks = context.prefix(true).iterator(); blocks.hasNext(); ) {
      Waveform block = blocks.next();
      cycles(block, block.cycles(), out);
    }
    cycles(stimulus.waveform(), context.task.cycles(), out);
    Chunks.drain(text.append('#').append(timeOf(ticks)).append('\n'), out);
  }

  private void cycles(Waveform waveform, int edges, Writer out) throws IOException {
    for (int row = 0; row < waveform.cycles(); row++) {
      text.append('#').append(last == null ? 0 : timeOf(ticks) - setup);
      text.append(last == null ? "\n$dumpvars\n" : "\n");
      if (last == null || !schedule.betweenEdges()) {
        for (int c = 0; c < clockCodes.length; c++) {
          level(c, false);
        }
      }
      values(waveform.before(), row);
      if (row < edges) {
        edgesAt(ticks);
        values(requireNonNull(waveform.after()), row);
        for (long n = 1; schedule.betweenEdges() && n < 2 * halfPeriods[0]; n++) {
          edgesAt(ticks + n);
        }
        ticks += 2 * halfPeriods[0];
      }
      Chunks.spill(text, out);
    }
  }

  /** The first active edge comes half a cycle after the start. */
  private long timeOf(long moment) {
    return (moment + halfPeriods[0]) * tick;
  }

  private void edgesAt(long moment) {
    boolean stamped = false;
    for (int c = 0; c < clockCodes.length; c++) {
      if (moment % halfPeriods[c] == 0) {
        if (!stamped) {
          text.append('#').append(timeOf(moment)).append('\n');
          stamped = true;
        }
        level(c, moment / halfPeriods[c] % 2 == 0);
      }
    }
  }

  private void level(int clock, boolean active) {
    text.append(active == schedule.clocks().get(clock).clock().rising() ? '1' : '0');
    text.append(clockCodes[clock]).append('\n');
  }

  private void values(Samples samples, int row) {
    Samples before = last;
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
