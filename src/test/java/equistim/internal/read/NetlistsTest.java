package equistim.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetlistsTest {
  /**
   * One circuit in each format: a 2-bit counter with an enable, which has 2^n traces of n cycles.
   */
  static final Map<String, String> COUNTERS =
      Map.of(
          "bench",
              """
              # z\u00e4hler
              INPUT(en)
              OUTPUT(top)
              q[0] = DFF(n0)
              q[1] = DFF(n1)
              n0 = XOR(q[0], en)
              c = AND(q[0], en)
              n1 = XOR(q[1], c)
              top = AND(q[0], q[1])
              """,
          "blif",
              """
              .model counter # z\u00e4hler
              .inputs clk \\
               en
              .outputs top
              .latch n0 q[0] re clk 0
              .latch n1 q[1] re clk 0
              .subckt xor a=q[0] b=en y=n0
              .names q[0] en c
              0- 0
              -0 0
              .subckt xor a=q[1] b=c y=n1
              .names q[0] q[1] top
              11 1
              .end
              .model xor
              .inputs a b
              .outputs y
              .names a b y
              01 1
              10 1
              .end
              """,
          "aag",
              """
              aag 10 1 2 1 7
              2
              4 12
              6 18
              20
              8 4 2
              10 5 3
              12 9 11
              14 6 8
              16 7 9
              18 15 17
              20 4 6
              i0 en
              l0 q[0]
              l1 q[1]
              o0 top
              c
              z\u00e4hler
              """);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"bench", "blif", "aag"})
  void eachFormatGivesTheCounter(String format) {
    Csv csv = sample(Tools.write(folder.resolve("counter." + format), COUNTERS.get(format)));
    assertEquals(List.of("trace", "cycle", "en", "q"), csv.header());
    for (List<long[]> trace : csv.traces()) {
      long value = 0;
      for (long[] row : trace) {
        assertEquals(value % 4, row[3]);
        value += row[2];
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"bench", "blif", "aag"})
  void filesAsPeopleSaveThemGiveTheCleanResult(String format) throws IOException {
    String text = COUNTERS.get(format);
    sample(Tools.write(folder.resolve("clean." + format), text));
    String clean = Tools.read(folder.resolve("traces.csv"));
    String keywords =
        Pattern.compile("\\.[a-z]+|^aag|[A-Z]{3,}")
            .matcher(text)
            .replaceAll(
                word ->
                    format.equals("bench")
                        ? word.group().toLowerCase(Locale.ROOT)
                        : word.group().toUpperCase(Locale.ROOT));
    List<byte[]> variants =
        new ArrayList<>(
            List.of(
                text.getBytes(ISO_8859_1),
                text.getBytes(StandardCharsets.UTF_16),
                text.getBytes(StandardCharsets.UTF_16LE),
                ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE)));
    Stream.of(
            "\ufeff" + text,
            text.replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            text.replace(" ", "\t"),
            text.stripTrailing(),
            "\n" + text.replaceAll("(?<!\\\\)\n", " \n\n"),
            keywords)
        .forEach(variant -> variants.add(variant.getBytes(UTF_8)));
    for (byte[] variant : variants) {
      sample(Files.write(folder.resolve("saved." + format.toUpperCase(Locale.ROOT)), variant));
      assertEquals(clean, Tools.read(folder.resolve("traces.csv")));
    }
  }

  @Test
  void binaryAigerHasResetValuesAndAllSections() throws IOException {
    // Latch 0 is free and keeps its value; latch 1 starts at 1 and takes i0 & l0. Constraint: i0.
    String file = "aig 4 1 2 0 1 1 1 1 1\n4 4\n8 1\n6\n2\n2\n4\n6\n3\n\004\002b0 bad one\n";
    Path path = Files.write(folder.resolve("all.aig"), file.getBytes(ISO_8859_1));
    assertEquals("2", Cli.run("count", path, "--cycles", 5, "--json").ok().count());
    Cli.run("inspect", path)
        .ok()
        .says(
            "starts at ?, cone 1",
            "starts at 1, cone 2",
            "bad one",
            "j0",
            "f0",
            "the constraint c0");
  }

  @Test
  void onlyGaplessIndicesFormABus() {
    String inputs =
        Stream.of("a[2]", "a[1]", "a[3]", "b[0]", "b[2]", "c", "c[0]")
            .map(name -> "INPUT(" + name + ")\n")
            .collect(Collectors.joining());
    Csv csv = sample(Tools.write(folder.resolve("bus.bench"), inputs + "q = DFF(a[1])\n"));
    assertEquals(List.of("trace", "cycle", "a", "b[0]", "b[2]", "c", "c[0]", "q"), csv.header());
    csv.traces()
        .forEach(
            trace ->
                assertEquals(csv.values(trace, "a").get(0) & 1, csv.values(trace, "q").get(1)));
  }

  @Test
  void anUndrivenNetIsZeroWithAWarning() {
    Path file = Tools.write(folder.resolve("u.bench"), "INPUT(a)\nq = DFF(d)\nd = AND(a, lost)\n");
    assertEquals(
        "1",
        Cli.run("count", file, "--cycles", 3, "--json")
            .ok()
            .says("warning: ", "u.bench:3", "'lost'")
            .count());
  }

  @Test
  void aChainOfAMillionGatesOverflowsNoStack() {
    StringBuilder text = new StringBuilder("INPUT(a)\nINPUT(g0)\nq = DFF(g1000000)\n");
    for (int g = 1_000_000; g > 0; g--) {
      text.append('g')
          .append(g)
          .append(" = NAND(g")
          .append(g - 1)
          .append(g % 2 == 0 ? ", a)\n" : ", q)\n");
    }
    Path file = Tools.write(folder.resolve("chain.bench"), text.toString());
    assertTrue(
        Cli.run("sample", file, "--cycles", 3, "--emit", "csv", "--out", folder, "--json")
                .ok()
                .json()
                .get("gates")
                .getAsInt()
            >= 1_000_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          bench | INPUT(a);q = DFF(a);b = MAJ(a, q)             | :3: unknown gate 'MAJ'
          bench | INPUT(a);q = DFF(a, a)                        | :2: DFF takes 1 input, not 2
          bench | INPUT(a);a = NOT(a)                           | :2: 'a' is already driven on line 1
          bench | OUTPUT(x);x = NOT(y);y = NOT(x)               | :2: combinational loop through x, y
          bench | INPUT(a);q = DFF(a);x = AND(a,                | :3: expected INPUT(a)
          bench | INPUT(a);OUTPUT(x)                            | :2: nothing drives 'x'; is the file cut off?
          bench | "# nothing"                                   | : no output and no register
          bench | ""                                            | : the file is empty
          blif  | <!DOCTYPE html>;<html>404</html>              | : this is an HTML or XML page
          blif  | .outputs y;.names a y;2 1;.end                | :3: expected 1 of 0, 1 or -
          blif  | .inputs a;.names a y;1 1;0 0;.end             | :4: the rows of one table
          blif  | .inputs a c;.latch a q ah c 0;.end            | :2: the latch 'q' has type 'ah'
          blif  | .inputs a c d;.latch a q re c;.latch a r re d | :3: a second clock
          blif  | .inputs a c;.latch c q re c;.end              | :1: the clock 'c' is also read as data
          blif  | .inputs a;.gate nand2 A=a;.end                | :2: the command '.gate' is not supported
          blif  | .model m;.subckt m;.end                       | :2: the model 'm' contains itself
          blif  | .inputs a;.latch d q 0                        | :2: nothing drives 'd'; is the file cut off?
          aag   | aag 1 1                                       | :1: expected the header
          aag   | aag 2 1 1 0 0;2                               | :2: the file ends where a latch should be
          aag   | aag 2 1 1 0 0;2;4 9                           | :3: the literal 9 is beyond
          aag   | aag 3 1 1 0 0;2;4 6                           | :3: nothing defines the literal 6
          aag   | aag 2 1 1 0 0;2;4 2 3                         | :3: a latch's reset value
          aag   | aag 2 2 0 0 0;2;2                             | :3: the literal 2 is already defined on line 2
          aag   | aag 2 0 0 1 2;2;2 4 1;4 2 1                   | :3: combinational loop
          aag   | aag 1 1 0 0 0;2;i1 x                          | :3: a symbol for i1
          aig   | aig 3 1 0 0 2                                 | :2: binary gate 0 at byte 14: the file ends here
          txt   | INPUT(a)                                      | : unknown kind of file
          """)
  void badFilesAreRefusedWithPlaceAndCause(String extension, String lines, String message) {
    Path file = Tools.write(folder.resolve("bad." + extension), lines.replace(';', '\n') + "\n");
    Cli.run("count", file, "--cycles", 2).refused(2, "error: " + file + message);
  }

  @Test
  void aHeaderThatClaimsTwoBillionGatesIsALimit() {
    Cli.run("inspect", Tools.write(folder.resolve("big.aig"), "aig 2000000000 0 0 0 2000000000\n"))
        .refused(3, "big.aig:1", "8,000,000 gates");
  }

  private Csv sample(Path file) {
    Cli.run("sample", file, "--cycles", 9, "--traces", 8, "--emit", "csv", "--out", folder).ok();
    return Csv.read(folder);
  }
}
