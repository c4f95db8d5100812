package equistim.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.testing.ChiSquare;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PaperExampleTest {
  private static final int DRAWS = 70_000;

  /** The README's table is this measurement. */
  @Test
  void theSevenTracesAreEquallyLikelyAndCoinFlipsAreNot(@TempDir Path folder) {
    String table = Tools.run(folder, Tools.ROOT.resolve("examples/paper/frequencies")).ok().out();
    List<String[]> rows = table.lines().skip(2).map(line -> line.split("\\|", -1)).toList();
    assertEquals(7, rows.size());
    assertTrue(test(rows, 2).passes());
    assertFalse(test(rows, 3).passes());
    assertTrue(Tools.read(Tools.ROOT.resolve("README.md")).contains(table), table);
  }

  private static ChiSquare test(List<String[]> rows, int column) {
    double each = DRAWS / 7.0;
    return new ChiSquare(
        rows.stream()
            .mapToDouble(row -> Math.pow(Double.parseDouble(row[column]) * DRAWS - each, 2) / each)
            .sum(),
        6);
  }
}
