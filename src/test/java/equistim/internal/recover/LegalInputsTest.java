package equistim.internal.recover;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LegalInputsTest {
  private final AigBuilder builder = new AigBuilder("the test");
  @TempDir Path folder;

  @Test
  void drawsFollowTheWeightsOfBruteForceInEveryState() {
    ChiSquare all = ChiSquare.NONE;
    int[] state = leaves(2);
    int[] inputs = leaves(5);
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(Rng.mix(seed));
      int assumption = builder.and(formula(random, state, inputs), formula(random, state, inputs));
      List<Problem.Weight> biases =
          IntStream.range(0, seed % 3)
              .mapToObj(b -> new Problem.Weight(formula(random, state, inputs), 0.25 + 3 * b))
              .toList();
      Aig aig = builder.build();
      LegalInputs legal = new LegalInputs(aig, inputs, assumption, biases);
      assertTrue(legal.isExact());
      LegalInputs.Drawer drawer = legal.new Drawer(Budget.unlimited());
      // Lane l is in state l % 4, which is what the lowest leaves' bits spell.
      long[] lanes = {0xaaaaaaaaaaaaaaaaL, 0xccccccccccccccccL};
      Rng[] streams = streams(seed);
      List<List<Long>> draws =
          IntStream.range(0, 4).<List<Long>>mapToObj(s -> new ArrayList<>()).toList();
      long alive = 0;
      for (int round = 0; round < 40; round++) {
        long[] words = new long[inputs.length];
        new Lanes().randomise(streams, words);
        alive = drawer.draw(leaf -> lanes[leaf == state[0] ? 0 : 1], streams, words, -1);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
          draws.get(lane % 4).add(vector(words, 0, words.length, lane));
        }
      }
      for (int s = 0; s < 4; s++) {
        long low = s;
        Map<Long, Double> weights =
            weights(
                32,
                vector ->
                    biases.stream()
                        .filter(bias -> holds(aig, bias.condition(), vector << 2 | low))
                        .mapToDouble(Problem.Weight::factor)
                        .reduce(
                            holds(aig, assumption, vector << 2 | low) ? 1 : 0, (a, b) -> a * b));
        assertEquals(!weights.isEmpty(), (alive >>> s & 1) != 0, "seed " + seed);
        all = weights.isEmpty() ? all : all.plus(ChiSquare.of(weights, draws.get(s)));
      }
    }
    assertTrue(all.freedom() > 1000 && all.passes(), all.toString());
  }

  /** More bits than a double has exponents, under a choice that is still to be weighed. */
  @Test
  void aWideHeldPayloadIsExact() {
    int[] held = leaves(1200);
    int[] inputs = leaves(2 + held.length);
    int same = Aig.TRUE;
    for (int i = 0; i < held.length; i++) {
      same = builder.and(same, Aig.not(builder.xor(held[i], inputs[2 + i])));
    }
    int assumption = Aig.not(builder.or(builder.and(inputs[0], inputs[1]), Aig.not(same)));
    assumption =
        builder.and(
            builder.or(assumption, builder.and(same, inputs[2])),
            builder.or(Aig.not(inputs[2]), inputs[3]));
    LegalInputs legal = new LegalInputs(builder.build(), inputs, assumption, List.of());
    assertTrue(legal.isExact());
    LegalInputs.Drawer drawer = legal.new Drawer(Budget.unlimited());
    Rng[] streams = streams(1);
    List<Long> draws = new ArrayList<>();
    for (int round = 0; round < 20; round++) {
      long[] words = new long[inputs.length];
      new Lanes().randomise(streams, words);
      assertEquals(
          -1, drawer.draw(leaf -> leaf == held[0] ? 0 : Rng.mix(leaf), streams, words, -1));
      for (int i = 1; i < held.length; i++) {
        assertEquals(Rng.mix(held[i]), words[2 + i]);
      }
      IntStream.range(0, Lanes.COUNT).forEach(lane -> draws.add(vector(words, 0, 2, lane)));
    }
    assertTrue(ChiSquare.of(weights(3, vector -> 1), draws).passes());
  }

  @Test
  void aChecksumWithNoSmallDiagramIsMetAndLeavesItsDataAlone() {
    int[] inputs = leaves(32 + 64);
    int[] crc = new int[32];
    Arrays.fill(crc, Aig.TRUE);
    for (int bit = 0; bit < 64; bit++) {
      int feedback = builder.xor(crc[0], inputs[32 + bit]);
      for (int i = 0; i < 32; i++) {
        crc[i] = builder.xor(i < 31 ? crc[i + 1] : Aig.FALSE, (0xedb88320 >>> i & 1) * feedback);
      }
    }
    int assumption =
        builder.all(IntStream.range(0, 32).map(i -> builder.xor(crc[i], inputs[i])).toArray());
    LegalInputs legal = new LegalInputs(builder.build(), inputs, assumption, List.of());
    assertFalse(legal.isExact());
    LegalInputs.Drawer drawer = legal.new Drawer(Budget.unlimited());
    Rng[] streams = streams(2);
    List<Long> draws = new ArrayList<>();
    for (int round = 0; round < 8; round++) {
      long[] words = new long[inputs.length];
      new Lanes().randomise(streams, words);
      assertEquals(
          -1,
          round % 2 == 0
              ? drawer.draw(leaf -> 0, streams, words, -1)
              : drawer.mend(leaf -> 0, words, -1));
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        CRC32 expected = new CRC32();
        for (int at = 32; at < inputs.length; at += 8) {
          expected.update((int) vector(words, at, 8, lane));
        }
        assertEquals(expected.getValue(), vector(words, 0, 32, lane));
        draws.add(vector(words, 92, 4, lane));
      }
    }
    assertTrue(ChiSquare.of(weights(16, vector -> 1), draws).passes());
  }

  @Test
  void openInputsOfADesignAreUniformAmongTheLegalOnes() {
    assertOpenInputs("x + y < 15", v -> (v >> 1 & 15) + (v >> 5) < 15 ? 1 : 0);
    assertOpenInputs("s -> x == 0", v -> (v & 1) == 0 || (v >> 1 & 15) == 0 ? 1 : 0);
  }

  @Test
  void distWeightsThem() {
    assertOpenInputs(
        "x dist {0 := 6, [1:3] := 2, [8:15] :/ 4}",
        v -> (v >> 1 & 15) == 0 ? 6 : (v >> 1 & 15) <= 3 ? 2 : (v >> 4 & 1) * 0.5);
  }

  /** The weights are by s, x and y, from the lowest bit up. */
  private void assertOpenInputs(String assumption, LongToDoubleFunction weight) {
    Path design =
        Tools.write(
            folder.resolve("input_bias.sv"),
            """
            module input_bias(input clk, input rst, input s, input [3:0] x, input [3:0] y, output reg [1:0] n);
              always @(posedge clk) if (rst) n <= 0; else n <= n + 1;
            endmodule
            """);
    List<String> files = new ArrayList<>();
    for (String method : List.of("sat", "auto")) {
      Cli.run(
              "sample",
              design,
              "--cycles",
              1,
              "--traces",
              6000,
              "--assume",
              assumption,
              "--recover",
              method,
              "--emit",
              "csv",
              "--out",
              folder,
              "--cache",
              folder.resolve("cache"))
          .ok();
      files.add(Tools.read(folder.resolve("traces.csv")));
    }
    assertEquals(files.get(0), files.get(1));
    List<Long> draws =
        Csv.read(folder).traces().stream()
            .flatMap(List::stream)
            .map(row -> row[2] | row[3] << 1 | row[4] << 5)
            .toList();
    assertTrue(ChiSquare.of(weights(512, weight), draws).passes(), assumption);
  }

  private static Map<Long, Double> weights(int vectors, LongToDoubleFunction weight) {
    Map<Long, Double> weights = new HashMap<>();
    for (long vector = 0; vector < vectors; vector++) {
      if (weight.applyAsDouble(vector) > 0) {
        weights.put(vector, weight.applyAsDouble(vector));
      }
    }
    return weights;
  }

  private int[] leaves(int count) {
    return IntStream.range(0, count).map(i -> builder.leaf()).toArray();
  }

  private int formula(Random random, int[] state, int[] inputs) {
    List<Integer> terms = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      int[] from = random.nextInt(4) == 0 ? state : inputs;
      terms.add(from[random.nextInt(from.length)]);
    }
    while (terms.size() > 1) {
      int a = terms.remove(random.nextInt(terms.size())) ^ random.nextInt(2);
      int b = terms.remove(random.nextInt(terms.size())) ^ random.nextInt(2);
      terms.add(random.nextInt(4) == 0 ? builder.xor(a, b) : builder.or(a, b));
    }
    return terms.get(0);
  }

  /**
   * Evaluates a literal, with a bit of {@code leaves} for each leaf in the order of their making.
   */
  private static boolean holds(Aig aig, int literal, long leaves) {
    int node = Aig.node(literal);
    boolean value =
        aig.isGate(node)
            ? holds(aig, aig.left(node), leaves) && holds(aig, aig.right(node), leaves)
            : node >= 2 && (leaves >> (node - 2) & 1) != 0;
    return value != Aig.inverted(literal);
  }

  private static Rng[] streams(int seed) {
    return IntStream.range(0, Lanes.COUNT).mapToObj(t -> new Rng(seed, t, 0)).toArray(Rng[]::new);
  }

  private static long vector(long[] words, int from, int count, int lane) {
    return IntStream.range(0, count).mapToLong(i -> (words[from + i] >>> lane & 1) << i).sum();
  }
}
