package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import equistim.testing.Waves;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The VCD, CSV and witness files, and a user's own templates. */
class FilesTest {
  @TempDir Path folder;

  @Test
  void anotherReaderSeesTheSameValuesInTheVcd() {
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            12,
            "--traces",
            4,
            "--emit",
            "vcd,csv",
            "--out",
            folder)
        .ok();
    Csv csv = Csv.read(folder);
    for (int t = 0; t < 4; t++) {
      Waves waves = Waves.read(folder.resolve("trace_" + t + ".vcd"));
      assertEquals(
          LongStream.range(0, 12).map(cycle -> 10 * cycle + 5).boxed().toList(),
          waves.edges("paper.clk", "1"));
      for (long[] row : csv.traces().get(t)) {
        assertEquals(row[2], Long.parseLong(waves.before("paper.go", 10 * row[1] + 5), 2));
        assertEquals(row[3], Long.parseLong(waves.before("paper.state", 10 * row[1] + 5), 2));
        assertEquals(
            row[3] == 2 ? "1" : "0", waves.before("paper.done", Math.max(1, 10 * row[1] - 4)));
      }
    }
  }

  @Test
  void awkwardNamesStayText() {
    Cli.run(
            "sample",
            Tools.write(folder.resolve("odd.aag"), TestbenchTest.AWKWARD),
            "--cycles",
            2,
            "--emit",
            "vcd,csv",
            "--out",
            folder)
        .ok();
    assertEquals(
        "trace,cycle,module,\"a b\"\"c`d%s//e\\\",clk,n7,'=1+2,$end",
        Tools.read(folder.resolve("traces.csv")).lines().findFirst().orElseThrow());
    assertEquals(9, Waves.read(folder.resolve("trace_0.vcd")).changes().size());
  }

  @Test
  void aWitnessReplaysInTheOrderOfTheFile() {
    ToyCircuit circuit = new ToyCircuit(2, 2);
    circuit.start[1] = ToyCircuit.FREE;
    circuit.next[0] = circuit.and(circuit.input(0), circuit.input(1) ^ 1);
    circuit.next[1] = circuit.xor(circuit.latch(1), circuit.input(1));
    circuit.outputs.addAll(List.of(0, 1));
    Path file = Tools.write(folder.resolve("toy.aag"), circuit.aag() + "i0 d[1]\ni1 d[0]\n");
    Cli.run("sample", file, "--cycles", 7, "--traces", 6, "--emit", "aiw,csv", "--out", folder)
        .ok();
    Csv csv = Csv.read(folder);
    for (int t = 0; t < 6; t++) {
      List<String> lines = Tools.read(folder.resolve("trace_" + t + ".aiw")).lines().toList();
      assertEquals(List.of("1", "b1", "."), List.of(lines.get(0), lines.get(1), lines.get(11)));
      List<Integer> states = new ArrayList<>(List.of(lowestFirst(lines.get(2))));
      lines
          .subList(3, 10)
          .forEach(
              line -> states.add(circuit.step(states.get(states.size() - 1), lowestFirst(line))));
      assertEquals(csv.packed(csv.traces().get(t), "l", 2), states);
    }
  }

  @Test
  void oneTemplateCanBeReplaced() {
    Path templates = folder.resolve("mine");
    Tools.write(
        templates.resolve("traces.csv.ftl"),
        "${trace.number}:<#list trace.rows as row>${row.registers[0]}</#list>\n");
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            4,
            "--first-trace",
            1200,
            "--traces",
            2,
            "--emit",
            "csv,sv",
            "--templates",
            templates,
            "--out",
            folder)
        .ok();
    assertTrue(
        Tools.read(folder.resolve("traces.csv")).matches("1200:0[13][12]{3}\n1201:0[13][12]{3}\n"));
    assertTrue(Tools.read(folder.resolve("tb.sv")).contains("module equistim_tb"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<#if>",
        "${nothing}",
        "${\"freemarker.template.utility.Execute\"?new()(\"true\")}",
        "${design.getClass()}",
        "${design?api}",
        "<#include \"../outside.txt\">"
      })
  void aBadTemplateIsRefusedWithItsLine(String line) {
    Tools.write(folder.resolve("outside.txt"), "text");
    Path template = Tools.write(folder.resolve("mine/trace.vcd.ftl"), "fine\n" + line + "\n");
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            4,
            "--templates",
            template.getParent(),
            "--out",
            folder.resolve("out"))
        .refused(2, template + ":2: ");
    assertFalse(Files.exists(folder.resolve("out")));
  }

  private static int lowestFirst(String bits) {
    return Integer.parseInt(new StringBuilder(bits).reverse().toString(), 2);
  }
}
