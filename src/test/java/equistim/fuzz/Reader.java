package equistim.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import equistim.DesignFiles;
import equistim.Equistim;
import equistim.Scenario;
import equistim.Warmup;
import equistim.error.EquistimException;
import equistim.internal.close.CoverageFile;
import equistim.internal.files.TextFile;
import equistim.internal.rtl.sources.MemoryImages;
import equistim.internal.rtl.yosys.Scanned;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/** Every parser of ours, with a valid file for it. */
enum Reader {
  AAG(
      "aag",
      """
      aag 7 1 2 1 3 1 1 1 1
      2
      4 12 4
      6 9 1
      10
      6
      3
      2
      4
      6
      2
      8 4 2
      10 5 3
      12 9 11
      i0 en
      l0 q[0]
      l1 q[1]
      c
      note
      """),
  AIG("aig", "aig 5 1 2 1 2 0 1\n10 4\n8 1\n6\n3\n\004\002\001\006i0 en\n"),
  BENCH("bench", Tools.read(Tools.PAPER)),
  BLIF(
      "blif",
      """
      .model m
      .inputs c a \\
       b[0] b[1]
      .outputs y
      .latch d q re c 2
      .subckt x i=a o=d
      .names q b[0] y
      1- 1
      -0 1
      .end
      .model x
      .inputs i
      .outputs o
      .names i o
      0 1
      .end
      """),
  CONSTRAINTS(
      "sva",
      "a: assume property (@(posedge clk) disable iff (done) go [*1:2] |=> !go throughout state[0]"
          + " [->1]);\n"
          + "/* c */ cover $rose(go) ##[0:2] state inside {[1:2], 2'b?1};\n"
          + "target {2{state[1-:2]}} * 4'sd3 >>> 1 != 4'($past(state, 2)) ? '1 : 0;\n"
          + "weight done := 1/2;\n"),
  VCD(
      "vcd",
      "$timescale 1ns $end $scope module t $end $var wire 1 ! clk $end $var wire 1 \" go $end $var"
          + " reg 2 # state [1:0] $end $upscope $end $enddefinitions $end\n"
          + "#0 $dumpvars 0! 1\" b0 # $end\n"
          + "#5 1! b11 #\n"
          + "#10 0! r1.5 % $comment x $end\n"
          + "#15 1! b1 #\n"
          + "#20 0!\n"),
  STATE("txt", "equistim-state 1 4\nedge 0001\nnow 011x\n"),
  FILE_LIST(
      "f", "// list\n+incdir+.+..\n+define+A=1+B -DC -G N=2 /* x */ -top t \"pom.xml\" -sv\n"),
  IMAGE("hex", "// rom\n@1 2a /* c */ 0x_7\nzz\n"),
  COVERAGE(
      "dat",
      "# SystemC::Coverage-3\n"
          + "C '\001f\002a.sv\001l\0024\001n\0022\001page\002v_branch/a\001o\002if\001h\002t.u'"
          + " 17\n"),
  VERILOG(
      "sv",
      """
      `include "absent.vh"
      module m(input [1:0][3:0] a, b); reg signed [1:0] \\x.y [0:1][2];
      always @* for (i = 0; i <= 1; i++) q[i] <= "s\\""; /* c */ endmodule : m
      """);

  final String extension;
  final String sample;

  Reader(String extension, String sample) {
    this.extension = extension;
    this.sample = sample;
  }

  /** Returns whether the bytes were accepted. Anything but that or a clean refusal is thrown. */
  boolean accepts(byte[] bytes, Path folder) throws IOException {
    Path file = Files.write(folder.resolve("input." + extension), bytes);
    // A mutant may ask for endless work. The sample must pass however slow the machine is.
    boolean mutated = !Arrays.equals(bytes, sample.getBytes(ISO_8859_1));
    try (Equistim equistim =
        Equistim.builder().timeLimit(Duration.ofSeconds(mutated ? 2 : 600)).build()) {
      Scenario scenario = Scenario.ofCycles(3);
      switch (this) {
        case FILE_LIST -> DesignFiles.of().fileList(file);
        case IMAGE -> MemoryImages.parse(TextFile.read(file), 16, 0, 1);
        case COVERAGE -> CoverageFile.read(TextFile.read(file));
        case VERILOG -> Scanned.scan(file);
        case CONSTRAINTS ->
            equistim.load(DesignFiles.of(Tools.PAPER)).count(scenario.constraints(file));
        case VCD ->
            equistim.load(DesignFiles.of(Tools.PAPER)).count(scenario.warmup(Warmup.from(file)));
        case STATE -> equistim.load(DesignFiles.of(Tools.PAPER)).count(scenario.state(file));
        default -> equistim.load(DesignFiles.of(file)).count(scenario);
      }
      return true;
    } catch (EquistimException refusal) {
      return false;
    }
  }
}
