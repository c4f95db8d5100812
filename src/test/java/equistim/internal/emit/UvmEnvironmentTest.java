package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The generated code under the real UVM library: on its own, and inside the environment of
 * examples/handover. The tests share one build.
 */
class UvmEnvironmentTest {
  private static final Path EXAMPLE = Tools.ROOT.resolve("examples/handover");
  private static final String NO_ERROR = "UVM_ERROR :    0";

  @TempDir static Path folder;

  @BeforeAll
  static void build() {
    Tools.installed("verilator");
    Tools.run(
            folder,
            Tools.ROOT.resolve("examples/fifo/run"),
            "--emit",
            "uvm",
            "--traces",
            12,
            "--first-trace",
            5,
            "--out",
            "my out")
        .ok();
    // The changes to the design are switched on at run time.
    Tools.write(
        folder.resolve("changed.sv"),
        Tools.read(Tools.FIFO)
            .replace("= mem[rd_ptr]", "= mem[rd_ptr] ^ 32'($test$plusargs(\"bad_output\"))")
            .replace("count - 1'b1", "count - 1'b1 - 4'($test$plusargs(\"bad_register\"))"));
    Tools.run(
            folder,
            EXAMPLE.resolve("build"),
            folder,
            "-f",
            "my out/uvm/files.f",
            "changed.sv",
            Tools.RESOURCES.resolve("uvm/more_tests.sv"),
            "--top-module",
            "both_tops")
        .ok();
  }

  @Test
  void theGeneratedEnvironmentPassesAndFailsOnAChangedDesign() {
    Path simulation = folder.resolve("obj_dir/sim");
    Tools.run(folder, simulation)
        .ok()
        .says("played 12 trace(s)", "EQUISTIM PASS 780 cycle(s)", NO_ERROR);
    Tools.run(folder, simulation, "+equistim_trace=14")
        .ok()
        .says("playing trace 14", "EQUISTIM PASS 65 cycle(s)");
    Tools.run(folder, simulation, "+equistim_trace=4").says("there is no trace 4");
    assertNotEquals(
        0,
        Tools.run(folder, simulation, "+bad_output")
            .says("signal data_out", "EQUISTIM FAIL")
            .status());
    assertNotEquals(
        0,
        Tools.run(folder, simulation, "+bad_register")
            .says("signal count", "EQUISTIM FAIL")
            .status());
  }

  @Test
  void storedTracesRunOnTheUsersDriver() {
    simulate("+mode=one", "+equistim_trace=7", "+cycles=40")
        .says("playing trace 7", "with 1 retrains", NO_ERROR);
    simulate("+mode=one", "+driver=late", "+cycles=40").says("playing trace", NO_ERROR);
    simulate("+mode=all", "+cycles=600").says("played 20 trace(s)", NO_ERROR);
  }

  @Test
  void aDriverThatLeavesAGapIsReportedWithTheCycle() {
    simulate("+mode=one", "+equistim_trace=3", "+driver=gappy", "+cycles=40")
        .says("trace 3 cycle 5 signal", "with no gaps", "UVM_ERROR :    1");
  }

  @ParameterizedTest
  @CsvSource({
    "+driver=usual, +delay=0",
    "+driver=late, +delay=1",
    "+driver=eager, +delay=0",
    "+driver=falling, +delay=0"
  })
  void handOverReachesItsCornerTwiceAndGoesOnWhereItCannot(String driver, String delay) {
    simulate("+mode=live", driver, delay, "+cycles=260")
        .says(
            "LIVE 0 found=1 reached=1",
            "no legal trace",
            "LIVE 1 found=0",
            "LIVE 2 found=1 reached=1",
            "passed after 260",
            NO_ERROR);
  }

  @Test
  void aMissingProbeIsAnError() {
    simulate("+mode=one", "+cycles=40", "+equistim_instance=nowhere")
        .says("there is no probe", "-mfcu -cuname", "UVM_ERROR :    1");
  }

  @Test
  void aWrongDelayIsReported() {
    simulate("+mode=live", "+driver=late", "+delay=0", "+cycles=260")
        .says("is the driver's delay set right?");
  }

  @Test
  void simulationsShareAFolderAndASeedRepeatsItsRun() {
    List<CompletableFuture<String>> runs =
        Stream.of(5, 5, 6)
            .map(
                seed ->
                    CompletableFuture.supplyAsync(
                        () ->
                            simulate("+mode=live", "+cycles=260", "+verilator+seed+" + seed)
                                .says(NO_ERROR)
                                .out()
                                .lines()
                                .filter(line -> line.startsWith("LIVE"))
                                .collect(Collectors.joining()),
                        work -> new Thread(work).start()))
            .toList();
    assertEquals(runs.get(0).join(), runs.get(1).join());
    assertNotEquals(runs.get(0).join(), runs.get(2).join());
    assertEquals(
        List.of(),
        Arrays.stream(folder.toFile().list())
            .filter(name -> name.startsWith(".equistim-live"))
            .toList());
  }

  @Test
  void theComparisonFindsTheBugWithEachStimulus() {
    List<String> rows =
        Tools.run(folder, Map.of("SEEDS", "1"), EXAMPLE.resolve("run"), folder)
            .ok()
            .out()
            .lines()
            .skip(2)
            .toList();
    assertEquals(
        4, rows.stream().filter(row -> row.contains("| 1 of 1 |")).count(), rows.toString());
  }

  @Test
  void slangElaboratesIt() {
    HdlSimulator.elaborateWithUvm(
            "-I",
            EXAMPLE,
            "-f",
            folder.resolve("generated/uvm/files.f"),
            Stream.of("link_if", "link_pkg", "replay_buffer", "handover_pkg", "link_top")
                .map(name -> EXAMPLE.resolve(name + ".sv"))
                .toList())
        .ok();
  }

  private static Outcome simulate(String... arguments) {
    return Tools.run(
            folder,
            folder.resolve("obj_dir/sim"),
            "+UVM_TESTNAME=scripted_test",
            List.of(arguments))
        .ok();
  }
}
