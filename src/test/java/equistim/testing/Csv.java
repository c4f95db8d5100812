package equistim.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A {@code traces.csv} whose names need no quotes and whose values fit a long. */
public record Csv(List<String> header, List<List<long[]>> traces) {
  public static Csv read(Path folder) {
    List<String> lines = Tools.read(folder.resolve("traces.csv")).lines().toList();
    Map<Long, List<long[]>> traces = new LinkedHashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      long[] row = Arrays.stream(line.split(",", -1)).mapToLong(Long::parseLong).toArray();
      List<long[]> trace = traces.computeIfAbsent(row[0], number -> new ArrayList<>());
      assertEquals(trace.size(), row[1]);
      trace.add(row);
    }
    assertFalse(traces.isEmpty(), "no trace: a loop over them would check nothing");
    return new Csv(List.of(lines.get(0).split(",", -1)), List.copyOf(traces.values()));
  }

  /** The values of one signal in a trace. */
  public List<Long> values(List<long[]> trace, String name) {
    int column = header.indexOf(name);
    assertTrue(column >= 0, name + " is not among " + header);
    return trace.stream().map(row -> row[column]).toList();
  }

  /** For each cycle, the bits named {@code prefix}0, {@code prefix}1 and so on as one number. */
  public List<Integer> packed(List<long[]> trace, String prefix, int bits) {
    int first = header.indexOf(prefix + 0);
    return trace.stream()
        .map(row -> IntStream.range(0, bits).map(bit -> (int) row[first + bit] << bit).sum())
        .toList();
  }
}
