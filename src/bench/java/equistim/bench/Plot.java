package equistim.bench;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Circuits solved against time, as SVG. */
final class Plot {
  private static final double FIRST_SECOND = 0.2;
  private static final List<String> COLOURS = List.of("#0b6fb8", "#d2691e");

  private Plot() {}

  /** Takes, for each engine, the seconds of each circuit that it solved. */
  static String of(Map<String, List<Double>> series, double limit, int circuits) {
    DoubleUnaryOperator x =
        seconds ->
            50
                + 560
                    * Math.log(Math.max(seconds, FIRST_SECOND) / FIRST_SECOND)
                    / Math.log(limit / FIRST_SECOND);
    DoubleUnaryOperator y = solved -> 290 - 260 * solved / circuits;
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 335' font-family='sans-serif'"
                + " font-size='12'>\n"
                + "<rect width='640' height='335' fill='white'/>\n"
                + "<text x='50' y='18'>circuits solved, of "
                + circuits
                + "</text>\n<text x='280' y='326'>seconds for each</text>\n");
    for (int solved = 0; solved <= circuits; solved += 20) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path d='M50 %1$.0fH610' stroke='#ddd'/><text x='44' y='%1$.0f'"
                  + " text-anchor='end'>%2$d</text>\n",
              y.applyAsDouble(solved),
              solved));
    }
    for (int seconds : new int[] {1, 3, 10, 30, 60}) {
      if (seconds <= limit) {
        svg.append(
            String.format(
                Locale.ROOT,
                "<path d='M%1$.0f 30V290' stroke='#ddd'/><text x='%1$.0f' y='306'"
                    + " text-anchor='middle'>%2$d</text>\n",
                x.applyAsDouble(seconds),
                seconds));
      }
    }
    int index = 0;
    for (Map.Entry<String, List<Double>> engine : series.entrySet()) {
      List<Double> times = engine.getValue().stream().sorted().toList();
      String steps =
          IntStream.range(0, times.size())
              .mapToObj(
                  i ->
                      String.format(
                          Locale.ROOT,
                          "H%.1fV%.1f",
                          x.applyAsDouble(times.get(i)),
                          y.applyAsDouble(i + 1)))
              .collect(Collectors.joining());
      svg.append(
          String.format(
              Locale.ROOT,
              "<path d='M50 290%1$s' fill='none' stroke='%2$s' stroke-width='2'/><text x='60'"
                  + " y='%3$d' fill='%2$s'>%4$s: %5$d</text>\n",
              steps,
              COLOURS.get(index % COLOURS.size()),
              48 + 16 * index++,
              engine.getKey(),
              times.size()));
    }
    return svg + "</svg>\n";
  }
}
