package equistim.internal.rtl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import equistim.cli.Cli;
import equistim.testing.FrontEnd;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Clocks, resets, x's and assumptions: each is handled as a simulator does, or refused. */
class BehaviourTest {
  @TempDir Path folder;

  static Stream<Arguments> replayed() {
    return inBothVersions(
        List.of(
            "sync, high",
            "input clk, reset, d, output reg [1:0] q",
            "always @(posedge clk) if (reset) q <= 2; else q <= q + d;",
            "reset=1"),
        List.of(
            "sync, low against its name",
            "input clk, rst, d, output reg [1:0] q",
            "always @(posedge clk) if (!rst) q <= 2; else q <= q + d;",
            "rst=0"),
        List.of(
            "async, any name",
            "input c, clear, d, output reg [1:0] q",
            "always @(posedge c or posedge clear) if (clear) q <= 1; else q <= q + d;",
            "clear=1"),
        List.of(
            "negedge",
            "input clk, rst_n, d, output reg [1:0] q",
            "always @(negedge clk or negedge rst_n) if (!rst_n) q <= 3; else q <= q + d;",
            "falling edge"),
        List.of(
            "inverted clock",
            "input clk, rst, d, output reg q",
            "wire n = ~clk; always @(posedge n) q <= rst ? 0 : d;",
            "falling edge"),
        List.of(
            "initialisers only",
            "input clk, d, output [2:0] y",
            "reg [2:0] q = 5; always @(posedge clk) q <= q + d; assign y = q;",
            "reset      none"),
        List.of(
            "async from a register",
            "input clk, rst, d, output reg [1:0] q",
            "reg k; always @(posedge clk) k <= rst | d; always @(posedge clk or posedge k) if (k) q"
                + " <= 0; else q <= q + 1;",
            "rst=1"),
        List.of(
            "an x that is written to a memory",
            "input clk, rst, a, input [1:0] op, d, output [1:0] q",
            "reg [1:0] m[2]; assign q = m[a]; always @(posedge clk) case (op) 0: m[a] <= d; 1: if"
                + " (d[0]) m[!a] <= 'x; 2: m[a][1] <= d[0] ? 1'bx : d[1]; default: if (a) m[0] <="
                + " ~d; endcase",
            "undefined  m"),
        List.of(
            "undefined counter",
            "input clk, rst, d, output reg [3:0] q",
            "always @(posedge clk) if (d) q <= 1; else q <= q + 1;",
            "undefined  q"),
        List.of(
            "clock as an output",
            "input clk, rst, d, output reg q, output o",
            "assign o = clk & q; always @(posedge clk) q <= d & !rst;",
            "rst=1"),
        List.of("no registers", "input [1:0] a, output y", "assign y = ^a;", "0 register bits"));
  }

  @ParameterizedTest(name = "{1} with {0}")
  @MethodSource
  void replayed(FrontEnd reader, String what, String ports, String body, String summary) {
    Path design = module(ports, body);
    reader
        .run("sample", design, "--cycles", 12, "--traces", 8, "--emit", "sv", "--out", folder)
        .ok()
        .says(summary);
    HdlSimulator.ICARUS.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 8");
  }

  static Stream<Arguments> refused() {
    // slang models the others, as ClocksTest shows.
    Set<String> byBoth = Set.of("two resets", "syntax", "missing module");
    return inBothVersions(
            List.of(
                "second clock",
                "input a, b, d, output reg p, q",
                "always @(posedge a) p <= d;\nalways @(posedge b) q <= d;",
                "a second clock"),
            List.of(
                "both edges",
                "input clk, d, output reg p, q",
                "always @(posedge clk) p <= d;\nalways @(negedge clk) q <= d;",
                "only one edge"),
            List.of(
                "gated clock",
                "input clk, e, d, output reg q",
                "wire g = clk & e;\nalways @(posedge g) q <= d;",
                "m.sv:3: 'q' is clocked by 'g', a gated"),
            List.of(
                "latch",
                "input e, d, output reg q",
                "\nalways @* if (e) q = d;",
                "m.sv:3: 'q' is a level latch"),
            List.of(
                "inout",
                "input e, inout pad",
                "assign pad = e ? 1'b1 : 1'bz;",
                "m.sv:1: 'pad' is an inout"),
            List.of(
                "loop",
                "input a, output y",
                "wire w;\nassign w = a & y; assign y = w ^ a;",
                "m.sv:3: combinational loop through"),
            List.of(
                "clock as data",
                "input clk, output reg q",
                "\nalways @(posedge clk) q <= q ^ clk;",
                "m.sv:3: 'q' reads the clock as data"),
            List.of(
                "two resets",
                "input clk, rst_a, a_rst, b_rst, output reg q",
                "always @(posedge clk) q <= !a_rst && !b_rst;",
                "a_rst=1, b_rst=1; or --reset none"),
            List.of("syntax", "input a, output y", "\nassign y = a +;", "m.sv:3"),
            List.of("missing module", "input a", "absent u(a);", "absent"))
        .filter(row -> row.get()[0] == FrontEnd.YOSYS || byBoth.contains(row.get()[1]));
  }

