package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The generated testbench, in real simulators. */
class TestbenchTest {
  /** Free and set latches, an output that is an input or a register, and names that need care. */
  static final String AWKWARD =
      """
      aag 7 3 3 4 1
      2
      4
      6
      8 14 8
      10 2 1
      12 7
      14
      2
      10
      1
      14 4 9
      i0 module
      i1 a b"c`d%s//e\\
      i2 clk
      l0 n7
      l1 =1+2
      l2 $end
      o0 größe.x[3]
      o1 module
      o2 =1+2
      o3 equistim_load
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(HdlSimulator.class)
  void passesAndFailsOnAChangedGate(HdlSimulator simulator) {
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            6,
            "--traces",
            20,
            "--first-trace",
            5,
            "--out",
            folder)
        .ok();
    List<String> simulation = simulator.build(folder, "tb.sv", "dut.sv");
    Tools.run(folder, simulation).ok().says("EQUISTIM PASS 20 trace");
    Tools.run(folder, simulation, "+trace=17").ok().says("EQUISTIM PASS 1 trace");
    assertFails(Tools.run(folder, simulation, "+trace=4"), "trace 4 is not in");

    String vectors = Tools.read(folder.resolve("vectors.txt"));
    Tools.write(folder.resolve("vectors.txt"), vectors.substring(0, vectors.length() - 6));
    assertFails(Tools.run(folder, simulation), "a data file is cut off");
    Tools.write(folder.resolve("vectors.txt"), vectors);

    Tools.write(
        folder.resolve("dut.sv"), Tools.read(folder.resolve("dut.sv")).replace("go & ", "go | "));
    assertFails(
        simulator.simulate(folder, "tb.sv", "dut.sv"), "trace \\d+ cycle \\d+ signal state");
    assertFails(
        simulator.simulate(folder, "-DEQUISTIM_PORTS_ONLY", "tb.sv", "dut.sv"),
        "trace \\d+ cycle \\d+ signal done");
  }

  @ParameterizedTest
  @EnumSource(HdlSimulator.class)
  void awkwardNamesStayNames(HdlSimulator simulator) {
    replay(simulator, Tools.write(folder.resolve("1 odd-name.aag"), AWKWARD));
  }

  @ParameterizedTest
  @EnumSource(HdlSimulator.class)
  void wideBusesAndFallingEdgesReplay(HdlSimulator simulator) {
    StringBuilder text = new StringBuilder(".model wide\n.inputs c\n");
    for (int bit = 3; bit < 1300; bit++) {
      text.append(".inputs d[N]\n.outputs y[N]\n.names d[N] q y[N]\n10 1\n".replace("N", "" + bit));
    }
    replay(
        simulator,
        Tools.write(folder.resolve("wide.blif"), text + ".latch d[700] q fe c 2\n.end\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "ICARUS, formats/mutex.aig",
    "ICARUS, formats/bbara.blif",
    "ICARUS, iscas89/s298.bench",
    "VERILATOR, formats/planet.blif",
    "VERILATOR, iscas89/s820.bench"
  })
  void publicCircuitsReplay(HdlSimulator simulator, String name) {
    replay(simulator, Tools.shared("circuits/" + name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"aag 0 0 0 0 0\n", "aag 1 1 0 1 0\n2\n3\n", "aag 1 0 1 0 0\n2 3\n"})
  void circuitsWithNoInputsOrRegistersReplay(String text) {
    replay(HdlSimulator.ICARUS, Tools.write(folder.resolve("small.aag"), text));
  }

  @Test
  void theLogSaysWhenTracesAreNotUniform() {
    List<Object> command =
        List.of("sample", Tools.PAPER, "--cycles", 6, "--emit", "sv,uvm", "--out", folder);
    Cli.run(command, "--engine", "search").ok();
    HdlSimulator.ICARUS.simulate(folder, "tb.sv", "dut.sv").ok().says("not uniform", "PASS");
    HdlSimulator.elaborateWithUvm("-f", folder.resolve("uvm/files.f")).ok();
    Cli.run(command).ok();
    assertFalse(
        HdlSimulator.ICARUS.simulate(folder, "tb.sv", "dut.sv").ok().out().contains("uniform"));
  }

  static void assertFails(Outcome outcome, String pattern) {
    assertNotEquals(0, outcome.status());
    assertTrue(
        Pattern.compile("EQUISTIM FAIL " + pattern).matcher(outcome.out()).find(), outcome.out());
    assertFalse(outcome.out().contains("EQUISTIM PASS"));
  }

  private void replay(HdlSimulator simulator, Path design) {
    Cli.run("sample", design, "--cycles", 30, "--traces", 10, "--out", folder).ok();
    simulator.simulate(folder, "tb.sv", "dut.sv").ok().says("EQUISTIM PASS 10 trace");
  }
}
