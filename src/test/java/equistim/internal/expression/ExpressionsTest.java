package equistim.internal.expression;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionsTest {
  private static final String[] BINARY =
      "+ - * / % & | ^ ~^ << >> <<< >>> < <= > >= == != && ||".split(" ", -1);
  private static final String[] UNARY = "+ - ! ~ & | ^ ~& ~| ~^".split(" ", -1);
  private static final List<String> DECLARATIONS =
      List.of(
          "[4:0] a", "signed [6:0] b", "[0:3] c", "signed [39:0] d", "[9:4] e", "signed [0:0] f");

  @TempDir Path folder;

  @Test
  void randomExpressionsHaveTheValuesThatIcarusGives() {
    Random random = new Random(7);
    StringBuilder bench = new StringBuilder("module t;\n");
    DECLARATIONS.forEach(declaration -> bench.append("reg ").append(declaration).append(";\n"));
    bench.append("initial begin\n");
    List<String> texts = new ArrayList<>();
    List<String> ours = new ArrayList<>();
    for (int round = 0; round < 60; round++) {
      List<Word> words =
          DECLARATIONS.stream().map(declaration -> randomWord(declaration, random)).toList();
      words.forEach(
          word ->
              bench.append(
                  word.name() + " = " + word.width() + "'b" + binary(word.bits()) + ";\n"));
      for (int i = 0; i < 50; i++) {
        String text = expression(random, 1 + random.nextInt(4));
        texts.add(text);
        ours.add(binary(evaluate(text, words)));
        bench.append("$display(\"%b\", ").append(text).append(");\n");
      }
    }
    Tools.write(folder.resolve("t.sv"), bench + "end\nendmodule\n");
    List<String> theirs =
        HdlSimulator.ICARUS
            .simulate(folder, "-gstrict-expr-width", "t.sv")
            .ok()
            .out()
            .lines()
            .toList();
    int compared = 0;
    for (int i = 0; i < texts.size(); i++) {
      if (theirs.get(i).matches("[01]+") && !ours.get(i).contains("x")) {
        assertEquals(theirs.get(i), ours.get(i), texts.get(i));
        compared++;
      }
    }
    assertTrue(compared > 2500, "compared " + compared);
  }

  /** Forms that Icarus 11 lacks, with the values that the standard gives. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          4'd5 inside {1, [4:6]}        ; 1
          4'd7 inside {1, [4:6]}        ; 0
          -4'sd2 inside {[-3:-1]}       ; 1
          4'd9 inside {[8:$]}           ; 1
          4'b1010 inside {4'b1?1?}      ; 1
          4'b1000 ==? 4'b1?1x           ; 0
          $onehot(4'b0100) + $onehot(4'b0110) + $onehot(4'b0) ; 1
          {$onehot0(3'b0), $onehot0(3'b100), $onehot0(3'b101)} ; 110
          6'($countones(9'b101100111))  ; 000110
          3'(4'd7 + 4'd9 >> 1)          ; 000
          5'(4'd7 + 4'd9 >> 1)          ; 01000
          4'd15 == '1                   ; 1
          1'b0 -> 1'b0                  ; 1
          4'd3 ** 2'd2                  ; 1001
          2'd1==2'd1?1'b0:1'b1          ; 0
          -4'sd1 ** -3                  ; 1111
          3'($clog2(9))                 ; 100
          """)
  void otherFormsHaveTheirValues(String text, String bits) {
    assertEquals(bits, binary(evaluate(text, List.of())));
  }

  @Test
  void anErrorShowsTheLineWithACaretAndANearName() {
    Tools.slang();
    assertEquals(
        """
        error: no signal named 'cnt' in module fifo
          --target 'cnt == 8'
                    ^^^
          did you mean 'count'?
        """,
        Cli.run("count", Tools.FIFO, "--cycles", 4, "--target", "cnt == 8").expect(2).err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          --assume ; state ==             ; expected an expression, but the text ends
          --assume ; state = 1            ; did you mean '=='
          --assume ; state[2]             ; outside the declared range [1:0]
          --assume ; state[0:1]           ; against the declared range
          --assume ; state == 2'd4        ; does not fit in 2 bits
          --assume ; state == 0x1         ; hexadecimal is written 'h1
          --assume ; $rise(go)            ; did you mean '$rose'
          --assume ; (go ##1 go) && done  ; expected a plain expression
          --assume ; go ##[3:1] done      ; at least 3
          --assume ; go ##state done      ; must be a constant
          --cover  ; go |-> done          ; write a ##1 b
          --weight ; go := 2              ; reads registers only
          --weight ; done := -1           ; a weight such as
          --weight ; done                 ; expected ':='
          --init   ; go                   ; reads registers only
          --focus  ; stat                 ; did you mean 'state'
          """)
  void mistakesAreNamed(String option, String text, String message) {
    Cli.run("count", Tools.PAPER, "--cycles", 4, option, text)
        .refused(2, option + " '" + text + "'", "^", message);
  }

  private static int[] evaluate(String text, List<Word> words) {
    return new Expressions(
            new AigBuilder(text), new Symbols("", words, Set.of(), Map.of()), literal -> literal)
        .alone(Parser.whole(Source.option("", text)))
        .bits();
  }

  private static Word randomWord(String declaration, Random random) {
    Matcher parts = Pattern.compile("(signed )?\\[(\\d+):(\\d+)] (\\w)").matcher(declaration);
    assertTrue(parts.matches());
    Word.Range range =
        new Word.Range(Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)));
    long value = random.nextBoolean() ? random.nextLong() : random.nextInt(5) - 2;
    return new Word(
        Name.of(parts.group(4)),
        BitVectors.constant(value, Math.abs(range.left() - range.right()) + 1),
        range,
        parts.group(1) != null,
        Map.of());
  }

  /** Parentheses are left out at random, so that precedence is tested too. */
  private static String expression(Random random, int depth) {
    if (depth == 0) {
      String[] leaves = {
        "a",
        "b",
        "c",
        "d",
        "e",
        "f",
        "a[3:1]",
        "b[6]",
        "c[1:2]",
        "e[5+:3]",
        "c[3-:2]",
        "d[a]",
        "d[c+:4]",
        "c[a[1:0]]",
        "e[a[1:0]+4'd6-:2]",
        "" + random.nextInt(9),
        "3'sd" + random.nextInt(8),
        "6'h" + Integer.toHexString(random.nextInt(64)),
        "'d" + random.nextInt(300)
      };
      return leaves[random.nextInt(leaves.length)];
    }
    String a = expression(random, random.nextInt(depth));
    String b = expression(random, depth - 1);
    return switch (random.nextInt(12)) {
      case 0, 1 -> "(" + UNARY[random.nextInt(UNARY.length)] + "(" + b + "))";
      case 2 -> "(" + expression(random, depth - 1) + " ? " + a + " : " + b + ")";
      case 3 -> "{b[2:0], {2{(" + b + ") > c}}, a}";
      case 4 -> (random.nextBoolean() ? "$signed(" : "$unsigned(") + b + ")";
      case 5, 6, 7 -> a + " " + BINARY[random.nextInt(BINARY.length)] + " " + b;
      default -> "(" + a + " " + BINARY[random.nextInt(BINARY.length)] + " " + b + ")";
    };
  }

  private static String binary(int[] bits) {
    return new StringBuilder(
            Arrays.stream(bits)
                .mapToObj(bit -> Aig.isConstant(bit) ? "" + bit : "x")
                .collect(Collectors.joining()))
        .reverse()
        .toString();
  }
}
