package equistim.internal.constrain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import equistim.cli.Cli;
import equistim.internal.numbers.Rng;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.EveryEngine;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts and draws under each kind of constraint, against a direct evaluation of every trace. */
class ConstraintsTest {
  @TempDir Path folder;

  /** Two registers that capture inputs make every string of states a trace. */
  @Test
  void sequencesAgreeWithTheirDirectMeaning() {
    ToyCircuit free = new ToyCircuit(2, 2);
    Arrays.setAll(free.next, free::input);
    Arrays.fill(free.start, ToyCircuit.FREE);
    Path file = Tools.write(folder.resolve("free.aag"), free.aag());
    Set<List<Integer>> all = new BruteForce(free, 4).traces().keySet();
    int telling = 0;
    for (int seed = 0; seed < 250; seed++) {
      Random random = new Random(Rng.mix(seed));
      List<Object> options = new ArrayList<>();
      Predicate<List<Integer>> legal = temporal(random, 2, options);
      long expected = all.stream().filter(legal).count();
      assertEquals(
          "" + expected,
          Cli.run("count", file, "--cycles", 4, "--json", options).count(),
          options.toString());
      telling += expected > 0 && expected < all.size() ? 1 : 0;
    }
    assertTrue(telling > 150);
  }

  @EveryEngine
  void countsAndDrawsMatchBruteForce(String engine) {
    ChiSquare pooled = ChiSquare.NONE;
    for (int seed = 0; seed < 220; seed++) {
      Random random = new Random(Rng.mix(seed));
      ToyCircuit circuit = ToyCircuit.random(random);
      int cycles = 1 + seed % 6;
      List<Object> options =
          new ArrayList<>(
              List.of(
                  Tools.write(folder.resolve("toy.aag"), circuit.aag()),
                  "--cycles",
                  cycles,
                  "--engine",
                  engine,
                  "--json"));
      if (circuit.latches == 0 || circuit.inputs == 0) {
        continue;
      }
      Map<List<Integer>, Double> traces = constrain(circuit, cycles, seed % 5, random, options);
      if (traces == null) {
        continue;
      }
      double total = traces.values().stream().mapToDouble(weight -> weight).sum();
      Outcome run =
          Cli.run(
                  "sample",
                  options,
                  "--traces",
                  Math.min(3000, 25 * traces.size() + 1),
                  "--emit",
                  "csv",
                  "--out",
                  folder.resolve("out"))
              .expect(total == 0 ? 1 : 0);
      if (total > 0) {
        assertEquals(Math.log10(total), run.log10Count(), 1e-9, options.toString());
        ChiSquare test =
            ChiSquare.of(
                traces, new BruteForce(circuit, cycles).replayed(Csv.read(folder.resolve("out"))));
        assertTrue(test.passes(), options.toString());
        pooled = pooled.plus(test);
      }
    }
    assertTrue(pooled.freedom() > 600 && pooled.passes(), pooled.toString());
  }

  @EveryEngine
  void aFocusIsUniformOverItsCone(String engine) {
    ChiSquare pooled = ChiSquare.NONE;
    int narrower = 0;
    for (int seed = 0; seed < 120; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      BruteForce truth = new BruteForce(circuit, 3);
      if (circuit.latches < 2 || truth.count().signum() == 0 || truth.count().bitLength() > 12) {
        continue;
      }
      JsonObject summary =
          Cli.run(
                  "sample",
                  Tools.write(folder.resolve("toy.aag"), circuit.aag()),
                  "--cycles",
                  3,
                  "--focus",
                  "l1",
                  "--engine",
                  engine,
                  "--traces",
                  600,
                  "--emit",
                  "csv",
                  "--json",
                  "--out",
                  folder.resolve("out"))
              .ok()
              .json();
      int mask =
          summary.getAsJsonArray("focus").asList().stream()
              .mapToInt(name -> 1 << Integer.parseInt(name.getAsString().substring(1)))
              .sum();
      assertEquals(
          2, mask & (2 | ~circuit.cone(2)), "the set holds l1, and nothing outside its cone");
      UnaryOperator<List<Integer>> project =
          trace -> trace.stream().map(state -> state & mask).toList();
      Map<List<Integer>, Double> projected =
          truth.traces().keySet().stream()
              .map(project)
              .distinct()
              .collect(Collectors.toMap(trace -> trace, trace -> 1.0));
      assertEquals(projected.size(), summary.get("count").getAsInt(), "seed " + seed);
      pooled =
          pooled.plus(
              ChiSquare.of(
                  projected,
                  truth.replayed(Csv.read(folder.resolve("out"))).stream().map(project).toList()));
      narrower += projected.size() < truth.count().intValue() ? 1 : 0;
    }
    assertTrue(narrower > 10 && pooled.passes(), pooled.toString());
  }

