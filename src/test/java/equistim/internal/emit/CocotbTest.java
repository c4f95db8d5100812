package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.cli.Cli;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The generated cocotb code, in Icarus. */
class CocotbTest {
  @TempDir Path folder;

  @Test
  void theExampleReplaysAndHandsOver() {
    Tools.program("iverilog");
    Tools.run(
            folder,
            Map.of("PYTHON", python()),
            Tools.ROOT.resolve("examples/cocotb/run"),
            folder.resolve("an out"))
        .ok()
        .says("TESTS=2 PASS=2");
    Path generated = folder.resolve("an out/cocotb");
    Tools.run(folder, python(), "-m", "mypy", "--strict", "--follow-imports=silent", generated)
        .ok();
  }

  @Test
  void theGeneratedTestPassesAndNoticesAChangedDesign() {
    Path design = Tools.write(folder.resolve("fifo.sv"), Tools.read(Tools.FIFO));
    Path out = sample(design, "-G", "DEPTH=4", "--observe", "auto", "--cover", "full");
    Set<String> files = Tools.tree(out).keySet();
    test(out, "fifo").ok().says("EQUISTIM PASS 3 trace(s) of 12 cycle(s)");
    assertEquals(files, Tools.tree(out).keySet());

    Tools.write(design, Tools.read(design).replaceFirst("assign full\\s*=", "assign full = 0 &&"));
    test(out, "fifo")
        .expect(1)
        .says("Mismatch: trace 0 cycle ", "signal full: is 'h0, expected 'h1");
  }

  @Test
  void loadsANetlist() {
    test(sample(Tools.PAPER), "paper").ok().says("EQUISTIM PASS 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        // Each trace needs an unused design; a name is escaped, and a memory starts as x.
        "input clk, input [1:0] \\a+'b , output [1:0] q); reg [1:0] n = 1; reg [1:0] m[0:1];"
            + " always @(posedge clk) begin n <= n + \\a+'b ; m[n[0]] <= n; end assign q = m[1];"
            + "|--observe=n",
        "input a, b, d, output reg p = 0, output reg q = 0); always @(posedge a) p <= d ^ q;"
            + " always @(negedge b) q <= p ^ q;|--clock=a=10 --clock=b=14",
        "input clk, rst, d, output reg [2:0] q); always @(posedge clk) q <= rst ? 0 : q + d;"
            + "|--init=q>4",
      })
  void replaysAwkwardDesigns(String body, String options) {
    Path design = Tools.write(folder.resolve("odd.v"), "module odd(" + body + " endmodule\n");
    test(sample(design, List.of(options.split(" ", -1))), "odd").ok().says("EQUISTIM PASS 3");
  }

  @Test
  void refusesAnInout() {
    Path design =
        Tools.write(
            folder.resolve("pad.v"),
            "module pad(input clk, inout p); reg r = 0; always @(posedge clk) r <= p; endmodule\n");
    Cli.run("sample", design, "--cycles", 2, "--emit", "cocotb", "--out", folder)
        .refused(2, "cannot drive the inout 'p'");
  }

  private Path sample(Path design, Object... options) {
    Path out = folder.resolve("out");
    Cli.run(
            List.of("sample", design, "--cycles", 12, "--traces", 3),
            List.of("--emit", "cocotb", "--out", out),
            List.of(options))
        .ok();
    return out;
  }

  private Outcome test(Path out, String design) {
    Tools.program("iverilog");
    return Tools.run(
        folder,
        Map.of("PYTHONDONTWRITEBYTECODE", "1"),
        python(),
        out.resolve("cocotb/test_" + design + "_stim.py"));
  }

  private static String python() {
    return Tools.installed("python/bin/python");
  }
}
