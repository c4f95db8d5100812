package equistim.internal.engine.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import equistim.cli.Cli;
import equistim.internal.numbers.Rng;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchTest {
  /** A divider and a length that must be programmed small, behind a lock that cannot be guessed. */
  private static final String TIMER =
      """
      module timer(input clk, rst, we, go, input [1:0] adr, input [23:0] wdata, output reg [1:0] state);
        reg [23:0] last;
        reg [15:0] div, len, cnt, sent;
        reg open;
        always @(posedge clk)
          if (rst) begin {last, cnt, sent, state, open} <= 0; div <= -1; len <= -1; end
          else begin
            last <= wdata;
            if (we && adr == 2 && (wdata ^ {last[4:0], last[23:5]}) == 24'h9e3779) open <= 1;
            if (we && adr == 0) div <= wdata[15:0];
            if (we && adr == 1) len <= wdata[15:0];
            cnt <= cnt == 0 || state == 0 ? div : cnt - 1;
            if (state == 0) begin sent <= 0; if (go && open) state <= 1; end
            else if (cnt == 0) begin sent <= sent + 1; if (sent >= len) state <= state + 1; end
          end
      endmodule
      """;

  @TempDir Path folder;

  @Test
  void everyTraceIsLegalAndOneIsFoundWheneverOneExists() {
    int[] outcomes = new int[2];
    ChiSquare pooled = ChiSquare.NONE;
    for (int seed = 0; seed < 90; seed++) {
      Random random = new Random(Rng.mix(seed));
      ToyCircuit circuit = ToyCircuit.random(random);
      int cycles = seed % 6;
      BruteForce truth = new BruteForce(circuit, cycles);
      int wanted = random.nextInt(4);
      boolean aims = circuit.latches >= 2 && seed % 3 > 0;
      Map<List<Integer>, Double> legal = truth.traces();
      legal.keySet().removeIf(trace -> aims && (trace.get(cycles) & 3) != wanted);
      Outcome run =
          search(
              Tools.write(folder.resolve("toy.aag"), circuit.aag()),
              "--cycles",
              cycles,
              "--traces",
              100,
              "--seed",
              seed,
              aims ? List.of("--target", "{l1, l0} == " + wanted) : List.of());
      outcomes[legal.isEmpty() ? 0 : 1]++;
      if (legal.isEmpty()) {
        run.refused(3, "the search found no trace", "no trace of " + cycles + " cycles exists");
      } else {
        run.ok();
        // This also fails on any trace that is not among the legal ones.
        pooled = pooled.plus(ChiSquare.of(legal, truth.replayed(Csv.read(folder))));
      }
    }
    assertTrue(outcomes[0] >= 10 && outcomes[1] >= 45, Arrays.toString(outcomes));
    assertTrue(
        pooled.freedom() > 70 && pooled.passes(),
        "circuits this small are sketched whole: " + pooled);
  }

  /** One run in 2^24 is legal, and no part of it looks better than another. */
  @Test
  void theSolverFindsWhatCannotBeGuessed() {
    ToyCircuit circuit = new ToyCircuit(12, 24);
    Random random = new Random(3);
    for (int l = 0; l < 12; l++) {
      circuit.next[l] = circuit.xor(circuit.input(l), circuit.latch(12 + (l + 1) % 12));
      circuit.next[12 + l] = circuit.xor(circuit.latch(l), circuit.latch((l + 5) % 12));
    }
    circuit.constraints.add(circuit.or(circuit.input(0), circuit.input(1)));
    int state = 0;
    for (int cycle = 0; cycle < 9; cycle++) {
      state = circuit.step(state, random.nextInt(1 << 12) | 1);
    }
    int goal = state;
    String target =
        IntStream.range(0, 24)
            .mapToObj(l -> ((goal >> l & 1) == 0 ? "!l" : "l") + l)
            .collect(Collectors.joining(" && "));
    search(
            Tools.write(folder.resolve("toy.aag"), circuit.aag()),
            "--cycles",
            9,
            "--traces",
            5,
            "--target",
            target)
        .ok();
    new BruteForce(circuit, 9)
        .replayed(Csv.read(folder))
        .forEach(trace -> assertEquals(goal, trace.get(9)));
  }

  @Test
  void aDeepCornerIsReachedInManyWaysWhateverTheShardsAndThreads() {
    List<Object> job =
        List.of(
            Tools.write(folder.resolve("timer.sv"), TIMER),
            "--cycles",
            60,
            "--observe",
            "state",
            "--cover",
            "state == 3",
            "--cache",
            folder.resolve("cache"));
    JsonObject summary = search(job, "--traces", 70, "--threads", 2, "--json").ok().json();
    assertFalse(
        summary.get("uniform").getAsBoolean()
            || summary.has("log10_count")
            || summary.has("count"));
    List<String> whole = Tools.read(folder.resolve("traces.csv")).lines().toList();
    Csv csv = Csv.read(folder);
    List<List<Long>> histories =
        csv.traces().stream().map(trace -> csv.values(trace, "state")).toList();
    assertTrue(histories.stream().allMatch(history -> history.contains(3L)));
    assertTrue(histories.stream().map(history -> history.indexOf(3L)).distinct().count() >= 15);

    int[] nearest = new int[histories.size()];
    Arrays.setAll(
        nearest,
        a ->
            IntStream.range(0, nearest.length)
                .filter(b -> b != a)
                .map(
                    b ->
                        (int)
                            IntStream.rangeClosed(0, 60)
                                .filter(
                                    c -> !histories.get(a).get(c).equals(histories.get(b).get(c)))
                                .count())
                .min()
                .orElseThrow());
    Arrays.sort(nearest);
    Set<List<Long>> transitions = new HashSet<>();
    histories.forEach(
        history -> IntStream.range(0, 60).forEach(c -> transitions.add(history.subList(c, c + 2))));
    JsonObject spread = summary.getAsJsonObject("spread");
    assertEquals(70, Set.copyOf(histories).size());
    assertEquals(70, spread.get("different").getAsInt());
    assertEquals(4, spread.get("states").getAsInt());
    assertEquals(transitions.size(), spread.get("transitions").getAsInt());
    assertEquals(nearest[34], spread.get("median_distance").getAsInt());
    assertTrue(nearest[34] >= 6, Arrays.toString(nearest));

    // This one searches anew, and the next takes that from the cache.
    for (int first : new int[] {66, 3}) {
      search(
              job,
              "--traces",
              3,
              "--first-trace",
              first,
              "--threads",
              1,
              "--cache",
              folder.resolve("other"))
          .ok()
          .says("not uniform");
      assertEquals(
          whole.subList(1 + 61 * first, 1 + 61 * (first + 3)),
          Tools.read(folder.resolve("traces.csv")).lines().skip(1).toList());
    }
  }

  /** The first needs two keys; the second has a weight, and an assumption that remembers inputs. */
  @Test
  void observedStatesComeNearlyAsOftenAsInExactDraws() {
    assertNear("bus/apb_timer.sv", "bus/apb.sva", 40, "lock");
    assertNear("arbiter/arbiter.sv", "arbiter/arbiter.sva", 24, "grant");
  }

  /** The wait is skipped in drawing, and every trace must still go through it. */
  @Test
  void aLongPowerUpIsPartOfEveryTrace() {
    Path design =
        Tools.write(
            folder.resolve("wake.sv"),
            """
            module wake(input clk, rst, input [3:0] key, output reg [3:0] run);
              reg [11:0] wait_for;
              always @(posedge clk)
                if (rst) begin wait_for <= 3000; run <= 0; end
                else if (wait_for != 0) wait_for <= wait_for - 1;
                else run <= key < 3 ? run + 1 : 0;
            endmodule
            """);
    search(design, "--cycles", 3040, "--observe", "run", "--cover", "run == 9", "--traces", 12)
        .ok()
        .says("12 different");
    Csv csv = Csv.read(folder);
    for (List<long[]> trace : csv.traces()) {
      List<Long> keys = csv.values(trace, "key");
      int met = csv.values(trace, "run").indexOf(9L);
      assertTrue(
          met >= 3009 && keys.subList(met - 9, met).stream().allMatch(key -> key < 3),
          "in cycle " + met);
    }
  }

  @Test
  void aFailedSearchSaysHowFarItCame() {
    search(
            Tools.FIFO,
            "--cycles",
            12,
            "--observe",
            "count",
            "--cover",
            "count == 2 ##1 count == 3 ##1 count == 7 ##1 empty")
        .refused(
            3,
            "the longest part matched is count == 2 ##1 count == 3\n",
            "no trace of 12 cycles exists");
  }

  @Test
  void aCountCannotBeSearchedFor() {
    Cli.run("count", Tools.PAPER, "--cycles", 4, "--engine", "search").refused(2, "search");
    Cli.run("count", Tools.PAPER, "--cycles", 4, "--best-effort").refused(2, "search");
  }

  private void assertNear(String design, String constraints, int cycles, String observed) {
    Path examples = Tools.ROOT.resolve("examples");
    List<Object> job =
        List.of(
            examples.resolve(design),
            "--constraints",
            examples.resolve(constraints),
            "--cycles",
            cycles,
            "--observe",
            observed,
            "--traces",
            600,
            "--cache",
            folder.resolve("cache"));
    search(job).ok();
    double[][] searched = shares(observed, cycles);
    Cli.run("sample", job, "--emit", "csv", "--out", folder).ok();
    double[][] exact = shares(observed, cycles);
    double distance = 0;
    for (int cycle = 0; cycle <= cycles; cycle++) {
      for (int value = 0; value < 16; value++) {
        distance += Math.abs(searched[cycle][value] - exact[cycle][value]) / 2 / (cycles + 1);
      }
    }
    assertTrue(distance <= 0.1, design + ": " + distance);
  }

  /** By cycle and value: the share of the traces that were last written. */
  private double[][] shares(String name, int cycles) {
    Csv csv = Csv.read(folder);
    double[][] shares = new double[cycles + 1][16];
    for (List<long[]> trace : csv.traces()) {
      List<Long> values = csv.values(trace, name);
      IntStream.rangeClosed(0, cycles)
          .forEach(c -> shares[c][values.get(c).intValue()] += 1.0 / csv.traces().size());
    }
    return shares;
  }

  private Outcome search(Object... words) {
    return Cli.run(
        "sample", List.of(words), "--engine", "search", "--emit", "csv", "--out", folder);
  }
}
