package equistim.internal.close;

import equistim.error.BadInputException;
import equistim.internal.files.TextFile;
import equistim.internal.text.Text;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Matches the points of a coverage file with goals, by the name of the file, the line and the
 * instance.
 */
public final class Points {
  private static final Pattern IF = Pattern.compile("\\bif\\b|`");
  private static final Pattern ITEM = Pattern.compile("[:,`]|\\bdefault\\b");
  private static final Pattern COVER = Pattern.compile("\\bcover|[`:]");

  private final List<Aim> aims;
  private final Map<String, List<Integer>> byPlace = new HashMap<>();
  private final Map<String, List<String>> sources = new HashMap<>();

  public Points(List<Aim> aims) {
    this.aims = aims;
    for (int a = 0; a < aims.size(); a++) {
      Aim aim = aims.get(a);
      if ((aim.kind().equals(Aim.ARM) || aim.kind().equals(Aim.COVER))
          && !aim.file().isEmpty()
          && Files.isRegularFile(Path.of(aim.file()))) {
        byPlace
            .computeIfAbsent(name(aim.file()) + ":" + aim.line(), place -> new ArrayList<>())
            .add(a);
        sources.computeIfAbsent(
            name(aim.file()), name -> TextFile.read(Path.of(aim.file())).text().lines().toList());
      }
    }
  }

  /** The goals that a coverage file has counted. It must fit the source as that is now. */
  public BitSet counted(List<CoverageFile.Point> points, String file) {
    List<CoverageFile.Point> own =
        points.stream().filter(point -> sources.containsKey(name(point.file()))).toList();
    if (own.isEmpty()) {
      throw new BadInputException(
          points.isEmpty()
              ? file
                  + ": there is no branch, case item or cover in it; was it made with"
                  + " --coverage-line?"
              : points.get(0).place()
                  + ": this is the coverage of another design: "
                  + Text.quote(points.get(0).file())
                  + " is none of its files, and nor is any other");
    }
    own.forEach(this::requireFit);
    BitSet counted = new BitSet();
    for (List<Integer> goals : goalsOf(own, true)) {
      goals.forEach(counted::set);
    }
    return counted;
  }

  /** The goals that have a point at all. */
  public BitSet measured(List<CoverageFile.Point> points) {
    BitSet measured = new BitSet();
    goalsOf(points, false).forEach(goals -> goals.forEach(measured::set));
    return measured;
  }

  /** Of several alike on one line, the first point is the first goal's. */
  private List<List<Integer>> goalsOf(List<CoverageFile.Point> points, boolean counted) {
    Map<String, List<CoverageFile.Point>> alike = new HashMap<>();
    points.forEach(point -> alike.computeIfAbsent(key(point), key -> new ArrayList<>()).add(point));
    alike.values().forEach(group -> group.sort((a, b) -> Integer.compare(a.column(), b.column())));
    List<List<Integer>> found = new ArrayList<>();
    for (List<CoverageFile.Point> group : alike.values()) {
      CoverageFile.Point first = group.get(0);
      Map<String, List<Integer>> byScope = new HashMap<>();
      byPlace.getOrDefault(name(first.file()) + ":" + first.line(), List.of()).stream()
          .filter(a -> fits(first, aims.get(a)))
          .forEach(
              a -> byScope.computeIfAbsent(aims.get(a).scope(), scope -> new ArrayList<>()).add(a));
      if (byScope.keySet().stream().anyMatch(scope -> isIn(first, scope))) {
        byScope.keySet().removeIf(scope -> !isIn(first, scope));
      }
      for (List<Integer> goals : byScope.values()) {
        found.add(
            goals.size() == group.size()
                ? IntStream.range(0, goals.size())
                    .filter(i -> !counted || group.get(i).counted())
                    .mapToObj(goals::get)
                    .toList()
                : !counted || group.stream().allMatch(CoverageFile.Point::counted)
                    ? goals
                    : List.of());
      }
    }
    return found;
  }

  /** Code that parameters rule out has points and no goals, so it is the text that must fit. */
  private void requireFit(CoverageFile.Point point) {
    List<String> lines = sources.getOrDefault(name(point.file()), List.of());
    Pattern expected = point.isCover() ? COVER : point.what().equals("case") ? ITEM : IF;
    if (point.line() < 1
        || point.line() > lines.size()
        || !expected.matcher(lines.get(point.line() - 1)).find()) {
      throw new BadInputException(
          point.place()
              + ": this is the coverage of another version: "
              + Text.printable(name(point.file()))
              + ":"
              + point.line()
              + " has no "
              + (point.isCover() ? "cover" : point.what().equals("case") ? "case item" : "if"));
    }
  }

  private static boolean fits(CoverageFile.Point point, Aim aim) {
    return point.isCover()
        ? aim.kind().equals(Aim.COVER)
        : keyword(point).equals(aim.keyword().replace("default", "case"));
  }

  /**
   * A generate block is no part of a point's path, and a shared counter stands for every instance.
   */
  private static boolean isIn(CoverageFile.Point point, String scope) {
    return !scope.isEmpty() && (point.hierarchy() + ".").endsWith("." + scope);
  }

  private static String key(CoverageFile.Point point) {
    return String.join(
        "\0",
        name(point.file()),
        "" + point.line(),
        point.isCover() ? "" : keyword(point),
        point.hierarchy());
  }

  private static String keyword(CoverageFile.Point point) {
    return point.what().replace("elsif", "if");
  }

  private static String name(String file) {
    return new File(file.replace('\\', '/')).getName();
  }
}
