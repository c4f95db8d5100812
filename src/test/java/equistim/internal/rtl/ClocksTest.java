package equistim.internal.rtl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.testing.FrontEnd;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clocks of every kind, and latches: Icarus must agree in every bit, or the result is refused. */
class ClocksTest {
  private static final String PORTS =
      "input clk, other, rst, e, input [1:0] d, output reg [1:0] p, q";
  private static final String FIRST = "always @(posedge clk) p <= rst ? 1 : p + d;\n";

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiterString = " @@ ",
      quoteCharacter = '"',
      textBlock =
          """
          both edges @@ always @(negedge clk) q <= rst ? 0 : q + p; @@ clk
          every edge @@ always @(posedge clk or negedge clk) q <= rst ? 0 : q + p; @@ clk
          a gate sees old data @@ reg l; always @* if (!clk) l = e; wire g = clk & l; always @(posedge g or posedge rst) if (rst) q <= 2; else q <= q + p; @@ clk
          a gate with no latch @@ wire g = clk & (e | rst); always @(posedge g) q <= rst ? 2 : q + p; @@ clk
          a divider sees new data @@ reg h; always @(posedge clk or posedge rst) if (rst) h <= 0; else h <= !h; always @(posedge h or posedge rst) if (rst) q <= 2; else q <= q + p; @@ clk
          a blocking divider sees old data @@ reg h; always @(posedge clk or posedge rst) if (rst) h = 0; else h = !h; always @(posedge h or posedge rst) if (rst) q <= 2; else q <= q + p; @@ clk
          a ripple @@ always @(negedge p[0] or posedge rst) if (rst) q[0] <= 0; else q[0] <= !q[0]; always @(negedge q[0] or posedge rst) if (rst) q[1] <= 0; else q[1] <= !q[1]; @@ clk
          a multiplexer @@ wire c = e ? clk : !clk; always @(posedge c or posedge rst) if (rst) q <= 0; else q <= q + 1; @@ clk
          a latch on the clock @@ always @* if (!clk) q = p; @@ clk
          a latch on data @@ always @* if (e || rst) q = d; @@ clk
          the clock as data @@ always @(posedge clk) q <= rst ? 0 : q + clk; @@ clk
          set and reset @@ always @(posedge clk or posedge rst or posedge e) if (rst) q <= 0; else if (e) q <= 3; else q <= q + 1; @@ clk
          a loaded value @@ always @(posedge clk or posedge rst) if (rst) q <= d; else q <= q + p; @@ clk
          a slower clock @@ always @(posedge other or posedge rst) if (rst) q <= 0; else q <= q + p + d; @@ clk=10 other=14
          a faster clock @@ always @(negedge other or posedge rst) if (rst) q <= 0; else q <= q + p + d; @@ clk=10 other=3.6
          one period @@ always @(posedge clk) q <= #12 rst ? 0 : p; @@ clk=100
          """)
  void replays(String what, String body, String clocks) {
    Path design = module(FIRST + body);
    FrontEnd.SLANG
        .run(
            "sample",
            design,
            List.of(("--clock=" + clocks.replace(" ", " --clock=")).split(" ")),
            "--reset",
            "rst=1",
            "--cycles",
            40,
            "--traces",
            8,
            "--emit",
            "sv",
            "--out",
            folder)
        .ok();
    HdlSimulator.ICARUS
        .simulate(folder, "tb.sv", design)
        .ok()
        .says("EQUISTIM PASS 8", " 0 left uncompared");
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiterString = " @@ ",
      quoteCharacter = '"',
      textBlock =
          """
          always @(posedge other) q[0] <= d[0]; @@ m.sv:3: 'q' is clocked by 'other', a second clock beside 'clk'
          wire w = e & !w; always @(posedge clk) q <= w; @@ m.sv:3: 'w' is part of a combinational loop
          wire w = e; assign w = d[0]; always @(posedge clk) q <= w; @@ m.sv:3: 'w' has more than one driver
          reg w; always @(e) w = e & d[0]; always @(posedge clk) q <= w; @@ m.sv:3: the block that writes 'w' reads 'd', which its sensitivity list lacks
          always @(posedge clk) q <= $urandom; @@ m.sv:3: $urandom that 'q' is given cannot be modelled
          reg w; always begin @(posedge clk) w = 0; @(posedge clk) w = 1; end always @(posedge clk) q <= w; @@ m.sv:3: 'w' is written by a block that does not begin
          """)
  void whatCannotBeModelledIsRefusedOnlyIfTheResultDependsOnIt(String body, String message) {
    List<Object> job = List.of("count", module(FIRST + body), "--cycles", 3, "--json", "--focus");
    assertEquals("64", FrontEnd.SLANG.run(job, "p").ok().says(message, "it is x").count());
    FrontEnd.SLANG
        .run(job, "q")
        .refused(2, "error: " + folder, message, "the traces depend on this");
  }

  /** Three states, of which each has two successors. */
  @Test
  void aLatchThatNeverHoldsAddsNoTrace() {
    Path design =
        module(
            """
            reg [1:0] n;
            always @* unique case (q) 0: n = e ? 1 : 0; 1: n = d[0] ? 2 : 0; 2: n = d[1] ? 2 : 1; endcase
            always @(posedge clk) q <= rst ? 0 : n;
            """);
    assertEquals("32", FrontEnd.SLANG.run("count", design, "--cycles", 5, "--json").ok().count());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --clock=clk=ten                    | a period in ns
          --clock=clk=10 --clock=other       | give each as NAME=PERIOD
          --clock=clk=10 --clock=other=100.02 | line up again only after 5001 cycles
          --clock=clk=10 --clock=other=0.1   | name the fastest clock first
          --clock=e                          | 'e' clocks no register
          """)
  void badClocksAreRefused(String options, String message) {
    FrontEnd.SLANG.run("inspect", module(FIRST), List.of(options.split(" "))).refused(2, message);
  }

  private Path module(String body) {
    return Tools.write(
        folder.resolve("m.sv"), "module m(" + PORTS + ");\n" + body + "\nendmodule\n");
  }
}