  @ParameterizedTest(name = "{1} with {0}")
  @MethodSource
  void refused(FrontEnd reader, String what, String ports, String body, String message) {
    reader.run("inspect", module(ports, body)).refused(2, message);
  }

  /** Were the x a choice, or 1, then q could be 1 in a run in which d is never 1. */
  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void anXIsNoStimulus(FrontEnd reader) {
    Path design =
        module(
            "input clk, rst, input [1:0] d, output reg q, output z",
            "always @(posedge clk) q <= rst ? 0 : d == 3 ? 1'bx : d[0]; assign z = d[1] ? q :"
                + " 1'bz;");
    assertEquals(
        "1",
        reader
            .run("sample", design, "--cycles", 4, "--assume", "d == 3", "--json", "--out", folder)
            .ok()
            .count());
    assertTrue(Tools.read(folder.resolve("trace_0.vcd")).contains("\nx"));
    HdlSimulator.ICARUS.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 1");
  }

  /**
   * Each design captures d, and each assumption rules out one of its 4 values in the very cycle.
   */
  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void assumptionsBindInTheirOwnCycle(FrontEnd reader) {
    String ports = "input clk, rst, input [1:0] d, output reg [1:0] q";
    String capture = "always @(posedge clk) q <= rst ? 0 : d;\n";
    for (String assumption :
        List.of(
            "always @* assume (d != 3);",
            "always @(posedge clk) if (!rst) assume (d != 3);",
            """
            `ifdef FORMAL
            reg extra = 0; always @(posedge clk) extra <= d[0];
            always @* assume (d != 3);
            `endif\
            """)) {
      Path design = module(ports, capture + assumption);
      assertEquals(
          "27", reader.run("count", design, "--cycles", 3, "--json").ok().count(), assumption);
      reader
          .run("count", design, "--cycles", 3, "--target", "d == 3")
          .refused(1, "the assume at " + design);
    }
    Path design =
        module(
            ports,
            capture + "`ifdef FORMAL\nalways @(posedge clk) assume (d != $past(d));\n`endif");
    assertEquals(
        "27", reader.run("sample", design, "--cycles", 3, "--json", "--out", folder).ok().count());
    HdlSimulator.ICARUS.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS");
  }

  @ParameterizedTest
  @EnumSource(HdlSimulator.class)
  void aStartThatNoResetGivesStillReplays(HdlSimulator simulator) {
    Path design =
        module(
            "input clk, rst, d, output reg [2:0] q",
            "reg [1:0] kept = 1;\n"
                + "always @(posedge clk) begin q <= rst ? 0 : q + {2'b0, d}; kept <= kept + {1'b0,"
                + " d}; end");
    Cli.run("sample", design, "--cycles", 5, "--traces", 6, "--out", folder).ok();
    simulator.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 6");
    assertEquals(
        "" + 3 * 4 * 32,
        Cli.run(
                "sample",
                design,
                "--cycles",
                5,
                "--traces",
                6,
                "--init",
                "q > 4",
                "--out",
                folder,
                "--json")
            .ok()
            .says("writes the registers")
            .count());
    simulator.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 6");
  }

  @Test
  void aConstraintOnAnUndefinedRegisterGetsAWarning() {
    Cli.run(
            "count",
            module("input clk, d, output reg q", "always @(posedge clk) q <= q ^ d;"),
            "--cycles",
            2,
            "--target",
            "q")
        .ok()
        .says("warning: --target 'q' depends on q");
  }

  private Path module(String ports, String body) {
    return Tools.write(
        folder.resolve("m.sv"), "module m(" + ports + ");\n" + body + "\nendmodule\n");
  }

  @SafeVarargs
  private static Stream<Arguments> inBothVersions(List<String>... cases) {
    List<Arguments> all = new ArrayList<>();
    for (List<String> row : cases) {
      Arrays.stream(FrontEnd.values())
          .forEach(
              reader ->
                  all.add(Arguments.of(reader, row.get(0), row.get(1), row.get(2), row.get(3))));
    }
    return all.stream();
  }

  @Test
  void assumptionsOnBothSidesOfFormalCountAndSayWhatTheyRemember() {
    Path design =
        module(
            "input clk, a, b, output reg q",
            """
            initial q = 0; always @(posedge clk) q <= a;
            `ifdef FORMAL
            always @(posedge clk) if ($past(b)) assume (!b);
            `else
            always @* assume (!a);
            `endif
            """);
    JsonObject summary = FrontEnd.SLANG.run("count", design, "--cycles", 4, "--json").ok().json();
    assertEquals(
        "8 1",
        summary.get("count").getAsString() + " " + summary.getAsJsonArray("remembers").size());
  }

  @Test
  void initFreesEveryRegisterEvenOneThatNoTestbenchCanName() {
    Path design =
        module(
            "input clk, preset, output o",
            "if (1) begin reg [1:0] r = 0; always @(posedge clk) r <= r + preset; assign o = r[1];"
                + " end");
    assertEquals(
        "4",
        FrontEnd.SLANG
            .run("count", design, "--cycles", 0, "--init", "1", "--json")
            .ok()
            .says("by its name alone")
            .count());
    FrontEnd.SLANG
        .run("sample", design, "--cycles", 0, "--init", "1", "--out", folder)
        .refused(2, "cannot name genblk");
  }
}
