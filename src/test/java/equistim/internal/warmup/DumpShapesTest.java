package equistim.internal.warmup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.error.BadInputException;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.limits.Budget;
import equistim.testing.Csv;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Dumps that begin late, have only ports, split a structure, or are FST. */
class DumpShapesTest {
  private static final String DESIGN =
      """
      module cnt(input clk, input en, output [3:0] o);
        reg [3:0] n = 0;
        always @(posedge clk) if (en) n <= n + 1;
        assign o = OUTPUT;
      endmodule
      """;
  private static final String BENCH =
      """
      module tb;
        reg clk = 0, en = 1; wire [3:0] o;
        cnt u(clk, en, o);
        always #5 clk = !clk;
        initial begin #START $dumpfile("run.vcd"); $dumpvars(DEPTH, tb); #30 $finish; end
      endmodule
      """;

  @TempDir Path folder;

  @Test
  void aLateDumpStartsFromWhatItShows() {
    assertEquals(8, start(sample("n", dump("n", 52, 1))));
    HdlSimulator.ICARUS
        .simulate(folder.resolve("out"), "tb.sv", folder.resolve("cnt.v"))
        .ok()
        .says("EQUISTIM PASS");
    assertEquals(8, start(sample("n + 1", dump("n + 1", 52, 0))));
    assertEquals(3, start(sample("n + 1", dump("n + 1", 1, 1))), "no cycle fits before this one");
  }

  @Test
  void aLateDumpThatHidesTheStateIsRefused() {
    sample("n + 1", dump("n + 1", 52, 1)).refused(2, "the output 'o[0]'", "time 55");
    sample("&n", dump("&n", 52, 1)).refused(2, "begins in mid-run", "'n[0]'");
  }

  @Test
  void outputsAreCompared() {
    sample("n + 2", dump("n + 1", 0, 1)).refused(2, "at time 5 s, the output 'o[0]' is 1");
  }

  @Test
  void anFstFileIsKnownByItsContent() {
    Path vcd = dump("n", 0, 0);
    Path fst = folder.resolve("waves.dump");
    for (List<String> options : List.of(List.<String>of(), List.of("-c"))) {
      Tools.run(folder, Tools.program("vcd2fst"), options, vcd, fst).ok();
      assertEquals(3, start(sample("n", fst)));
    }
    BadInputException refusal =
        assertThrows(
            BadInputException.class,
            () -> DumpFile.read(fst, Optional.empty(), Budget.unlimited(), VcdTokens::next));
    assertTrue(String.valueOf(refusal.getMessage()).contains("FST file, and fst2vcd is not"));
  }

  @Test
  void membersStandInForAStructure() {
    AigBuilder aig = new AigBuilder("test");
    int[] in = IntStream.range(0, 3).map(bit -> aig.leaf()).toArray();
    List<Register> registers =
        Arrays.stream(in).mapToObj(bit -> new Register(aig.leaf(), bit, Start.ZERO)).toList();
    Signals signals =
        new Signals(
            List.of(word("b", "req", in)),
            List.of(),
            List.of(),
            List.of(word("b.req", "v", in[2]), word("b.req.tab[0]", "a", in[0], in[1])));
    Circuit circuit =
        new Circuit(
            "m",
            aig.build(),
            in,
            registers,
            List.of(),
            new int[0],
            signals,
            new Clock("b.clk", true),
            null);
    Path dump =
        Tools.write(
            folder.resolve("run.vcd"),
            """
            $scope module m $end $scope interface b $end $var wire 1 ! clk $end
            $scope struct req $end $var wire 1 v v $end
            $scope struct tab[0] $end $var wire 2 a a [1:0] $end
            $upscope $end $upscope $end $upscope $end $upscope $end $enddefinitions $end
            #0 0! 1v b10 a #5 1! #10 0!
            """);
    Opening opening =
        new DumpWarmup(dump, null, -1, false, null)
            .open(Constrained.of(circuit, List.of(), null), Budget.unlimited());
    assertEquals(
        List.of(Start.ZERO, Start.ONE, Start.ONE),
        opening.registers().stream().map(Register::start).toList());
  }

  private static Word word(String scope, String leaf, int... bits) {
    Name name = new Name(List.of(scope.split("\\.", -1)), leaf, List.of());
    return new Word(name, bits, new Word.Range(bits.length - 1, 0), false, Map.of());
  }

  private Path design(String output) {
    return Tools.write(folder.resolve("cnt.v"), DESIGN.replace("OUTPUT", output));
  }

  private Path dump(String output, int start, int depth) {
    Path bench =
        Tools.write(
            folder.resolve("bench.v"),
            BENCH.replace("START", "" + start).replace("DEPTH", "" + depth));
    Tools.run(folder, HdlSimulator.ICARUS.build(folder, List.of(), bench, design(output))).ok();
    return folder.resolve("run.vcd");
  }

  private Outcome sample(String output, Path dump) {
    return Cli.run(
        "sample",
        design(output),
        "--cycles",
        1,
        "--warmup",
        dump,
        "--emit",
        "csv,sv",
        "--out",
        folder.resolve("out"));
  }

  private long start(Outcome run) {
    run.ok();
    Csv csv = Csv.read(folder.resolve("out"));
    return csv.values(csv.traces().get(0), "n").get(0);
  }
}
