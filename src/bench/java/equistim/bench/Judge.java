package equistim.bench;

import equistim.Goals;
import equistim.error.EquistimException;
import equistim.internal.close.Closed;
import equistim.internal.close.CoverageFile;
import equistim.internal.close.Points;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Has Verilator say what random inputs leave uncovered, and whether close then meets it. */
final class Judge {
  /** The columns of the table. All after {@code NO_POINT} count only arms that have a point. */
  private enum Column {
    ARMS("arms"),
    NO_POINT("no point"),
    LEFT("left"),
    HIT("hit"),
    FOR_EVER("never"),
    WITHIN("not within N"),
    OPEN("open"),
    CYCLES("cycles"),
    WRONG("disputed");

    final String title;

    Column(String title) {
      this.title = title;
    }
  }

  private final Map<Column, Integer> tally = new EnumMap<>(Column.class);
  private final List<String> notes = new ArrayList<>();

  private Judge() {}

  /** Returns whether every design was judged, and Verilator disputes nothing. */
  static boolean measure(List<Block> blocks, Subject.Effort effort) {
    System.out.println(
        Stream.of(Column.values())
            .map(column -> column.title)
            .collect(Collectors.joining(" | ", "| design | ", " |")));
    System.out.println("| --- |" + " ---: |".repeat(Column.values().length));
    Judge all = new Judge();
    int judged = 0;
    for (Block block : blocks) {
      try {
        Judge one = Threads.call(Budget.unlimited(), () -> of(block, effort));
        System.out.println(one.row(block.name()));
        one.tally.forEach(all::add);
        all.notes.addAll(one.notes);
        judged++;
      } catch (EquistimException e) {
        System.out.println(block.failedRow(e, Column.values().length));
      }
    }
    System.out.println(all.row("all") + "\n");
    all.notes.forEach(System.out::println);
    System.out.printf(
        Locale.ROOT,
        "Of the %d arms that %d cycles leave in each of %d designs, close hits or proves"
            + " unreachable %d, in %d cycles in all. Verilator disputes %d.%n",
        all.count(Column.LEFT),
        effort.baseline(),
        judged,
        all.count(Column.LEFT) - all.count(Column.OPEN),
        all.count(Column.CYCLES),
        all.count(Column.WRONG));
    return judged == blocks.size() && all.count(Column.WRONG) == 0;
  }

  private static Judge of(Block block, Subject.Effort effort) {
    try (Subject subject = new Subject(block, effort)) {
      Path folder = Files.createTempDirectory("equistim-bench");
      try {
        List<Run> baseline = subject.random(true, 1);
        Verilated bench = new Verilated(subject, baseline.get(0), folder);
        Path before = bench.coverage(baseline, "baseline");
        Closed closed = subject.close(Goals.all().seen(before));
        Judge judge = new Judge();
        judge.compare(
            block,
            closed,
            closed.runs().isEmpty() ? before : bench.coverage(closed.runs(), "close"));
        judge.add(Column.CYCLES, closed.runs().size() * block.cycles());
        return judge;
      } finally {
        Io.deleteTree(folder);
      }
    } catch (IOException e) {
      throw Io.failure("judge", Path.of(block.name()), e);
    }
  }

  private void compare(Block block, Closed closed, Path coverage) {
    List<Closed.Outcome> arms =
        closed.goals().stream().filter(goal -> goal.aim().kind().equals("arm")).toList();
    Points points = new Points(arms.stream().map(Closed.Outcome::aim).toList());
    List<CoverageFile.Point> counters = CoverageFile.read(TextFile.read(coverage));
    BitSet measured = points.measured(counters);
    BitSet counted = points.counted(counters, coverage.toString());
    for (int a = 0; a < arms.size(); a++) {
      Closed.Outcome arm = arms.get(a);
      add(Column.ARMS, 1);
      if (!measured.get(a)) {
        add(Column.NO_POINT, 1);
      } else if (arm.status() != Closed.Status.SEEN) {
        Column column =
            switch (arm.status()) {
              case HIT -> Column.HIT;
              case UNREACHABLE -> arm.forEver() ? Column.FOR_EVER : Column.WITHIN;
              default -> Column.OPEN;
            };
        add(Column.LEFT, 1);
        add(column, 1);
        if (column != Column.OPEN && counted.get(a) != (column == Column.HIT)) {
          add(Column.WRONG, 1);
          notes.add(
              "DISPUTED in %s: %s is called %s"
                  .formatted(block.name(), arm.aim().name(), arm.status().label()));
        }
      }
    }
  }

  private void add(Column column, int amount) {
    tally.merge(column, amount, Integer::sum);
  }

  private int count(Column column) {
    return tally.getOrDefault(column, 0);
  }

  private String row(String name) {
    return Stream.of(Column.values())
        .map(column -> Integer.toString(count(column)))
        .collect(Collectors.joining(" | ", "| " + name + " | ", " |"));
  }
}
