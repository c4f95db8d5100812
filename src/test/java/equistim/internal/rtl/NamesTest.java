package equistim.internal.rtl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import equistim.testing.Csv;
import equistim.testing.FrontEnd;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import equistim.testing.Waves;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The design's own registers, under its own names, with the values that a simulator gives them. */
class NamesTest {
  private static final Path NAMES = Tools.RESOURCES.resolve("rtl/names.sv");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void everyRegisterIsKeptAndNoTemporary(FrontEnd reader) {
    JsonObject design = reader.run("inspect", NAMES, "--json").ok().json();
    assertEquals(
        "grid[1][0] grid[1][1] grid[2][0] grid[2][1] high level mem[2] mem[3] mem[4] mem[5]"
            + " never_read[0] never_read[1] odd.name pairs rising state twin_a twin_b unread"
            + " lane[0].z lane[1].z lane[0].u.q lane[1].u.q",
        String.join(" ", field(design, "registers", "name")));
    assertEquals(List.of("up", "we"), field(design, "inputs", "name"));
    assertEquals(
        "[\"top\",\"clock\",\"reset\"] [\"rst_n=0\"] \"clk\"",
        design.get("inferred") + " " + design.get("resets") + " " + design.get("clock"));
    assertEquals(
        "{\"lane[0]\":4,\"lane[1]\":4,\"lane[0].u\":3,\"lane[1].u\":3}",
        design.get("instance_cones").toString());
  }

  @ParameterizedTest
  @CsvSource({"YOSYS, ICARUS", "SLANG, ICARUS", "SLANG, VERILATOR"})
  void allOfThemReplay(FrontEnd reader, HdlSimulator simulator) {
    reader
        .run("sample", NAMES, "--cycles", 30, "--traces", 10, "--focus", "state", "--out", folder)
        .ok()
        .says("undefined  grid, mem, never_read");
    assertTrue(Tools.read(folder.resolve("tb.sv")).contains("dut.grid[2][1]"));
    simulator
        .simulate(
            folder,
            simulator == HdlSimulator.VERILATOR ? List.of("-Wno-lint") : List.of(),
            "tb.sv",
            NAMES)
        .ok()
        .says("EQUISTIM PASS 10");
    Waves waves = Waves.read(folder.resolve("trace_0.vcd"));
    assertEquals("0", waves.before("names.rst_n", 15));
    assertEquals("1", waves.before("names.rst_n", 25));
    assertEquals("xxx", waves.before("names.never_read.[1]", 25));
  }

  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void expressionsUseTheDeclaredRangesSignsAndConstants(FrontEnd reader) {
    reader
        .run(
            "sample",
            NAMES,
            "--cycles",
            2,
            "--traces",
            8,
            "--emit",
            "csv",
            "--out",
            folder,
            "-GLOW=-3",
            "--focus",
            "state",
            "--target",
            "level == LOW && level < 0 && state == DONE && lane[1].u.TOP == 7 && \\odd.name =="
                + " twin_a",
            "--target",
            "rising[0] == high[6] && rising[1] == high[5]",
            reader == FrontEnd.SLANG
                ? List.of("-DPACKED_ARRAYS", "--target", "pairs[1] == rising && pairs[0][0]")
                : List.of())
        .ok();
    Csv csv = Csv.read(folder);
    csv.traces()
        .forEach(
            trace ->
                assertEquals(
                    List.of(13L, 7L, 2L),
                    Stream.of("level", "high", "state")
                        .map(name -> csv.values(trace, name).get(2))
                        .toList()));
    reader
        .run("count", NAMES, "--cycles", 2, "--focus", "state", "--target", "rising[0] != high[6]")
        .expect(1);
  }

  @ParameterizedTest
  @EnumSource(FrontEnd.class)
  void everyKindOfCellComputesWhatIcarusDoes(FrontEnd reader) {
    Path design = Tools.RESOURCES.resolve("rtl/operators.sv");
    reader
        .run("sample", design, "--cycles", 100, "--traces", 20, "--emit", "sv", "--out", folder)
        .ok();
    HdlSimulator.ICARUS.simulate(folder, "tb.sv", design).ok().says("EQUISTIM PASS 20");
  }

  @Test
  void slangReadsWhatTheOlderReaderCannot() {
    Path design = Tools.RESOURCES.resolve("rtl/modern.sv");
    FrontEnd.YOSYS.run("inspect", design).refused(2, "modern.sv:", "slang reads this");
    FrontEnd.SLANG
        .run(
            "sample",
            design,
            "-G",
            "STEP=3",
            "--cycles",
            12,
            "--traces",
            20,
            "--emit",
            "sv,csv",
            "--out",
            folder,
            "--target",
            "mode == WARM && level == -LIMIT && level < 0 && grid[1][2] == 1 && grid[0][3] == 0")
        .ok()
        .says("the assume at");
    Csv csv = Csv.read(folder);
    csv.traces().forEach(trace -> assertFalse(csv.values(trace, "go_i").contains(3L)));
    HdlSimulator.VERILATOR
        .simulate(folder, "-Wno-lint", design, "tb.sv")
        .ok()
        .says("EQUISTIM PASS 20");
  }

  private static List<String> field(JsonObject design, String list, String key) {
    return design.getAsJsonArray(list).asList().stream()
        .map(entry -> entry.getAsJsonObject().get(key).getAsString())
        .toList();
  }

  @Test
  void typesBehindTypedefsAndMacrosAreKept() {
    Path design =
        Tools.write(
            folder.resolve("m.sv"),
            """
            `define N 2
            module m(input clk, input [3:0] d);
              typedef logic [1:0][1:0] two_t;
              typedef logic signed [1:0] small_t;
              two_t c;
              small_t s [0:1];
              logic [`N-1:0][1:0] b;
              always @(posedge clk) begin c <= d; b <= d; s[d[3]] <= d[1:0]; end
            endmodule
            """);
    List<Object> job = List.of("count", design, "--cycles", 1, "--json", "--target");
    assertEquals("4", FrontEnd.SLANG.run(job, "c[1] == 0").ok().count());
    assertEquals("4", FrontEnd.SLANG.run(job, "s[0] < 0").ok().count());
    assertEquals("8", FrontEnd.SLANG.run(job, "{b}[1] == 0").ok().count());
    assertEquals("4", FrontEnd.SLANG.run(job, "b[1] == 0").ok().count());
    FrontEnd.SLANG.run(job, "absent::c == 0").refused(2, "no signal named");
  }
}
