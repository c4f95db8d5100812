package equistim.internal.constrain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.error.BadInputException;
import equistim.error.LimitException;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Distributions;
import equistim.internal.files.TextFile;
import equistim.internal.numbers.Rng;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The language of constraints, by simulating its monitors on a design that has only inputs. */
class LanguageTest {
  private static final int LENGTH = 5;

  @TempDir Path folder;

  /** The inputs l0, l1 and x[3:0], from the least significant bit of a vector. */
  private static Circuit circuit() {
    AigBuilder aig = new AigBuilder("test");
    int[] in = IntStream.range(0, 6).map(bit -> aig.leaf()).toArray();
    List<Word> others = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      others.add(word(List.of("a", "tab[" + i + "]"), "c", in[2 + 2 * i], in[3 + 2 * i]));
    }
    others.add(word(List.of(), "p::WR", BitVectors.constant(2, 2)));
    others.add(word(List.of(), "p::op_t'", BitVectors.constant(0, 2)));
    for (String keyword :
        "always if until within strong first_match dist nexttime let".split(" ", -1)) {
      others.add(Word.bit(keyword, in[0]));
    }
    List<Word> inputs =
        List.of(
            Word.bit("l0", in[0]),
            Word.bit("l1", in[1]),
            word(List.of(), "x", Arrays.copyOfRange(in, 2, 6)));
    Signals signals = new Signals(inputs, List.of(), List.of(), others);
    return new Circuit(
        "test", aig.build(), in, List.of(), List.of(), new int[0], signals, null, null);
  }

  @Test
  void propertiesAgreeWithTheirDirectMeaning() {
    int telling = 0;
    for (int seed = 0; seed < 700; seed++) {
      Random random = new Random(Rng.mix(seed));
      ToyProperty property = ToyProperty.random(random, seed % 3, true);
      List<List<Integer>> traces = traces(random, 4);
      // Only the first attempt counts in half of them, so that fewer fail on every trace.
      boolean once = seed % 2 == 0;
      String text = once ? "first_cycle |-> " + property.text() : property.text();
      Constrained compiled;
      try {
        compiled = compile("let first_cycle = x[0]; assume " + text + ";");
      } catch (LimitException tooLarge) {
        continue;
      }
      traces.forEach(trace -> trace.set(0, trace.get(0) | 4));
      long legal = legal(compiled, traces);
      for (int lane = 0; lane < traces.size(); lane++) {
        List<Integer> trace = traces.get(lane);
        assertEquals(
            IntStream.range(0, once ? 1 : LENGTH)
                .allMatch(i -> property.at(trace, i) != ToyProperty.FAILED),
            (legal >> lane & 1) != 0,
            text + " on " + trace);
      }
      telling += legal != 0 && legal != -1 ? 1 : 0;
    }
    assertTrue(telling > 350, "at least half pass some traces and fail others");
  }

  @Test
  void combinedSequencesMatchWhereTheyShould() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(Rng.mix(seed));
      ToySequence sequence = ToySequence.combined(random, 2);
      List<List<Integer>> traces = traces(random, 4);
      long legal = legal(compile("target " + sequence.text() + ";"), traces);
      for (int lane = 0; lane < traces.size(); lane++) {
        assertEquals(
            sequence.matches(traces.get(lane)).contains(LENGTH - 1),
            (legal >> lane & 1) != 0,
            sequence.text() + " on " + traces.get(lane));
      }
    }
  }

  @Test
  void declarationsMeanWhatTheyExpandTo() {
    same(
        "assume disable iff (x == 3) l0 ##2 l1 |=> x[0] || x[1];",
        """
        m: assume property (p(.b(x[0] || x[1]), .a(s(l0)))) else $error("a; b) \\" %d", x);
        property p(sequence a, untyped b); @(cb) a |=> b; endproperty : p
        sequence s(first, int n = 1 + 1, second = l1); first ##n (second) endsequence
        default clocking cb @(posedge clk); endclocking
        default disable iff x == 3;
        """);
    same(
        "assume disable iff (l1) l0 |=> x[1] || x[1:0] == 0;",
        """
        default disable iff (l0);
        property p(logic [5:4] v, w); disable iff (l1) l0 |=> v[5] || w == 0; endproperty
        restrict property (p(x, x)) hits++; else begin : b `uvm_error("a", "b") if (l0) $stop; end
        assert property (l0 |=> $past(l1)) else `fail
        """);
    same("cover l0 ##1 l1;", "cover sequence (l0 ##1 l1) $display(\"seen\");");
    same("assume l0 |-> l1;", "assume property (l0[*0:1] and (!l0 || l1));");
  }

  @Test
  void anEverydayFileConstrainsADesign() {
    Path design = Tools.shared("faults/ack.sv");
    Path file = Tools.shared("faults/everyday.sva");
    assertEquals(
        "5", Cli.run("count", design, "--cycles", 3, "--constraints", file, "--json").ok().count());
  }

  @Test
  void signalsMayBeNamedLikeKeywords() {
    same(
        "assume l0 ##1 l0 |=> l1;",
        "let: assume always[0] && if && (until) ##1 within && strong & first_match && dist"
            + " && nexttime && let |=> l1;");
  }

  @Test
  void membersConstantsAndFunctions() {
    same("target (l0 ? x[3:2] : x[1:0]) != 2;", "target a.tab[l0].c != p::WR;");
    same("target l0 ? x[3] : x[1];", "target a.tab[l0].c[1:1];");
    same("target x[1:0] != 2;", "target p::op_t'(x) != WR;");
    same("target $countones(x) == 1;", "target $countbits($sampled(x), '0, 'x) == 3;");
    same("target l0;", "target l0 && !$isunknown(x) && $isunknown(2'b1x);");
    same("target l0;", "target l0 && $clog2(2 ** 64'd0 + (64'd1 << 50)) == 51;");
    refused("target a.tab[2].c;", "no such element");
  }

  @Test
  void distRestrictsAndWeighs() {
    String dist = "x dist {0 := 6, [1:4] :/ 8, [4:5] := 1, 7 := 0, [14:$]}";
    same(
        "target l0; assume l0 -> x inside {[0:5], 14, 15};",
        "target l0; assume l0 -> " + dist + ";");
    double[] weights = {6, 2, 2, 2, 3, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1};
    for (String guard : List.of("l0 -> ", "l0 |-> ", "if (l0) ")) {
      Constrained compiled = compile("assume " + guard + dist + ";");
      int[] conditions =
          compiled.biases().stream().mapToInt(Distributions.Bias::condition).toArray();
      Simulator simulator = new Simulator(compiled.aig(), compiled.registers(), conditions);
      drive(simulator, compiled, IntStream.range(0, 64).toArray());
      for (int vector = 0; vector < 64; vector++) {
        double product = 1;
        for (Distributions.Bias bias : compiled.biases()) {
          product *= (simulator.get(bias.condition()) >> vector & 1) != 0 ? bias.factor() : 1;
        }
        double weight = weights[vector >> 2];
        assertEquals(vector % 2 == 0 || weight == 0 ? 1 : weight * 8 / 18, product, 1e-12);
      }
    }
    refused("assume l0 ##1 x dist {1 := 2, 3};", "would weight nothing");
    refused("assume x dist {1 := -2};", "negative");
  }

  @Test
  void assertionsAreKeptAndAddNothing() {
    Constrained compiled = compile("a: assert property (l0 |=> l1); c: cover l0 ##1 l1 ##2 x;");
    assertEquals("a", compiled.assertions().get(0).label());
    assertEquals(compile("cover l0 ##1 l1 ##2 x;").registers(), compiled.registers());
    assertEquals("c", compiled.items().get(0).label());
    assertEquals(
        List.of("l0", "l0 ##1 l1"),
        compiled.items().get(0).stages().stream().map(Constrained.Stage::text).toList());
  }

  @Test
  void faultsAreNamed() {
    refused("property p; l0 and nexttime p; endproperty assume p;", "recursion");
    refused("property p(a); a; endproperty assume p(l0, l1);", "takes 1 argument");
    refused("property p(a); a; endproperty assume p;", "needs its argument 'a'");
    refused("property gap(a); a; endproperty assume gapp(l0);", "did you mean 'gap'");
    refused("assume property (l0) assume property (l1);", "expected ';'");
    refused("assume property (l0) else $error(\"\") cover l1;", "expected ';'");
    refused("assume property (l0) or (l1);", "expected ';'");
    refused("assume l0 |-> disable iff (l1) l0;", "in front of a whole property");
    refused("sequence s; int n; l0; endsequence cover s;", "local variables");
    assertEquals(
        Optional.empty(), DesignProperties.problem("(a0 ##[1:3] a1) |=> (a2 until a3)", false));
    assertTrue(DesignProperties.problem("a0 ##5000 a1", true).isPresent());
    String doubling =
        IntStream.range(0, 40)
            .mapToObj(i -> "let d" + i + "(v) = d" + (i + 1) + "(v & v);")
            .collect(Collectors.joining());
    assertThrows(LimitException.class, () -> compile(doubling + "let d40(v) = v; assume d0(l0);"));
  }

  private void same(String plain, String other) {
    Constrained expected = compile(plain);
    Constrained actual = compile(other);
    int allowed = 0;
    for (int seed = 0; seed < 10; seed++) {
      List<List<Integer>> traces = traces(new Random(Rng.mix(seed)), 64);
      assertEquals(legal(expected, traces), legal(actual, traces), other);
      allowed += Long.bitCount(legal(expected, traces));
    }
    assertTrue(allowed > 0 && allowed < 640, plain);
  }

  private void refused(String text, String cause) {
    String message =
        String.valueOf(assertThrows(BadInputException.class, () -> compile(text)).getMessage());
    assertTrue(message.contains("c.sva:1") && message.contains(cause), message);
  }

  private Constrained compile(String text) {
    TextFile file = TextFile.read(Tools.write(folder.resolve("c.sva"), text));
    return Constrained.of(circuit(), ConstraintReader.file(file), null);
  }

  private static List<List<Integer>> traces(Random random, int vectors) {
    return IntStream.range(0, Long.SIZE)
        .<List<Integer>>mapToObj(
            lane -> new ArrayList<>(random.ints(LENGTH, 0, vectors).boxed().toList()))
        .toList();
  }

  /** The lanes whose traces meet every constraint. */
  private static long legal(Constrained compiled, List<List<Integer>> traces) {
    int[] literals = compiled.items().stream().mapToInt(Constrained.Item::literal).toArray();
    Simulator simulator = new Simulator(compiled.aig(), compiled.registers(), literals);
    long legal = -1;
    for (int cycle = 0; cycle < LENGTH; cycle++) {
      int now = cycle;
      drive(simulator, compiled, traces.stream().mapToInt(trace -> trace.get(now)).toArray());
      for (Constrained.Item item : compiled.items()) {
        if (item.kind() == Constraint.Kind.ASSUME || cycle == LENGTH - 1) {
          legal &= simulator.get(item.literal());
        }
      }
      simulator.tick();
    }
    return legal;
  }

  private static void drive(Simulator simulator, Constrained compiled, int[] vectors) {
    int[] inputs = compiled.circuit().inputs();
    for (int bit = 0; bit < inputs.length; bit++) {
      long lanes = 0;
      for (int lane = 0; lane < vectors.length; lane++) {
        lanes |= (long) (vectors[lane] >> bit & 1) << lane;
      }
      simulator.set(inputs[bit], lanes);
    }
    simulator.settle();
  }

  private static Word word(List<String> scope, String leaf, int... bits) {
    return new Word(
        new Name(scope, leaf, List.of()),
        bits,
        new Word.Range(bits.length - 1, 0),
        false,
        Map.of());
  }
}
