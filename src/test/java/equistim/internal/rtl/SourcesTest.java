package equistim.internal.rtl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import equistim.cli.Cli;
import equistim.internal.text.Text;
import equistim.testing.FrontEnd;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Files, macros and parameters reach the reader as data. */
class SourcesTest {
  private static final String TOP =
      """
      `include "width.vh"
      module top #(parameter N = 1) (input clk, input rst, input [`W*N+`EXTRA-1:0] d, output [7:0] y);
        reg [7:0] rom [0:1]; // größe
        initial $readmemh("data/rom.hex", rom);
        inner u(clk, rst, d[0], q);
        assign y = rom[q];
      endmodule
      """;
  private static final String INNER =
      """
      module inner(input clk, rst, bit, output reg q);
      always @(posedge clk) q <= bit && !rst;
      endmodule
      """;

  @TempDir Path temporary;

  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void everySpellingWorksInAFolderWithAnAwkwardName(FrontEnd reader) throws IOException {
    Path folder = temporary.resolve("a b; !touch x #'[1]*");
    Path includes = Tools.write(folder.resolve("inc/width.vh"), "`define W 3\n").getParent();
    Tools.write(folder.resolve("data/rom.hex"), "2a\n07\n");
    Path top =
        Files.write(
            folder.resolve("top.SV"), TOP.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
    Path inner = Tools.write(folder.resolve("inner.v"), INNER);
    Path list =
        Tools.write(
            folder.resolve("files.f"),
            "// all of it\n+incdir+inc\n+define+EXTRA=1+UNUSED\n-GN=2 top.SV\n\"inner.v\"\n");
    for (List<Object> words :
        List.of(
            List.<Object>of(top, inner, "-I", includes, "-D", "EXTRA=1", "-G", "N=2"),
            List.<Object>of(
                top, inner, "+incdir+" + includes, "+define+EXTRA", "-GN=32'd2", "--top", "top"),
            List.<Object>of("-f", list))) {
      JsonObject summary =
          reader.run("count", words, "--cycles", 1, "--target", "y == 7", "--json").ok().json();
      assertEquals("7 1", summary.get("input_bits") + " " + summary.get("count").getAsString());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --top=fifo; shell touch x | there is no module named
          --top=fif                 | did you mean 'fifo'
          -GDEPTH=4); $finish(      | -G takes NAME=VALUE
          -GDEEP=4                  | DEEP
          -DA B=1                   | -D takes NAME
          --reset=rst=0             | did you mean 'rst_n'
          --clock=push              | 'push' clocks no register
          -I/no/such/folder         | no such folder
          """)
  void badOptionsAreRefused(String option, String message) {
    FrontEnd.SLANG.run("inspect", Tools.FIFO, option).refused(2, message);
  }

  @Test
  void unclearOrBrokenSourcesAreRefused() {
    Cli.run(
            "inspect",
            Tools.write(
                temporary.resolve("two.sv"), "module a; endmodule\nmodule b; endmodule : b\n"))
        .refused(2, "which module is the top: a, b");
    Cli.run("inspect", Tools.write(temporary.resolve("none.sv"), "\n"))
        .refused(2, "none.sv: the file is empty");
    Cli.run("inspect", Tools.write(temporary.resolve("page.v"), "<html>"))
        .refused(2, "page.v: this is an HTML");
    Cli.run("inspect", "-f", Tools.write(temporary.resolve("loop.f"), "-f loop.f"))
        .refused(2, "includes itself");
    Cli.run("inspect", "-f", Tools.write(temporary.resolve("lost.f"), "\nlost.sv"))
        .refused(2, "lost.f:2: no such file");
    FrontEnd.SLANG
        .run("inspect", Tools.write(temporary.resolve("cut.sv"), "module a(input x);\nalways @("))
        .refused(2, "cut.sv");
  }

  @Test
  void withNothingOnPathTheLauncherUsesItsOwnSlang() throws IOException {
    Tools.slang();
    Path bin = Files.createDirectory(temporary.resolve("bin"));
    for (String tool : List.of("bash", "java", "dirname", "find")) {
      assertTrue(
          Tools.write(
                  bin.resolve(tool),
                  "#!/bin/sh\nexec " + Text.shell(Tools.program(tool)) + " \"$@\"\n")
              .toFile()
              .setExecutable(true));
    }
    Tools.run(temporary, Tools.LAUNCHER, "--version").ok();
    Tools.run(temporary, Map.of("PATH", bin.toString()), Tools.LAUNCHER, "inspect", Tools.FIFO)
        .ok()
        .says("wr_ptr");
    Tools.run(
            temporary, Map.of("EQUISTIM_YOSYS", "/no/yosys"), Tools.LAUNCHER, "inspect", Tools.FIFO)
        .refused(2, "EQUISTIM_YOSYS=/no/yosys");
  }

  @Test
  void aTimeLimitEndsYosys() {
    Path endless = Tools.RESOURCES.resolve("rtl/endless.sv");
    FrontEnd.SLANG.run("inspect", endless).refused(2, "endless.sv:4", "maximum step limit");
    FrontEnd.YOSYS
        .run("inspect", endless, "--time-limit", 1)
        .refused(3, "time limit", "phase yosys");
    assertEquals(
        List.of(),
        ProcessHandle.current()
            .descendants()
            .filter(child -> child.info().command().orElse("").contains("yosys"))
            .toList());
  }

  @Test
  void aMemoryImageGoesWithTheTestbenchAndASignalMayBeNamedLikeTheTop() {
    Tools.write(temporary.resolve("rom.hex"), "2\n1\n");
    Path design =
        Tools.write(
            temporary.resolve("q.sv"),
            "module inner(input a, output [1:0] q); reg [1:0] rom [0:1]; initial"
                + " $readmemh(\"rom.hex\", rom); assign q = rom[a]; endmodule module q(input a,"
                + " output [1:0] y); inner u(.a(a), .q(y)); endmodule");
    FrontEnd.SLANG.run("sample", design, "--cycles", 8, "--out", temporary.resolve("out")).ok();
    HdlSimulator.ICARUS
        .simulate(temporary.resolve("out"), "tb.sv", design)
        .ok()
        .says("EQUISTIM PASS");
  }

  @Test
  void withoutSlangANewYosysStillReadsWhatItDid() {
    Path design = Tools.RESOURCES.resolve("rtl/modern.sv");
    Map<String, String> bare =
        Map.of("EQUISTIM_YOSYS", Tools.newYosys(), "PATH", temporary.toString());
    FrontEnd.withEnvironment(bare, "inspect", design)
        .ok()
        .says("because there is no slang", "grid");
    FrontEnd.withEnvironment(Map.of("PATH", temporary.toString()), "inspect", design)
        .refused(2, "needs slang", "pip install");
    FrontEnd.withEnvironment(
            Map.of("EQUISTIM_SLANG", Tools.slang(), "PATH", temporary.toString()),
            "inspect",
            design,
            "--json")
        .ok()
        .says("\"reader\":\"slang\"");
  }

  @Test
  void whatIsNoVerilogButYosysTookIsStillRead() {
    Tools.program("yosys");
    Path design =
        Tools.write(
            temporary.resolve("m.v"),
            "module m(input clk, d, output q);\nalways @(posedge clk) q <= d;\nendmodule");
    assertEquals(
        "4",
        FrontEnd.SLANG
            .run("count", design, "--cycles", 2, "--json")
            .ok()
            .says("slang rejects it: " + design + ":2")
            .count());
  }

  @Test
  void anIncludedFileMayHaveAnyEncodingAndADeadBranchMayBeWrong() throws IOException {
    Files.write(
        temporary.resolve("w.vh"), "`define W 1 // größe".getBytes(StandardCharsets.UTF_16));
    Path design =
        Tools.write(
            temporary.resolve("m.sv"),
            """
            `include "w.vh"
            module m(input clk, input [3:0] d, output reg [3:0] q);
              always @(posedge clk) if (`W > 2) q <= {(`W / 2){d[`W - 1:1]}}; else q <= d[`W:0];
            endmodule
            """);
    JsonObject summary = FrontEnd.SLANG.run("count", design, "--cycles", 1, "--json").ok().json();
    assertEquals(
        "slang 4", summary.get("reader").getAsString() + " " + summary.get("count").getAsString());
  }
}