  @EveryEngine
  void extremeWeightsLoseNothing(String engine) {
    // The trace that is in state 2 for three cycles weighs 1e900 times 1e-300.
    Outcome run =
        Cli.run(
                "count",
                Tools.PAPER,
                "--cycles",
                4,
                "--engine",
                engine,
                "--json",
                "--weight",
                "done := 1e300",
                "--weight",
                "state == 1 := 1e-300")
            .ok();
    assertEquals(600, run.log10Count(), 1e-9);
    assertFalse(run.json().has("count"));
  }

  @Test
  void aRememberedInputIsPartOfTheTrace() {
    Outcome run =
        Cli.run("count", Tools.PAPER, "--cycles", 4, "--assume", "go |=> !go", "--json").ok();
    assertEquals("8", run.count(), "the strings of four inputs with no two ones in a row");
    assertEquals(1, run.json().getAsJsonArray("remembers").size());
    assertEquals(
        "[]",
        Cli.run("count", Tools.PAPER, "--cycles", 4, "--assume", "done |=> !go", "--json")
            .ok()
            .json()
            .get("remembers")
            .toString());
  }

  @Test
  void aFileHoldsTheSameAsOptions() throws IOException {
    String text =
        """
        // gr\u00f6\u00dfe
        first: ASSUME property (@(posedge clk) disable iff (done) state == 3 |=> go);
        /* two
        lines */ cover state == 1 [*2];
        weight done := 1/2;
        """;
    Outcome options =
        Cli.run(
            "count",
            Tools.PAPER,
            "--cycles",
            6,
            "--json",
            "--assume",
            "state == 3 |=> go",
            "--cover",
            "state == 1 ##1 state == 1",
            "--weight",
            "done := 0.5");
    for (byte[] bytes :
        List.of(
            text.getBytes(ISO_8859_1),
            text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
            ("\ufeff" + text.strip()).getBytes(UTF_8))) {
      assertEquals(
          options.log10Count(),
          Cli.run(
                  "count",
                  Tools.PAPER,
                  "--cycles",
                  6,
                  "--json",
                  "--constraints",
                  Files.write(folder.resolve("c.sva"), bytes))
              .ok()
              .log10Count());
    }
    Cli.run(
            "count",
            Tools.PAPER,
            "--cycles",
            6,
            "--constraints",
            Tools.write(folder.resolve("c.sva"), "cover done;\nasume go;"))
        .refused(2, "c.sva:2:", "did you mean 'assume'");
    Cli.run(
            "count",
            Tools.PAPER,
            "--cycles",
            6,
            "--constraints",
            Tools.write(folder.resolve("c.sva"), "cover done && go"))
        .refused(2, "c.sva:1: expected ';'");
  }

