package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Stored traces and hand-over through drivers and through pins, under the real UVM library: in the
 * bench of examples/apb, and in one with three agents. The tests share one build.
 */
class TakeOverTest {
  private static final Path EXAMPLE = Tools.ROOT.resolve("examples/apb");
  private static final Path TIMER = Tools.ROOT.resolve("examples/bus/apb_timer.sv");
  private static final Path OWN = Tools.RESOURCES.resolve("uvm");
  private static final String NO_ERROR = "UVM_ERROR :    0";
  private static final List<Object> MORE =
      List.of(
          "-f",
          "pins/uvm/files.f",
          OWN.resolve("three_buses.sv"),
          OWN.resolve("three_agents.sv"),
          "-f",
          "trio/uvm/files.f",
          OWN.resolve("apb_tests.sv"));

  @TempDir static Path folder;
  private static Outcome example;

  @BeforeAll
  static void build() {
    Tools.installed("verilator");
    generate(
        "pins",
        TIMER,
        "running && remaining == 1 && writing && paddr == 2",
        "--cycles 40 --traces 20 --observe auto --bus apb --uvm-pins both_tops.timer.apb"
            + " --uvm-sequencer uvm_test_top.agent.sequencer");
    generate(
        "trio",
        OWN.resolve("three_buses.sv"),
        "step == 3",
        "--cycles 30 --traces 5 --observe step,in_valid --driver valid-ready=in"
            + " --driver wishbone=wb,after=2,rest=zero --driver axi4-lite=s,before=1"
            + " --uvm-package three_pkg --uvm-item three_item --uvm-map in_data=data,wb_we=write,"
            + "wb_adr=addr,wb_dat_i=data,s_awaddr=addr,s_araddr=addr,s_wdata=data"
            + " --uvm-sequencer *.sequencer0,*.sequencer1,*.sequencer2");
    example =
        Tools.run(folder, EXAMPLE.resolve("run"), folder, MORE, "--top-module", "both_tops").ok();
  }

  @Test
  void theTutorialHitsACornerThatRandomTransfersMissWithTenLines() {
    String[] runs = example.out().split("corner_test:", -1);
    assertTrue(runs[0].contains("200 transfers, and the corner was hit 0 time"), runs[0]);
    assertTrue(corners(runs[1]) > 0 && runs[1].contains(NO_ERROR), runs[1]);
    String lines = Tools.read(EXAMPLE.resolve("corner_test.sv"));
    assertTrue(lines.lines().count() <= 10);
    assertTrue(Tools.read(Tools.ROOT.resolve("docs/tutorial.md")).contains(lines));
  }

  @ParameterizedTest
  @ValueSource(strings = {"+all", "+pins"})
  void theScoreboardSeesTheCornerOfEachStoredTrace(String way) {
    assertTrue(corners(simulate(way).says("played 20 trace(s)", NO_ERROR).out()) >= 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"+driver", "+pins"})
  void handOverInterruptsRandomTrafficTwice(String way) {
    simulate("+live", way).says("LIVE 0 found=1 reached=1", "LIVE 1 found=1 reached=1", NO_ERROR);
  }

  @ParameterizedTest
  @CsvSource({"+sooner, before=0", "+later, before=3", "+slow, after=3", "+lingering, linger=1"})
  void aDriverThatDepartsFromItsModelIsShownWithTheOptionThatFits(String habit, String option) {
    simulate("+odd", habit)
        .says("departs from its model", "model: psel=", "driver: psel=", ": " + option + "\n");
  }

  @Test
  void anotherDriverThatKeepsToTheModelPasses() {
    simulate("+odd").says("playing trace 3", NO_ERROR);
  }

  @Test
  void aStoredTraceFromAnotherStateIsReported() {
    simulate("+unlocked").says("signal lock", "not in the trace's first state");
  }

  @Test
  void aMissingProbeIsFatal() {
    Tools.run(
            folder,
            folder.resolve("obj_dir/sim"),
            "+UVM_TESTNAME=scripted_test",
            "+equistim_instance=nowhere")
        .says("there is no probe", "-mfcu -cuname", "UVM_FATAL :    1");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void threeAgentsRunFromOneSequence(int trace) {
    Tools.run(
            folder,
            folder.resolve("obj_dir/sim"),
            "+UVM_TESTNAME=three_test",
            "+equistim_trace=" + trace,
            "+verilator+seed+" + (trace + 1))
        .says("STORED followed=1 reached=1", "LIVE followed=1 reached=1", NO_ERROR);
  }

  @ParameterizedTest
  @CsvSource({"-DUSUAL, both_tops", "-DEQUISTIM_BIND_MODULE, pins_bind"})
  void slangElaboratesIt(String macro, String top) {
    Outcome outcome =
        HdlSimulator.elaborateWithUvm(
            List.of(
                "--single-unit", macro, "--top", "both_tops", "--top", top, "-I", EXAMPLE, TIMER),
            Stream.of("apb_if", "apb_pkg", "timer_top")
                .map(name -> EXAMPLE.resolve(name + ".sv"))
                .toList(),
            List.of("-f", folder.resolve("generated/uvm/files.f")),
            MORE.stream()
                .map(
                    word -> word.toString().endsWith(".f") ? folder.resolve(word.toString()) : word)
                .toList());
    assertEquals(0, outcome.status(), outcome.out() + outcome.err());
  }

  private static void generate(String name, Path design, String cover, String options) {
    Cli.run(
            List.of("sample", design, "--cover", cover, "--emit", "uvm", "--uvm-prefix", name),
            List.of("--out", folder.resolve(name)),
            List.of(options.split(" ", -1)))
        .ok();
  }

  private static int corners(String log) {
    Matcher count = Pattern.compile("hit (\\d+) time").matcher(log);
    assertTrue(count.find(), log);
    return Integer.parseInt(count.group(1));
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
