package equistim.bench;

import equistim.Equistim;
import equistim.Insides;
import equistim.cli.Jobs;
import equistim.error.EquistimException;
import equistim.internal.circuit.Circuit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A row of a table of designs: an RTL block with a corner to reach.
 *
 * @param design the files and the options that read them, with absolute paths
 * @param log10Count the reference count of observed traces, if the table has one
 */
record Block(
    String name,
    List<String> design,
    Path constraints,
    int cycles,
    String observe,
    @Nullable Double log10Count) {

  private static final List<String> REQUIRED = List.of("name", "cycles", "observe", "files");

  /**
   * Reads a table of tab-separated columns. Its {@code files}, and the folders after {@code -I} in
   * its {@code options}, are relative to the sources. Its {@code wrapper} and {@code constraints},
   * which default to none and {@code NAME.sva}, are relative to the table.
   */
  static List<Block> table(Path table, Path sources) throws IOException {
    List<String> lines = Files.readAllLines(table);
    List<String> header = lines.isEmpty() ? List.of() : cells(lines.get(0).replace("\uFEFF", ""));
    if (!header.containsAll(REQUIRED)) {
      throw new IllegalArgumentException(table + ":1: a table has the columns " + REQUIRED);
    }
    List<Block> blocks = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      List<String> cells = cells(lines.get(line));
      Map<String, String> row =
          IntStream.range(0, Math.min(header.size(), cells.size()))
              .filter(c -> !cells.get(c).isEmpty())
              .boxed()
              .collect(Collectors.toMap(header::get, cells::get, (first, second) -> first));
      try {
        if (!row.isEmpty()) {
          blocks.add(of(row, table.toAbsolutePath().resolveSibling(""), sources.toRealPath()));
        }
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(table + ":" + (line + 1) + ": " + e.getMessage(), e);
      }
    }
    return blocks;
  }

  /** The arguments of a run that draws traces and writes none. */
  List<String> job(int traces) {
    List<String> job = new ArrayList<>(List.of("sample"));
    job.addAll(design);
    job.addAll(List.of("--constraints", constraints.toString(), "--cycles", "" + cycles));
    job.addAll(List.of("--observe", observe, "--traces", "" + traces, "--emit", "none"));
    return job;
  }

  /** A row with so many cells after the name, of which the first says what went wrong. */
  String failedRow(EquistimException failure, int cells) {
    String message = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return "| " + name + " | " + message.replace("|", "\\|") + " |".repeat(cells);
  }

  /** Reads the design in this process. */
  Circuit circuit() {
    try (Equistim equistim = Equistim.builder().warnings(warning -> {}).build()) {
      return Insides.circuit(equistim.load(Jobs.design(job(1))));
    }
  }

  private static Block of(Map<String, String> row, Path beside, Path sources) {
    if (!row.keySet().containsAll(REQUIRED)) {
      throw new IllegalArgumentException("a row needs each of " + REQUIRED);
    }
    List<String> design = new ArrayList<>();
    words(row, "files").forEach(file -> design.add(sources.resolve(file).toString()));
    words(row, "wrapper").forEach(file -> design.add(beside.resolve(file).toString()));
    String before = "";
    for (String word : words(row, "options")) {
      design.add(before.equals("-I") ? sources.resolve(word).toString() : word);
      before = word;
    }
    String name = row.getOrDefault("name", "");
    String count = row.get("log10_observed");
    return new Block(
        name,
        design,
        beside.resolve(row.getOrDefault("constraints", name + ".sva")),
        Integer.parseInt(row.getOrDefault("cycles", "")),
        row.getOrDefault("observe", ""),
        count == null ? null : Double.valueOf(count));
  }

  private static List<String> cells(String line) {
    return Arrays.stream(line.split("\t", -1)).map(String::strip).toList();
  }

  private static List<String> words(Map<String, String> row, String column) {
    return Arrays.stream(row.getOrDefault(column, "").split(" +", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
