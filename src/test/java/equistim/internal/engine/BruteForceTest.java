package equistim.internal.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.internal.numbers.Rng;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.EveryEngine;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts and draws on seeded random circuits, against enumeration. */
class BruteForceTest {
  @TempDir Path folder;

  @EveryEngine
  void countsAndDrawsMatch(String engine) {
    ChiSquare pooled = ChiSquare.NONE;
    Set<String> kinds = new TreeSet<>();
    for (int seed = 0; seed < 500; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      int cycles = seed % 10;
      BruteForce truth = new BruteForce(circuit, cycles);
      BigInteger count = truth.count();
      List<Object> job =
          List.of(
              Tools.write(folder.resolve("toy.aag"), circuit.aag()),
              "--cycles",
              cycles,
              "--engine",
              engine,
              "--reduce",
              seed % 4 == 0 || engine.equals("auto") ? "on" : "off",
              "--json");
      assertEquals(
          count.toString(),
          Cli.run("count", job).expect(count.signum() == 0 ? 1 : 0).count(),
          "seed " + seed);
      kinds.add(
          count.signum() == 0
              ? "no trace"
              : circuit.inputs == 0
                  ? "no inputs"
                  : circuit.latches == 0 ? "no registers" : "ordinary");
      if (count.signum() > 0) {
        boolean few = count.bitLength() <= 7;
        Cli.run(
                "sample",
                job,
                "--traces",
                few ? 25 * count.intValue() : 10,
                "--seed",
                seed,
                "--emit",
                "csv",
                "--out",
                folder.resolve("out"))
            .ok();
        List<List<Integer>> draws = truth.replayed(Csv.read(folder.resolve("out")));
        ChiSquare test = few ? ChiSquare.of(truth.traces(), draws) : ChiSquare.NONE;
        assertTrue(test.passes(), "seed " + seed + ": " + test);
        pooled = pooled.plus(test);
      }
    }
    assertEquals(Set.of("no inputs", "no registers", "no trace", "ordinary"), kinds);
    assertTrue(pooled.freedom() > 2000 && pooled.passes(), pooled.toString());
  }

  @Test
  void coinFlipsFailTheSameTest() {
    ChiSquare pooled = ChiSquare.NONE;
    int failures = 0;
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(Rng.mix(seed));
      BruteForce truth = new BruteForce(ToyCircuit.random(random), seed % 10);
      BigInteger count = truth.count();
      if (count.signum() > 0 && count.bitLength() <= 7) {
        ChiSquare test =
            ChiSquare.of(
                truth.traces(),
                Stream.generate(() -> truth.flipCoins(random))
                    .limit(25L * count.intValue())
                    .toList());
        failures += test.passes() ? 0 : 1;
        pooled = pooled.plus(test);
      }
    }
    assertFalse(pooled.passes());
    assertTrue(failures >= 20, failures + " circuits fail on their own");
  }

  @EveryEngine
  void longTracesOfEveryLengthCountRight(String engine) {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(Rng.mix(1000 + seed));
      ToyCircuit circuit = ToyCircuit.random(random);
      int cycles = 10 + random.nextInt(1500);
      BruteForce truth = new BruteForce(circuit, cycles);
      BigInteger count = truth.count();
      Outcome run =
          Cli.run(
              "sample",
              Tools.write(folder.resolve("toy.aag"), circuit.aag()),
              "--cycles",
              cycles,
              "--engine",
              engine,
              "--json",
              "--emit",
              "csv",
              "--out",
              folder.resolve("out"));
      run.expect(count.signum() == 0 ? 1 : 0);
      if (count.signum() > 0) {
        int shift = Math.max(0, count.bitLength() - 60);
        assertEquals(
            Math.log10(count.shiftRight(shift).doubleValue()) + shift * Math.log10(2),
            run.log10Count(),
            1e-9,
            "seed " + seed);
        assertEquals(
            count.toString(),
            run.json().has("count") || count.bitLength() <= 53 ? run.count() : count.toString());
        assertEquals(1, truth.replayed(Csv.read(folder.resolve("out"))).size());
      }
    }
  }
}
