package equistim.internal.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.EveryEngine;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public circuits against counts that other programs made. The benchmark checks the slow ones. */
class ReferenceCountsTest {
  @ParameterizedTest
  @CsvSource({
    "auto, 8, 20",
    "auto, 7, 1.0",
    "explicit, 8, 1.0",
    "layers, 7, 0.5",
    "squaring, 6, 0.8"
  })
  void benchmarksAgree(String engine, int secondsColumn, double mostSeconds) {
    int checked = 0;
    for (String[] row : rows("circuits/counts.tsv")) {
      if (!row[secondsColumn].isEmpty() && Double.parseDouble(row[secondsColumn]) <= mostSeconds) {
        Outcome run =
            Cli.run(
                    "count",
                    Tools.shared("circuits/" + row[0]),
                    "--cycles",
                    256,
                    "--engine",
                    engine,
                    "--json")
                .ok();
        assertEquals(Double.parseDouble(row[4]), run.log10Count(), 1e-6, row[0]);
        checked++;
      }
    }
    assertTrue(checked >= 14);
  }

  @EveryEngine
  void formatsAgree(String engine) {
    for (String[] row : rows("circuits/formats/counts.tsv")) {
      Outcome run =
          Cli.run(
                  "count",
                  Tools.shared("circuits/formats/" + row[0]),
                  "--cycles",
                  16,
                  "--engine",
                  engine,
                  "--json")
              .ok();
      assertEquals(Double.parseDouble(row[2]), run.log10Count(), 1e-6, row[0]);
      if (run.json().has("count") || new BigInteger(row[1]).bitLength() <= 53) {
        assertEquals(row[1], run.count());
      }
    }
  }

  private static List<String[]> rows(String table) {
    List<String[]> rows =
        Tools.read(Tools.shared(table)).lines().skip(1).map(line -> line.split("\t", -1)).toList();
    assertFalse(rows.isEmpty(), table + " has no rows");
    return rows;
  }
}
