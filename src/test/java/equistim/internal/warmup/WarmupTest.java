package equistim.internal.warmup;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.FrontEnd;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import equistim.testing.Waves;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WarmupTest {
  private static final String HEADER =
      """
      $timescale 1 ns $end
      $scope module tb $end $scope module dut $end
      $var wire 1 ! clk $end $var wire 1 " go $end $var reg 2 # state [1:0] $end
      $upscope $end $upscope $end $enddefinitions $end
      """;

  /**
   * The paper's circuit goes 0, 3, 1, 1. Inputs change in the edge's own timestamp, before the
   * clock is listed.
   */
  private static final String RUN =
      "#0 0! 1\" b0 #\n#5 0\" b11 # 1!\n#10 0!\n#15 b1 # 1!\n#20 0!\n#25 1\" 1!\n#30 0!\n";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(HdlSimulator.class)
  void aDumpGivesTheStateThatTheSimulatorPrinted(HdlSimulator simulator, @TempDir Path out) {
    Tools.slang();
    List<String> bench =
        simulator.build(
            folder,
            simulator == HdlSimulator.VERILATOR ? List.of("--trace", "-Wno-fatal") : List.of(),
            Tools.RESOURCES.resolve("rtl/dumping_tb.sv"),
            Tools.FIFO);
    for (String driving : List.of("+same_edge", "+other_edge")) {
      List<String> printed =
          Tools.run(folder, bench, driving)
              .ok()
              .out()
              .lines()
              .filter(line -> line.startsWith("STATE"))
              .toList();
      for (int edges : new int[] {9, 33, printed.size()}) {
        Cli.run(
                "sample",
                Tools.FIFO,
                "--warmup",
                folder.resolve("run.vcd"),
                edges < printed.size() ? List.of("--warmup-cycles", edges) : List.of(),
                "--cycles",
                20,
                "--traces",
                3,
                "--focus",
                "count",
                "--target",
                "empty",
                "--emit",
                "sv,csv",
                "--out",
                out)
            .ok();
        Csv csv = Csv.read(out);
        assertEquals(
            printed.get(edges - 1),
            "STATE "
                + edges
                + Stream.of("count", "wr_ptr", "rd_ptr")
                    .map(name -> " " + csv.values(csv.traces().get(0), name).get(0))
                    .collect(Collectors.joining()));
      }
      simulator.simulate(out, "tb.sv", Tools.FIFO).ok().says("EQUISTIM PASS 3");
    }
  }

  @Test
  void theDesignSawTheValuesFromBeforeEachEdge() throws IOException {
    assertEquals(
        List.of(0L, 3L, 1L, 1L),
        Stream.of(0, 1, 2, 3)
            .map(edges -> start(dump(HEADER + RUN), "--warmup-cycles", edges))
            .toList());
    assertEquals(
        3, start(dump(HEADER + RUN), "--warmup-until", "state[1]", "--warmup-scope", "dut"));
    Path zipped = folder.resolve("run.vcd.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
      out.write(
          (HEADER + RUN)
              .replace("\n", "\r\n")
              .replace("$var", "$VAR")
              .getBytes(StandardCharsets.UTF_16));
    }
    assertEquals(1, start(zipped));
    HdlSimulator.ICARUS
        .simulate(folder.resolve("out"), "tb.sv", "dut.sv")
        .ok()
        .says("EQUISTIM PASS");
    assertEquals(
        5,
        Waves.read(folder.resolve("out/trace_0.vcd")).edges("paper.clk", "1").size(),
        "three edges of warm-up, and two of the trace");
  }

  @Test
  void monitorsCarryOverButACoverMustBeMetAfresh() {
    List<Object> job =
        List.of(
            "count",
            Tools.PAPER,
            "--warmup",
            dump(HEADER + RUN),
            "--warmup-cycles",
            2,
            "--cycles",
            1,
            "--json");
    assertEquals("2", Cli.run(job).ok().count());
    assertEquals("1", Cli.run(job, "--assume", "state == 3 |=> go").ok().count());
    assertEquals("2", Cli.run(job, "--cover", "$past(state) == 3").ok().count());
    Cli.run(job, "--cover", "state == 3").expect(1);
    Cli.run(job, "--cover", "state == 3 ##1 state == 1").expect(1);
  }

  @Test
  void anXIsAnErrorOnlyWhereItMatters() {
    String withoutState = HEADER.replace("$var reg 2 # state [1:0] $end", "");
    assertEquals(
        1, start(dump(withoutState + RUN.replace("#5 0\"", "#5 x\"").replace("#20", "#20 0\""))));
    refused(withoutState + RUN.replace("#20", "#20 x\""), "at time 25 ns, the input 'go' is x");
  }

  @Test
  void faultsAreNamedWithSignalAndTime() {
    refused(
        HEADER + RUN.replace("b1 #", "b10 #"),
        "at time 25 ns, the register 'state[0]' is 0, but the inputs before it give 1");
    refused(HEADER.replace(" go ", " went ") + RUN, "the scope 'tb.dut' lacks the input 'go'");
    refused(
        HEADER + RUN.replace("#20", "#18 $dumpoff x! x\" bx # $end #20"),
        "at time 18 ns, $dumpoff");
    refused(HEADER + RUN + "#2", "run.vcd:12: time goes back");
    refused(HEADER + RUN + "b10", "cut off");
    refused(HEADER.substring(0, 90), "cut off");
    refused("", "the file is empty");
    refused("<html>", "HTML");
    refused(
        HEADER.replace(
                "$enddef",
                "$scope module twin $end $var wire 1 ! clk $end $var wire 1 % go $end $var reg 2 &"
                    + " state $end $upscope $end $enddef")
            + RUN,
        "tb.dut, twin");
    Cli.run(
            "count",
            Tools.PAPER,
            "--cycles",
            2,
            "--warmup",
            dump(HEADER + RUN),
            "--warmup-cycles",
            9)
        .refused(2, "ends after 3 clock edges");
    Cli.run(
            "count",
            Tools.PAPER,
            "--cycles",
            2,
            "--warmup",
            dump(HEADER + RUN),
            "--warmup-until",
            "done")
        .refused(2, "never held");
  }

  @Test
  void anAsynchronousResetNeedsNoClockEdge() {
    Path design =
        Tools.write(
            folder.resolve("m.sv"),
            "module m(input clk, rst_n, output reg [1:0] q); always @(posedge clk or negedge rst_n)"
                + " if (!rst_n) q <= 1; else q <= q + 1; endmodule");
    Path dump =
        dump(
            "$scope module m $end $var wire 1 ! clk $end $var wire 1 r rst_n $end $upscope $end"
                + " $enddefinitions $end #0 0! 0r #3 1r #5 1! #10 0!\n");
    FrontEnd.SLANG
        .run(
            "sample",
            design,
            "--warmup",
            dump,
            "--cycles",
            0,
            "--target",
            "q == 2",
            "--out",
            folder.resolve("out"))
        .ok();
    HdlSimulator.ICARUS.simulate(folder.resolve("out"), "tb.sv", design).ok().says("EQUISTIM PASS");
  }

  private void refused(String text, String message) {
    Cli.run("count", Tools.PAPER, "--cycles", 2, "--warmup", dump(text))
        .refused(2, "run.vcd", message);
  }

  private Path dump(String text) {
    return Tools.write(folder.resolve("run.vcd"), text);
  }

  private long start(Path dump, Object... options) {
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            2,
            "--warmup",
            dump,
            "--emit",
            "csv,sv,vcd",
            "--out",
            folder.resolve("out"),
            List.of(options))
        .ok();
    Csv csv = Csv.read(folder.resolve("out"));
    assertEquals(3, csv.traces().get(0).size(), "the CSV has no warm-up rows");
    return csv.values(csv.traces().get(0), "state").get(0);
  }
}
