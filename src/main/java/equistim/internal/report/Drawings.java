package equistim.internal.report;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Stimulus;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The geometry of a report's charts, as SVG path data. */
final class Drawings {
  private static final int SHADES = 8;

  private static final int MOST_WAVE_SIGNALS = 24;

  private Drawings() {}

  /** A curve in a box of 100 by 100. */
  static String curve(IntArrayList values, int top) {
    return IntStream.range(0, values.size())
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "%.1f %.1f",
                    100.0 * i / Math.max(1, values.size() - 1),
                    100 - 100.0 * values.get(i) / Math.max(1, top)))
        .collect(Collectors.joining("L", "M", ""));
  }

  /** One path of unit cells for each shade. Any value that occurs at all has at least the first. */
  static List<Map<String, Object>> heatMap(int[][] cells, int values) {
    List<StringBuilder> paths = Stream.generate(StringBuilder::new).limit(SHADES).toList();
    for (int time = 0; time < cells.length; time++) {
      double total = Arrays.stream(cells[time]).sum();
      for (int value = 0; value < values; value++) {
        if (cells[time][value] > 0) {
          paths
              .get((int) Math.min(SHADES - 1, SHADES * Math.sqrt(cells[time][value] / total)))
              .append("M" + time + " " + (values - 1 - value) + "h1v1h-1z");
        }
      }
    }
    return IntStream.range(0, SHADES)
        .mapToObj(
            shade ->
                Map.<String, Object>of(
                    "opacity", (shade + 1.0) / SHADES, "path", paths.get(shade).toString()))
        .toList();
  }

  /** The first cycles of a trace: for each signal, its stretches of one value. */
  static Map<String, Object> waves(Stimulus stimulus, Columns columns, int mostCycles) {
    Samples samples = stimulus.waveform().before();
    int cycles = Math.min(mostCycles, stimulus.waveform().cycles());
    Set<Name> shown = new HashSet<>();
    List<Map<String, Object>> signals =
        Stream.of(
                columns.layout.inputs().stream().limit(8),
                columns.mappedInTrace.stream().limit(12),
                columns.layout.outputs().stream())
            .flatMap(group -> group)
            .filter(column -> shown.add(column.word().name()))
            .limit(MOST_WAVE_SIGNALS)
            .map(
                column -> {
                  List<Map<String, Object>> stretches = new ArrayList<>();
                  for (int from = 0, to = 1; from < cycles; from = to++) {
                    String text = value(samples, from, column);
                    while (to < cycles && value(samples, to, column).equals(text)) {
                      to++;
                    }
                    stretches.add(
                        Map.of("from", from, "length", to - from, "text", Report.clip(text)));
                  }
                  return Map.<String, Object>of(
                      "name",
                      Report.clip(column.word().name().toString()),
                      "is_bit",
                      column.width() == 1 && column.word().labels().isEmpty(),
                      "stretches",
                      stretches);
                })
            .toList();
    return Map.of("number", stimulus.number(), "cycles", cycles, "signals", signals);
  }

  static String value(Samples samples, int row, Layout.Column column) {
    if (IntStream.range(0, column.width())
        .anyMatch(bit -> !samples.isKnown(row, column.offset() + bit))) {
      return "x";
    }
    BigInteger value = samples.values().value(row, column.offset(), column.width());
    return column
        .word()
        .labels()
        .getOrDefault(
            value, column.width() > Byte.SIZE ? "'h" + value.toString(16) : value.toString());
  }
}
