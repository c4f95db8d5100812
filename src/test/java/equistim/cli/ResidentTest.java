package equistim.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One Java process for all the calls of a simulator, for which a sleeping process stands in. */
class ResidentTest {
  private static final List<Object> SAMPLE =
      List.of("sample", Tools.PAPER, "--cycles", 4, "--traces", 20, "--emit", "vectors");

  @TempDir Path folder;
  @TempDir Path scratch;
  private Process simulator;

  @BeforeEach
  void startSimulator() throws IOException {
    simulator = new ProcessBuilder("sleep", "600").start();
  }

  @AfterEach
  void nothingOutlivesTheSimulator() throws InterruptedException {
    simulator.destroy();
    simulator.waitFor();
    awaitResidents(0);
    assertEquals(List.of(), List.of(scratch.toFile().list()));
  }

  @Test
  void oneProcessGivesWhatSeparateRunsGive() {
    call(SAMPLE, "--seed", 1, "--out", "first").ok();
    List<ProcessHandle> first = residents();
    assertEquals(1, first.size());
    call(SAMPLE, "--seed", 2, "--out", "sécond\n'run'").ok().says("sécond");
    assertEquals(first, residents());

    Cli.run(SAMPLE, "--seed", 2, "--out", folder.resolve("alone")).ok();
    Map<String, String> alone = Tools.tree(folder.resolve("alone"));
    Tools.run(folder, "bash", "-c", "mv s*cond* second").ok();
    assertEquals(alone, Tools.tree(folder.resolve("second")));
    assertNotEquals(alone, Tools.tree(folder.resolve("first")));
  }

  @Test
  void failuresKeepTheirMessageAndStatus() {
    for (String cover : List.of("0", "nothing_so_named", "")) {
      List<Object> job = List.of("count", Tools.PAPER, "--cycles", 4, "--cover", cover);
      Outcome served = call(job);
      assertNotEquals(0, served.status());
      assertEquals(Tools.run(folder, Tools.LAUNCHER, job), served);
    }
  }

  @Test
  void aChangedDesignIsReadAgain() {
    Path design = folder.resolve("design.bench");
    List<Object> job = List.of("count", design, "--cycles", 3, "--cache", "cache");
    Tools.write(design, "INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n");
    String before = call(job).ok().out();
    Tools.write(design, "INPUT(a)\nOUTPUT(q)\nq = DFF(q)\n");
    String after = call(job).ok().out();
    assertNotEquals(before, after);
    assertEquals(Tools.run(folder, Tools.LAUNCHER, job).out(), after);
  }

  @Test
  void aLimitEndsTheProcessAndTheNextCallStartsAnother() throws InterruptedException {
    assertEquals(Main.LIMIT, call(SAMPLE, "--memory-limit", "1M").status());
    awaitResidents(0);
    call(SAMPLE).ok();
    assertEquals(1, residents().size());
  }

  @Test
  void aCallSurvivesTheLossOfTheProcess() throws InterruptedException {
    call(SAMPLE).ok();
    residents().forEach(ProcessHandle::destroyForcibly);
    awaitResidents(0);
    call(SAMPLE, "--out", "after").ok();
    assertTrue(Files.exists(folder.resolve("after/manifest.json")));
  }

  private Outcome call(Object... words) {
    return Tools.run(
        folder,
        Map.of("EQUISTIM_CALLER", "" + simulator.pid(), "TMPDIR", scratch.toString()),
        Tools.LAUNCHER,
        List.of(words));
  }

  private List<ProcessHandle> residents() {
    return ProcessHandle.allProcesses()
        .filter(process -> process.info().commandLine().orElse("").contains(scratch.toString()))
        .toList();
  }

  private void awaitResidents(int wanted) throws InterruptedException {
    for (int tries = 0; tries < 3000 && residents().size() != wanted; tries++) {
      TimeUnit.MILLISECONDS.sleep(20);
    }
    assertEquals(wanted, residents().size());
  }
}
