package equistim.internal.emit;

import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import java.util.stream.Collectors;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.provider.CsvSource;
import java.util.List;
import java.util.Map;
import equistim.testing.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import equistim.testing.Tools;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

/** The generated sequences inside the environment of examples/handover. The tests share one build. */
class UvmEnvironmentTest {
  private static final Path EXAMPLE = Tools.ROOT.resolve("examples/handover");
  private static final String NO_ERROR = "UVM_ERROR :    0";

  @TempDir static Path folder;

  @BeforeAll
  static void build() {
    Tools.installed("verilator");
    Tools.run(folder, EXAMPLE.resolve("build"), folder, Tools.RESOURCES.resolve("uvm/more_tests.sv")).ok();
  }

  @Test
  void storedTracesRunOnTheUsersDriver() {
    simulate("+mode=one", "+equistim_trace=7", "+cycles=40").says("playing trace 7", "with 1 retrains", NO_ERROR);
    simulate("+mode=one", "+driver=late", "+cycles=40").says("playing trace", NO_ERROR);
    simulate("+mode=all", "+cycles=600").says("played 20 trace(s)", NO_ERROR);
  }

  @Test
  void aDriverThatLeavesAGapIsReportedWithTheCycle() {
    simulate("+mode=one", "+equistim_trace=3", "+driver=gappy", "+cycles=40").says("trace 3 cycle 5 signal", "with no gaps", "UVM_ERROR :    1");
  }

  @ParameterizedTest
  @CsvSource({"+driver=usual, +delay=0", "+driver=late, +delay=1"})
  void handOverReachesItsCornerTwiceAndGoesOnWhereItCannot(String driver, String delay) {
    simulate("+mode=live", driver, delay, "+cycles=260").says("LIVE 0 found=1 reached=1", "no legal trace", "LIVE 1 found=0", "LIVE 2 found=1 reached=1", "passed after 260", NO_ERROR);
  }

  @Test
  void aWrongDelayIsReported() {
    simulate("+mode=live", "+driver=late", "+delay=0", "+cycles=260").says("is the driver's delay set right?");
  }

  @Test
  void simulationsShareAFolderAndASeedRepeatsItsRun() {
    List<CompletableFuture<String>> runs = Stream.of(5, 5, 6).map(seed -> CompletableFuture.supplyAsync(() -> simulate("+mode=live", "+cycles=260", "+verilator+seed+" + seed)
        .says(NO_ERROR).out().lines().filter(line -> line.startsWith("LIVE")).collect(Collectors.joining()), work -> new Thread(work).start())).toList();
    assertEquals(runs.get(0).join(), runs.get(1).join());
    assertNotEquals(runs.get(0).join(), runs.get(2).join());
    assertEquals(List.of(), Arrays.stream(folder.toFile().list()).filter(name -> name.startsWith(".equistim-live")).toList());
  }

  @Test
  void theComparisonFindsTheBugWithEachStimulus() {
    List<String> rows = Tools.run(folder, Map.of("SEEDS", "2"), EXAMPLE.resolve("run"), folder).ok().out().lines().skip(2).toList();
    assertEquals(3, rows.stream().filter(row -> row.contains("| 2 of 2 |")).count(), rows.toString());
  }

  @Test
  void slangElaboratesIt() {
    Path uvm = Path.of(Tools.installed("uvm/src"));
    Tools.python("elaborate.py", "--timescale", "1ns/1ps", "-Wnone", "-I", uvm, "-I", EXAMPLE, uvm.resolve("uvm_pkg.sv"), "-f", folder.resolve("generated/uvm/files.f"),
        Stream.of("link_if", "link_pkg", "replay_buffer", "handover_pkg", "link_top").map(name -> EXAMPLE.resolve(name + ".sv")).toList()).ok();
  }

  private static Outcome simulate(String... arguments) {
    return Tools.run(folder, folder.resolve("obj_dir/sim"), "+UVM_TESTNAME=scripted_test", List.of(arguments)).ok();
  }
}
