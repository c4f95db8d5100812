package equistim.internal.flow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import equistim.cli.Cli;
import equistim.testing.EveryEngine;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepeatabilityTest {
  @TempDir Path folder;

  @EveryEngine
  void aTraceDependsOnItsNumberAlone(String engine) {
    for (String name : List.of("iscas89/s298.bench", "iscas89/s820.bench")) {
      List<Object> job = List.of(Tools.shared("circuits/" + name), "--engine", engine);
      List<String> alone = rows(job, "--first-trace", 50, "--traces", 10, "--threads", 1);
      assertEquals(10 * 41, alone.size());
      assertEquals(alone, rows(job, "--first-trace", 50, "--traces", 10, "--threads", 2));
      assertEquals(alone, rows(job, "--traces", 60, "--threads", 1));
      assertEquals(alone, rows(job, "--traces", 60, "--threads", 2));
      assertEquals(alone, rows(job, "--traces", 200, "--threads", 2, "--recover", "sat"));
      assertNotEquals(alone, rows(job, "--traces", 60, "--seed", 2));
    }
  }

  /**
   * Each process has other addresses, and so other hits in CUDD's caches. This circuit is sifted.
   */
  @Test
  void anotherProcessDrawsTheSameTraces() {
    List<Object> job =
        List.of(
            Tools.shared("circuits/iscas89/s641.bench"),
            "--engine",
            "layers",
            "--reduce",
            "off",
            "--first-trace",
            50,
            "--traces",
            10);
    List<String> here = rows(job);
    Tools.run(
            folder, Tools.LAUNCHER, "sample", job, "--cycles", 40, "--emit", "csv", "--out", folder)
        .ok();
    assertEquals(here, Tools.read(folder.resolve("traces.csv")).lines().skip(1).toList());
  }

  private List<String> rows(Object... options) {
    Cli.run("sample", List.of(options), "--cycles", 40, "--emit", "csv", "--out", folder).ok();
    return Tools.read(folder.resolve("traces.csv"))
        .lines()
        .filter(line -> line.matches("5\\d,.*"))
        .toList();
  }
}
