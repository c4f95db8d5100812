package equistim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.limits.Limits;
import equistim.testing.Tools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Input beyond a limit is exit 3, within a small heap; and running out of room leaves nothing
 * behind.
 */
class LimitsTest {
  @TempDir Path folder;

  @Test
  void eachLimitIsNamedWithinASmallHeap() throws IOException {
    List<Object> paper = List.of("count", Tools.PAPER, "--cycles", 4);
    beyond(
        Limits.GATES,
        "inspect",
        Tools.write(folder.resolve("big.aag"), "aag 2000000000 0 0 0 2000000000\n"));
    beyond(Limits.GATES, paper, "--assume", "{60000{go}} * {60000{done}}");
    beyond(
        Limits.SIGNALS,
        "inspect",
        Tools.write(folder.resolve("many.aig"), "aig 5000000 5000000 0 0 0\n"));
    beyond(Limits.BUS_WIDTH, paper, "--assume", "{2000000000{go}}");
    beyond(Limits.NESTING, paper, "--assume", "(".repeat(20_000) + "go" + ")".repeat(20_000));
    beyond(Limits.SEQUENCE_LENGTH, paper, "--cover", "(go [*4000]) [*4000]");
    beyond(Limits.CYCLES, "count", Tools.PAPER, "--cycles", 99_999_999_999L);
    beyond(Limits.SAMPLED_CYCLES, "sample", Tools.PAPER, "--cycles", 999_999_999);
    beyond(
        Limits.LINE_LENGTH,
        "inspect",
        Tools.write(
            folder.resolve("long.bench"), "INPUT(" + "a".repeat(Limits.LINE_LENGTH.most()) + ")"));
    Path dump = folder.resolve("endless.vcd.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(dump))) {
      byte[] block = "$var wire 1 ! other $end\n".repeat(50_000).getBytes(UTF_8);
      for (long size = 0; size < 1.1 * Limits.DUMP_HEADER.most(); size += block.length) {
        out.write(block);
      }
    }
    beyond(Limits.DUMP_HEADER, paper, "--warmup", dump);
  }

  @Test
  void theManualListsEveryLimit() {
    String manual = Tools.read(Tools.ROOT.resolve("docs/limits.md"));
    Arrays.stream(Limits.values())
        .forEach(limit -> assertTrue(manual.contains(limit.toString()), limit.toString()));
  }

  @Test
  void aTemplateThatNeverEndsMeetsTheTimeLimit() {
    Tools.write(
        folder.resolve("mine/tb.sv.ftl"),
        "<#list 1..2000000000 as a><#list 1..2000000000 as b></#list></#list>");
    Tools.run(
            folder,
            Tools.LAUNCHER,
            "sample",
            Tools.PAPER,
            "--cycles",
            4,
            "--templates",
            "mine",
            "--time-limit",
            2)
        .refused(3, "time limit");
    assertFalse(Files.exists(folder.resolve("equistim-out")));
  }

  /** A limit on the size of a file makes a write fail just as a full disk does. */
  @Test
  void aWriteThatFailsLeavesTheEarlierOutput() {
    List<Object> job =
        List.of(
            Tools.LAUNCHER, "sample", Tools.PAPER, "--cycles", 100, "--emit", "csv,sv", "--traces");
    Tools.run(folder, job, 2).ok();
    Map<String, String> before = Tools.tree(folder);
    Tools.run(folder, "bash", "-c", "ulimit -f 100; exec \"$@\"", "-", job, 5000)
        .refused(2, "cannot write to equistim-out");
    assertEquals(before, Tools.tree(folder));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void yosysDoesNotOutliveAKill(boolean forcibly) throws Exception {
    Tools.slang();
    Tools.program("setpriv");
    Path endless = Tools.RESOURCES.resolve("rtl/endless.sv");
    ProcessBuilder builder =
        new ProcessBuilder(Tools.flatten(Tools.LAUNCHER, "inspect", endless, "--time-limit", 120))
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("EQUISTIM_JAVA_OPTIONS", "-Djava.io.tmpdir=" + folder);
    builder.environment().put("EQUISTIM_YOSYS", Tools.program("yosys"));
    Process process = builder.start();
    Optional<ProcessHandle> yosys = Optional.empty();
    while (process.isAlive() && yosys.isEmpty()) {
      Thread.sleep(20);
      yosys =
          process
              .descendants()
              .filter(
                  child -> child.info().commandLine().orElse("").matches("\\S*yosys .*script.ys"))
              .findFirst();
    }
    assertTrue(forcibly ? process.toHandle().destroyForcibly() : process.toHandle().destroy());
    process.waitFor();
    // A process that has ended but is not yet reaped has no command any more.
    for (int wait = 0; wait < 500 && yosys.orElseThrow().info().command().isPresent(); wait++) {
      Thread.sleep(20);
    }
    assertEquals(Optional.empty(), yosys.orElseThrow().info().command());
  }

  private void beyond(Limits limit, Object... words) {
    Tools.run(
            folder,
            Map.of("EQUISTIM_JAVA_OPTIONS", "-Xmx400m"),
            Tools.LAUNCHER,
            List.of(words),
            "--memory-limit",
            "512M")
        .refused(3, "over the limit of " + limit);
  }

  @Test
  void theMemoryLimitCountsYosys() {
    Tools.run(
            folder,
            Map.of("EQUISTIM_YOSYS", Tools.program("yosys")),
            Tools.LAUNCHER,
            "inspect",
            Tools.RESOURCES.resolve("rtl/greedy.sv"),
            "--memory-limit",
            "200M",
            "--time-limit",
            120)
        .refused(3, "memory limit of 200 MB", "phase yosys");
  }
}
