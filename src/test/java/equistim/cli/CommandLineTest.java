package equistim.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.text.Text;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  @TempDir Path folder;

  @Test
  void helpNamesEveryOptionAndHasExamples() {
    Outcome help = Cli.run("--help").ok().says("Examples:");
    Arrays.stream(Flag.values()).forEach(flag -> help.says(flag.spelling));
    assertEquals(help, Cli.run("sample", "-h"));
    assertTrue(Cli.run("--version").ok().out().matches("equistim \\d+\\.\\d+\\.\\d+\\s*"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --cycle 4                     | did you mean '--cycles'
          --traces 3                    | sample needs --cycles N
          --cycles -1                   | --cycles takes a whole number from 0, not '-1'
          --cycles 4 --traces 0         | --traces takes a whole number
          --cycles 4 --seed 1e3         | --seed takes a whole number
          --cycles 4 --emit vcd,vdc     | did you mean 'vcd'
          --cycles 4 --engine best      | --engine takes auto
          --cycles 4 --threads 0        | --threads takes
          --cycles 4 --time-limit soon  | --time-limit takes a number of seconds
          --cycles 4 --memory-limit 512 | --memory-limit takes a size with its unit
          --cycles 4 --templates nowhere| cannot read nowhere: no such file
          --cycles                      | --cycles needs a value
          """)
  void badUsageIsExitTwo(String words, String message) {
    Outcome outcome =
        Cli.run(
                "sample",
                Tools.PAPER,
                "--out",
                folder.resolve("out"),
                List.of(words.split(" ", -1)))
            .refused(2, message);
    assertEquals("", outcome.out());
    assertFalse(Files.exists(folder.resolve("out")));
  }

  @Test
  void missingThingsAreNamed() {
    Cli.run().refused(2, "give a command");
    Cli.run("smaple").refused(2, "did you mean 'sample'");
    Cli.run("inspect", "absent.aig").refused(2, "cannot read absent.aig: no such file");
    Cli.run("sample", Tools.PAPER, "--cycles", 1, "--out", Tools.PAPER)
        .refused(2, "a file is in the way");
  }

  @Test
  void noTraceIsExitOneWithANullCount() {
    Path file = Tools.write(folder.resolve("dead.aag"), "aag 1 0 1 0 0 0 1\n2 1\n3\n");
    Outcome outcome =
        Cli.run("sample", file, "--cycles", 3, "--json", "--out", folder.resolve("out"))
            .refused(1, "no legal trace");
    assertTrue(outcome.json().get("log10_count").isJsonNull());
    assertEquals("0", outcome.count());
    assertFalse(Files.exists(folder.resolve("out")));
  }

  @Test
  void theSummaryEndsWithACommandThatWorksFromAnyFolder() {
    Tools.program("iverilog");
    List<String> lines =
        Tools.run(
                folder, Tools.LAUNCHER, "sample", Tools.PAPER, "--cycles", 4, "--out", "it's here")
            .ok()
            .out()
            .lines()
            .toList();
    assertTrue(lines.get(0).startsWith("design"), "the build's output belongs on standard error");
    Tools.run(folder, "sh", "-c", lines.get(lines.size() - 1).replaceFirst("^next +", ""))
        .ok()
        .says("EQUISTIM PASS");
  }

  @ParameterizedTest
  @CsvSource({
    "--time-limit, 1.5, time limit of 1.5 s",
    "--memory-limit, 150M, memory limit of 150 MB"
  })
  void aLimitInsideCuddIsExitThree(String option, String value, String message) {
    Tools.run(
            folder,
            Tools.LAUNCHER,
            "count",
            multiplier(),
            "--cycles",
            9,
            "--engine",
            "layers",
            "--reduce",
            "off",
            "--time-limit",
            200,
            option,
            value)
        .refused(3, message, "in phase", "try:");
  }

  @Test
  void aTerminalGetsAProgressLine() {
    String command =
        Tools.flatten(
                Tools.LAUNCHER,
                "count",
                multiplier(),
                "--cycles",
                9,
                "--engine",
                "layers",
                "--reduce",
                "off",
                "--time-limit",
                3)
            .stream()
            .map(Text::shell)
            .collect(Collectors.joining(" "));
    Outcome outcome =
        Tools.run(
                folder,
                Map.of("TERM", "xterm"),
                Tools.program("script"),
                "-qec",
                command,
                "/dev/null")
            .expect(3);
    assertTrue(
        Pattern.compile("\r(relation|reach)[^\r]*, \\d s").matcher(outcome.out()).find(),
        outcome.out());
  }

  @Test
  void aLibraryThatCannotLoadIsNamedWithTheFix() {
    Tools.run(
            folder,
            Map.of("EQUISTIM_CUDD", "/nowhere/libcudd.so"),
            Tools.LAUNCHER,
            "count",
            Tools.PAPER,
            "--cycles",
            4,
            "--engine",
            "layers")
        .refused(2, "cannot load CUDD from EQUISTIM_CUDD=/nowhere/libcudd.so", "--enable-shared");
  }

  /** Registers that take the product of two input words: no order makes its diagram small. */
  private Path multiplier() {
    int width = 24;
    ToyCircuit circuit = new ToyCircuit(2 * width, 2 * width);
    for (int i = 0; i < width; i++) {
      int carry = 0;
      for (int j = 0; j < width; j++) {
        int term = circuit.and(circuit.input(i), circuit.input(width + j));
        int half = circuit.xor(circuit.next[i + j], term);
        int generated = circuit.and(circuit.next[i + j], term);
        circuit.next[i + j] = circuit.xor(half, carry);
        carry = circuit.or(generated, circuit.and(half, carry));
      }
      circuit.next[i + width] = carry;
    }
    return Tools.write(folder.resolve("product.aag"), circuit.aag());
  }
}
