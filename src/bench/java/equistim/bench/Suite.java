package equistim.bench;

import equistim.internal.read.Netlists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The circuits of a folder, with their reference counts where a {@code counts.tsv} gives them. */
final class Suite {
  /** The length for which the references hold. */
  static final int CYCLES = 256;

  static final int TRACES = 5000;

  record Entry(String name, Path file, @Nullable Double log10Count) {}

  private static final String COLUMN = "log10_count_" + CYCLES;

  private Suite() {}

  /** The arguments of a run that recovers inputs and writes no trace. */
  static List<String> job(String command, Path file, int cycles, int traces) {
    return List.of(
        command,
        file.toString(),
        "--cycles",
        Integer.toString(cycles),
        "--traces",
        Integer.toString(traces),
        "--emit",
        "none");
  }

  /** The circuits that the folder's own table lists, or else every netlist below the folder. */
  static List<Entry> of(Path folder) throws IOException {
    Path root = folder.toRealPath();
    List<Entry> listed = table(root);
    if (!listed.isEmpty()) {
      return listed;
    }
    Map<Path, Entry> known = new HashMap<>();
    table(root.resolve("..").normalize()).forEach(entry -> known.put(entry.file, entry));
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(Netlists::isNetlist)
          .sorted()
          .map(file -> known.getOrDefault(file, entry(file, null)))
          .toList();
    }
  }

  private static List<Entry> table(Path folder) throws IOException {
    Path table = folder.resolve("counts.tsv");
    List<String> lines = Files.exists(table) ? Files.readAllLines(table) : List.of();
    int column = lines.isEmpty() ? -1 : List.of(lines.get(0).split("\t", -1)).indexOf(COLUMN);
    return lines.stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .filter(cells -> column >= 0 && column < cells.length)
        .map(
            cells ->
                entry(
                    folder.resolve(cells[0]),
                    cells[column].isEmpty() ? null : Double.valueOf(cells[column])))
        .toList();
  }

  private static Entry entry(Path file, @Nullable Double count) {
    return new Entry(String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""), file, count);
  }
}
