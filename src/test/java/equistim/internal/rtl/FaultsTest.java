package equistim.internal.rtl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.testing.Csv;
import equistim.testing.FrontEnd;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Small designs that a synthesiser reads differently from a simulator, or not at all. */
class FaultsTest {
  private static final Path FAULTS = Tools.RESOURCES.resolve("rtl/faults");

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          struct_array.sv     | --cycles=3                                               | 8
          hier_ref.sv         | --cycles=3                                               | 8
          interface_port.sv   | --cycles=4 --top=interface_port                          | 16
          unique_case.sv      | --cycles=3                                               | 15
          case_equality.sv    | --cycles=3                                               | 8
          second_name.sv      | --cycles=1 --target=b[1]==1                              | 4
          bind.sv             | --cycles=2                                               | 9
          bind.sv             | --cycles=2 --design-assumptions=off                      | 16
          initial_assume.sv   | --cycles=2                                               | 4
          default_disable.sv  | --cycles=3                                               | 8
          ifndef_synthesis.sv | --cycles=3                                               | 5
          assert_property.sv  | --cycles=3                                               | 8
          error_task.sv       | --cycles=2                                               | 4
          slang_dffe.sv       | --cycles=2                                               | 16
          false_latch.v       | --cycles=1                                               | 3
          full_case.v         | --cycles=8 --focus=r                                     | 256
          clock_gate.sv       | --cycles=3                                               | 8
          negedge_out.v       | --cycles=8 --focus=s --assume=!test                      | 256
          two_clocks.v        | --cycles=8 --focus=a --clock=clk=10 --clock=clk2=14      | 256
          unpacked_port.sv    | --cycles=4                                               | 16
          names.sv            | --cycles=1 --assume=op!=p::WR                            | 2
          names.sv            | --cycles=1 --assume=r.v                                  | 2
          ifdef_top.sv        | --cycles=1                                               | 2
          """)
  void hasTheCountThatASimulatorGives(String file, String options, String count) {
    assertEquals(
        count,
        FrontEnd.SLANG
            .run("count", FAULTS.resolve(file), List.of(options.split(" ")), "--json")
            .ok()
            .count());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          struct_array.sv   | struct_array.sv:3: Yosys misreads an array of structures
          hier_ref.sv       | nothing drives 'u.r'
          interface_port.sv | interface_port.sv:2: Yosys misreads an interface
          case_equality.sv  | case_equality.sv:4: Yosys misreads a comparison with x
          bind.sv           | bind.sv:7: Yosys misreads bind
          """)
  void yosysRefusesWhatItWouldMisread(String file, String message) {
    FrontEnd.YOSYS.run("count", FAULTS.resolve(file), "--cycles", 3).refused(2, message);
  }

  @Test
  void yosysSaysThatItReadsAndWhatItLeavesOut() {
    assertEquals(
        "15",
        FrontEnd.YOSYS
            .run("count", FAULTS.resolve("unique_case.sv"), "--cycles", 3, "--json")
            .ok()
            .says("warning: Yosys reads this design")
            .count());
    FrontEnd.YOSYS
        .run("count", FAULTS.resolve("ifndef_synthesis.sv"), "--cycles", 3)
        .ok()
        .says("are left out");
  }

  @Test
  void aFileListFindsModulesInAFolder() {
    assertEquals(
        "8",
        FrontEnd.SLANG
            .run("count", "-f", FAULTS.resolve("library.f"), "--cycles", 3, "--json")
            .ok()
            .count());
    Tools.write(
        folder.resolve("lib/leaf.vlib"),
        "module leaf(input clk, d, output reg q = 0); always @(posedge clk) q <= d; endmodule");
    Tools.write(
        folder.resolve("cells.v"),
        "module inverter(input a, output y); assign y = !a; endmodule module spare; endmodule");
    Tools.write(
        folder.resolve("top.v"),
        "module top(input clk, d, output q); wire n; inverter i(d, n); leaf u(clk, n, q);"
            + " endmodule");
    Path list = Tools.write(folder.resolve("all.f"), "-y lib +libext+.vlib -v cells.v top.v");
    FrontEnd.SLANG
        .run("sample", "-f", list, "--cycles", 3, "--out", folder.resolve("out"))
        .ok()
        .says("traces     8 of", "leaf.vlib", "cells.v");
  }

  @Test
  void anXThatMeetsATargetIsNamed() {
    List<Object> job =
        List.of(FAULTS.resolve("x_default.sv"), "--cycles", 1, "--out", folder, "--target");
    String x = "x_default.sv:7: the x that 'n' is given";
    FrontEnd.SLANG
        .run("count", job, "q == 0")
        .ok()
        .says("warning: --target 'q == 0' may be met by way of an x", x);
    FrontEnd.SLANG
        .run("sample", job, "q == 0")
        .ok()
        .says("warning: trace 0 meets --target 'q == 0' only by way of an x", x);
    assertFalse(
        FrontEnd.SLANG.run("sample", job, "q == 1", "--traces", 50).ok().err().contains("an x"));
  }

  @ParameterizedTest
  @CsvSource({"input [1:0] wa", "input signed [2:0] wa"})
  void aWriteOutOfRangeDoesNothing(String index) {
    Path design =
        Tools.write(
            folder.resolve("m.sv"),
            Tools.read(FAULTS.resolve("index_wraps.sv")).replace("input [1:0] wa", index));
    FrontEnd.SLANG
        .run(
            "count",
            design,
            "--cycles",
            3,
            "--assume",
            "wa != 0 && wa != 1",
            "--cover",
            "m[0] || m[1]")
        .expect(1);
    FrontEnd.SLANG.run("sample", design, "--cycles", 3, "--traces", 30, "--out", folder).ok();
    HdlSimulator.ICARUS.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 30");
  }

  @ParameterizedTest
  @CsvSource({
    "// pragma translate_",
    "// synopsys translate_",
    "// synthesis translate_",
    "//synopsys translate_",
    "// cadence translate_",
    "// pragma synthesis_"
  })
  void translateOffHidesCodeInEachSpelling(String spelling) {
    String text =
        Tools.read(FAULTS.resolve("pragma_translate.v")).replace("// pragma translate_", spelling);
    for (String source : List.of(text, text.replaceAll("//(.*)", "/*$1 */"))) {
      assertEquals(
          1,
          FrontEnd.SLANG
              .run("inspect", Tools.write(folder.resolve("m.v"), source), "--json")
              .ok()
              .json()
              .get("register_bits")
              .getAsInt());
    }
  }

  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void theCacheNoticesAChangedImage(FrontEnd reader) {
    Path image = Tools.write(folder.resolve("rom.hex"), "1\n");
    List<Object> job =
        List.of(
            "count",
            FAULTS.resolve("stale_image.sv"),
            "-G",
            "F=" + image,
            "--cache",
            folder.resolve("c"),
            "--cycles",
            1,
            "--target",
            "q==2",
            "--json");
    reader.run(job).expect(1);
    Tools.write(image, "2\n");
    assertEquals("1", reader.run(job).ok().count());
    Path beside = Tools.write(folder.resolve("m.sv"), Tools.read(FAULTS.resolve("stale_image.sv")));
    assertEquals(
        "1",
        reader
            .run("count", beside, "-G", "F=./rom.hex", "--cycles", 1, "--target", "q==2", "--json")
            .ok()
            .count());
  }

  @Test
  void theCacheTellsMacrosApartAndNoticesAnIncludeThatIsShadowed() {
    Path design =
        Tools.write(
            folder.resolve("m.sv"),
            """
            `include "w.vh"
            `ifndef B
            `define B 1
            `endif
            module m(input clk, input [`B*`W-1:0] d, output reg [`B*`W-1:0] q); always @(posedge clk) q <= d; endmodule
            """);
    Tools.write(folder.resolve("inc/w.vh"), "`define W 1");
    List<Object> job =
        List.of(
            "count",
            design,
            "-I",
            folder.resolve("inc"),
            "--cache",
            folder.resolve("c"),
            "--cycles",
            1,
            "--json");
    assertEquals("2", FrontEnd.SLANG.run(job, "-D", "A=1, B=2").ok().count());
    assertEquals("4", FrontEnd.SLANG.run(job, "-D", "A=1", "-D", "B=2").ok().count());
    Tools.write(folder.resolve("w.vh"), "`define W 2");
    assertEquals("16", FrontEnd.SLANG.run(job, "-D", "A=1", "-D", "B=2").ok().count());
  }

  @Test
  void aDumpThatSplitsAStructureWarmsUp() {
    Path design = FAULTS.resolve("trace_structs.sv");
    HdlSimulator.VERILATOR
        .simulate(
            folder,
            "-Wno-fatal",
            "-DTB",
            "--trace",
            "--trace-structs",
            "--top-module",
            "tb",
            design)
        .ok();
    FrontEnd.SLANG
        .run(
            "sample",
            design,
            "--top",
            "dut",
            "--cycles",
            1,
            "--warmup",
            folder.resolve("st.vcd"),
            "--emit",
            "csv",
            "--out",
            folder.resolve("out"))
        .ok();
    Csv csv = Csv.read(folder.resolve("out"));
    assertEquals(4, csv.values(csv.traces().get(0), "n").get(0));
  }

  @Test
  void aLargeArrayOutsideTheConeIsOnlySimulated() {
    Outcome run =
        FrontEnd.SLANG.run(
            "sample",
            FAULTS.resolve("wide_ram.v"),
            "--cycles",
            8,
            "--focus",
            "busy",
            "--emit",
            "none",
            "--out",
            folder,
            "--json");
    assertEquals("256", run.ok().count());
    assertTrue(run.json().get("register_bits").getAsInt() > 4096 * 32);
  }

  @Test
  void nestedWritesToALargeMemoryReplayInIcarus() {
    Path design =
        Tools.write(
            folder.resolve("ram.sv"),
            """
            module ram(input clk, we, swap, input [7:0] a, d, output reg [7:0] q = 0);
              reg [7:0] m[0:255];
              initial for (int i = 0; i < 256; i++) m[i] = i;
              always @(posedge clk) begin
                if (we) m[a] <= d;
                if (swap) if (d[0]) m[~a] <= m[a]; else m[a] <= ~m[a];
                q <= m[a];
              end
            endmodule
            """);
    Path out = folder.resolve("out");
    FrontEnd.SLANG
        .run("sample", design, "--cycles", 400, "--observe", "we", "--emit", "sv", "--out", out)
        .ok();
    HdlSimulator.ICARUS.simulate(out, "tb.sv", design).ok().says("EQUISTIM PASS");
  }
}