  @Test
  void noTraceIsExplained() {
    List<Object> paper = List.of("count", Tools.PAPER, "--cycles");
    String conflict =
        Cli.run(paper, 4, "--assume", "!go", "--assume", "state != 3", "--cover", "done")
            .refused(1, "conflict", "'!go'", "'done'", "no other --cycles")
            .err();
    assertFalse(conflict.contains("state != 3"));
    Cli.run(paper, 9, "--assume", "go", "--assume", "!done")
        .refused(1, "every run dies in cycle 3", "--cycles 2");
    Cli.run(paper, 1, "--target", "done")
        .refused(
            1, "this constraint cannot be met", "the nearest length that has one is --cycles 2");
  }

  @Test
  void aLimitSuggestsAFocusThatWorks() {
    Path large = Tools.shared("circuits/large/s38417.bench");
    Matcher advice =
        Pattern.compile("--focus (\\S+), whose cone has (\\d+)")
            .matcher(
                Cli.run("count", large, "--cycles", 256, "--time-limit", 4)
                    .refused(3, "--focus")
                    .err());
    assertTrue(advice.find() && Integer.parseInt(advice.group(2)) >= 20);
    Cli.run(
            "sample",
            large,
            "--cycles",
            256,
            "--traces",
            100,
            "--focus",
            advice.group(1),
            "--emit",
            "none",
            "--out",
            folder,
            "--time-limit",
            120)
        .ok();
  }

  /**
   * Adds options of one kind, and returns the weight of each legal trace; null if there are too
   * many.
   */
  private static Map<List<Integer>, Double> constrain(
      ToyCircuit circuit, int cycles, int kind, Random random, List<Object> options) {
    ToySequence atom = ToySequence.atom(random, circuit.latches);
    if (kind == 0) {
      Arrays.fill(circuit.start, ToyCircuit.FREE);
      options.addAll(List.of("--init", atom.text()));
    } else if (kind == 1) {
      circuit.constraints.add(circuit.or(circuit.input(0), circuit.latch(0) ^ 1));
      options.addAll(List.of("--assume", "l0 |-> i0"));
    }
    BruteForce truth = new BruteForce(circuit, cycles);
    if (truth.count().bitLength() > 11) {
      return null;
    }
    Map<List<Integer>, Double> traces = truth.traces();
    if (kind == 0) {
      traces.keySet().removeIf(trace -> !atom.matches(trace).contains(0));
    } else if (kind == 2 || kind == 3) {
      traces.keySet().removeIf(temporal(random, circuit.latches, options).negate());
    }
    for (int w = 0; w < kind - 2; w++) {
      ToySequence condition = ToySequence.atom(random, circuit.latches);
      double factor = List.of(0.0, 0.5, 2.0, 3.0, 1.5).get(random.nextInt(5));
      options.addAll(List.of("--weight", condition.text() + " := " + factor));
      traces.replaceAll(
          (trace, weight) ->
              weight
                  * Math.pow(
                      factor,
                      (double)
                          condition.matches(trace).stream().filter(cycle -> cycle > 0).count()));
    }
    traces.values().removeIf(weight -> weight == 0);
    return traces;
  }

  /** Adds a random temporal constraint, and returns what it means. */
  private static Predicate<List<Integer>> temporal(
      Random random, int latches, List<Object> options) {
    ToySequence a = ToySequence.random(random, latches, random.nextInt(3));
    ToySequence b = ToySequence.random(random, latches, random.nextInt(3));
    int kind = random.nextInt(5);
    options.addAll(
        List.of(
                List.of("--cover", a.text()),
                List.of("--target", a.text()),
                List.of("--assume", "not " + a.text()),
                List.of("--assume", a.text() + " |-> " + b.text()),
                List.of("--assume", a.text() + " |=> " + b.text()))
            .get(kind));
    return trace ->
        switch (kind) {
          case 0 -> !a.matches(trace).isEmpty();
          case 1 -> a.matches(trace).contains(trace.size() - 1);
          case 2 -> a.matches(trace).isEmpty();
          default ->
              a.matches(trace).stream().allMatch(end -> !b.from(trace, end + kind - 3).isEmpty());
        };
  }
}
