package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.Waves;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The printed command replays a design's stimuli on its own source, and its PASS has a meaning. */
class ReplayTest {
  static final Path DESIGNS = Tools.RESOURCES.resolve("replay");
  static final List<String> TWO_CLOCKS =
      List.of("--clock", "clk=10", "--clock", "clk2=14", "--focus", "open");

  private static final String ALL_COMPARED = " compared, 0 left uncompared";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "false_fail.sv, pipe, iverilog",
    "synthesis_macro.sv, synthesis_macro, iverilog",
    "slow_delay.v, slow, iverilog",
    "wrong_simulator.sv, wrong_simulator, verilator",
    "inout_wrapper.v, pad, iverilog"
  })
  void thePrintedCommandPasses(String file, String top, String simulator) {
    Tools.program("iverilog");
    String command = sample(DESIGNS.resolve(file), "--top", top);
    assertTrue(command.contains("&& " + simulator + " "), command);
    run(command).ok().says("EQUISTIM PASS 6 trace(s) of 20 cycle(s); ", ALL_COMPARED);
  }

  @Test
  void aWireThatFloatsIsLeftUncompared() {
    Outcome replayed = run(sample(DESIGNS.resolve("inout_wrapper.v"), "--top", "wrap"));
    assertFalse(replayed.ok().says("EQUISTIM PASS 6").out().contains(ALL_COMPARED));
  }

  @Test
  void portsOfEveryKindConnect() {
    run(sample(DESIGNS.resolve("ports.sv"), "--focus", "drives"))
        .ok()
        .says("EQUISTIM PASS 6", ALL_COMPARED);
    Csv csv = Csv.read(folder);
    Waves waves = Waves.read(folder.resolve("trace_0.vcd"));
    assertEquals(22, waves.edges("ports.b.clk", "1").size());
    List<Long> driven = csv.values(csv.traces().get(0), "b.data");
    for (int cycle = 0; cycle < 20; cycle++) {
      assertEquals(
          driven.get(cycle), Long.valueOf(waves.before("ports.b.data", 25 + 10 * cycle), 2));
    }
  }

  @Test
  void clocksKeepTheirPeriodsAndInputsWaitForAllEdges() {
    Path design = DESIGNS.resolve("clocks.v");
    sample(design, TWO_CLOCKS);
    for (HdlSimulator simulator : HdlSimulator.values()) {
      simulator.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 6", ALL_COMPARED);
    }
    Waves waves = Waves.read(folder.resolve("trace_0.vcd"));
    assertEquals(
        LongStream.range(0, 22).map(n -> 5000 + 10_000 * n).boxed().toList(),
        waves.edges("clocks.clk", "1"));
    assertEquals(
        LongStream.range(0, 16).map(n -> 5000 + 14_000 * n).boxed().toList(),
        waves.edges("clocks.clk2", "1"));
    assertEquals(List.of(24_400L), waves.edges("clocks.rst_n", "1"));
  }

  @Test
  void passCountsTheBitsThatItCouldNotCompare() {
    Path design =
        Tools.write(
            folder.resolve("lost.v"),
            """
            module lost(input clk, rst, d, output reg known, output reg [2:0] never);
              always @(posedge clk) begin known <= !rst && d; never <= never + d; end
            endmodule
            """);
    // Each of 6 times 21 cycles has the two registers, and the outputs that show them.
    run(sample(design, "--focus", "known")).ok().says("252 bit(s) compared, 756 left uncompared");
    HdlSimulator.ICARUS
        .simulate(folder, "-DEQUISTIM_PORTS_ONLY", "tb.sv", design)
        .ok()
        .says("126 bit(s) compared, 882 left uncompared");
  }

  @Test
  void aDesignThatEndsTheSimulationDoesNotPass() {
    Path design =
        Tools.write(folder.resolve("pipe.sv"), Tools.read(DESIGNS.resolve("false_fail.sv")));
    String command = sample(design);
    Tools.write(design, Tools.read(design).replace("endmodule", "initial #70 $finish; endmodule"));
    TestbenchTest.assertFails(run(command), "trace 0 cycle \\d+: the design ended the simulation");
  }

  @Test
  void aLargeArrayIsCheckedInALoop() {
    Path design = Tools.write(folder.resolve("ram.v"), Tools.read(DESIGNS.resolve("wide_ram.v")));
    String command =
        Cli.run(
                "sample",
                design,
                "--cycles",
                8,
                "--focus",
                "busy",
                "--assume",
                "a == 77 && we == 15",
                "--emit",
                "sv",
                "--out",
                folder,
                "--json")
            .ok()
            .json()
            .get("next")
            .getAsString();
    assertTrue(Tools.read(folder.resolve("tb.sv")).lines().count() < 300);
    run(command).ok().says("EQUISTIM PASS 1");
    Tools.write(design, Tools.read(design).replace("<= d[", "<= ~d["));
    Outcome changed = run(command);
    assertNotEquals(0, changed.status());
    changed.says("cycle 1 signal m[77]: is");
  }

  private String sample(Path design, Object... options) {
    return Cli.run(
            "sample",
            design,
            List.of(options),
            List.of(
                "--cycles", 20, "--traces", 6, "--emit", "sv,vcd,csv", "--out", folder, "--json"))
        .ok()
        .json()
        .get("next")
        .getAsString();
  }

  private Outcome run(String command) {
    return Tools.run(
        folder,
        HdlSimulator.compilerCache(),
        "env",
        "MAKEFLAGS=OPT_FAST=-O0 OPT_GLOBAL=-O0",
        "bash",
        "-c",
        command);
  }
}
