package equistim.bench;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Mutants found against simulated cycles, as SVG with a panel for each design. */
final class Curves {
  /** The mutants that a stimulus has found after any number of its cycles. */
  record Curve(String name, long cycles, LongToDoubleFunction found) {}

  private static final List<String> COLOURS = List.of("#888888", "#d2691e", "#2e8b57", "#0b6fb8");
  private static final int ACROSS = 3;
  private static final int WIDTH = 300;
  private static final int HEIGHT = 220;
  private static final int POINTS = 60;
  private static final int GRID = 50;

  private Curves() {}

  static String of(Map<String, List<Curve>> panels) {
    StringBuilder svg =
        new StringBuilder(
            format(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d'"
                    + " font-family='sans-serif' font-size='12'>\n"
                    + "<rect width='100%%' height='100%%' fill='white'/>\n"
                    + "<text x='40' y='18'>mutants found against simulated cycles</text>\n",
                ACROSS * WIDTH, 30 + (panels.size() + ACROSS - 1) / ACROSS * HEIGHT));
    List<Curve> legend = panels.values().stream().findFirst().orElse(List.of());
    for (int c = 0; c < legend.size(); c++) {
      svg.append(
          format(
              "<text x='%d' y='18' fill='%s' font-weight='bold'>%s</text>\n",
              WIDTH + 40 + 70 * c, COLOURS.get(c), legend.get(c).name));
    }
    int index = 0;
    for (Map.Entry<String, List<Curve>> panel : panels.entrySet()) {
      svg.append(
          format(
              "<g transform='translate(%d %d)'>\n<text x='40' y='14'>%s</text>\n%s</g>\n",
              index % ACROSS * WIDTH,
              30 + index / ACROSS * HEIGHT,
              panel.getKey().replace("&", "&amp;").replace("<", "&lt;"),
              panel(panel.getValue())));
      index++;
    }
    return svg + "</svg>\n";
  }

  private static String panel(List<Curve> curves) {
    double decades =
        Math.log10((double) curves.stream().mapToLong(Curve::cycles).reduce(100, Math::max));
    double most =
        curves.stream().mapToDouble(c -> c.found.applyAsDouble(c.cycles)).reduce(1, Math::max);
    double top = GRID * Math.ceil(most / GRID);
    DoubleUnaryOperator x = decade -> 40 + 240 * (decade - 1) / (decades - 1);
    DoubleUnaryOperator y = found -> 190 - 165 * found / top;
    StringBuilder svg = new StringBuilder();
    for (int found = 0; found <= top; found += GRID) {
      svg.append(
          format(
              "<path d='M40 %1$.0fH280' stroke='#ddd'/><text x='35' y='%1$.0f' dy='4'"
                  + " text-anchor='end'>%2$d</text>\n",
              y.applyAsDouble(found), found));
    }
    for (int decade = 1; decade <= decades; decade++) {
      svg.append(
          format(
              "<path d='M%1$.0f 25V190' stroke='#ddd'/><text x='%1$.0f' y='207'"
                  + " text-anchor='middle'>10<tspan dy='-5' font-size='9'>%2$d</tspan></text>\n",
              x.applyAsDouble(decade), decade));
    }
    for (int c = 0; c < curves.size(); c++) {
      Curve curve = curves.get(c);
      double last = Math.log10((double) Math.max(10, curve.cycles));
      String points =
          IntStream.rangeClosed(0, POINTS)
              .mapToDouble(point -> 1 + (last - 1) * point / POINTS)
              .mapToObj(
                  decade ->
                      format(
                          "%.0f,%.1f",
                          x.applyAsDouble(decade),
                          y.applyAsDouble(
                              curve.found.applyAsDouble(Math.round(Math.pow(10, decade))))))
              .collect(Collectors.joining(" "));
      svg.append(
          format(
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>\n",
              points, COLOURS.get(c)));
    }
    return svg.toString();
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
