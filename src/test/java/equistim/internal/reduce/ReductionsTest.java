package equistim.internal.reduce;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.Engine;
import equistim.cli.Cli;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.read.Netlists;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Circuits that are built so that a reduction fires, against brute force. */
class ReductionsTest {
  private static final int CYCLES = 3;

  /** How the last two of six registers, and the last of three inputs, are wired. */
  enum Kind {
    CONSTANT,
    EQUIVALENT,
    FUNCTION_OF_OTHERS,
    CAPTURE,
    INDEPENDENT,
    EQUAL_GATES
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Kind.class)
  void theReductionFiresAndKeepsTheDistribution(Kind kind) {
    ChiSquare pooled = ChiSquare.NONE;
    int fired = 0;
    for (int seed = 0; seed < 48; seed++) {
      ToyCircuit circuit = build(kind, new Random(Rng.mix(seed)));
      Path file = Tools.write(folder.resolve("toy.aag"), circuit.aag());
      BruteForce truth = new BruteForce(circuit, CYCLES);
      Outcome run =
          Cli.run(
              "sample",
              file,
              "--cycles",
              CYCLES,
              "--engine",
              List.of(Engine.values()).get(seed % 4),
              "--traces",
              1500,
              "--emit",
              "csv",
              "--json",
              "--out",
              folder);
      assertEquals(truth.count().toString(), run.count(), "seed " + seed);
      if (run.status() == 0) {
        pooled = pooled.plus(ChiSquare.of(truth.traces(), truth.replayed(Csv.read(folder))));
        fired += fires(kind, file) ? 1 : 0;
      }
    }
    assertTrue(fired >= 20, "fired " + fired + " times");
    assertTrue(pooled.freedom() > 200 && pooled.passes(), pooled.toString());
  }

  private static boolean fires(Kind kind, Path file) {
    Budget budget = Budget.unlimited();
    Constrained constrained =
        Constrained.of(Netlists.read(file, Io.read(file), budget, warning -> {}), List.of(), null);
    Problem problem = constrained.problem(constrained.registers(), constrained.items(), CYCLES);
    Predicate<Slice> lacksLast = slice -> Arrays.stream(slice.registers()).noneMatch(r -> r == 5);
    Reduced reduced = Reduced.of(problem, budget);
    return switch (kind) {
      case CONSTANT, EQUIVALENT ->
          lacksLast.test(Equivalences.merge(problem, Effort.unlimited(), budget));
      case FUNCTION_OF_OTHERS ->
          lacksLast.test(Dependents.drop(problem, Effort.unlimited(), budget));
      case CAPTURE -> Arrays.stream(reduced.captures()).anyMatch(r -> r == 5);
      case INDEPENDENT -> reduced.parts().size() > 1;
      case EQUAL_GATES ->
          Reduced.swept(problem, budget).aig().gateCount()
              < Slice.of(problem, problem.allRegisters()).problem().aig().gateCount();
    };
  }

  private static ToyCircuit build(Kind kind, Random random) {
    ToyCircuit c = new ToyCircuit(3, 6);
    List<Integer> pool =
        new ArrayList<>(
            List.of(c.input(0), c.input(1), c.latch(0), c.latch(1), c.latch(2), c.latch(3)));
    Supplier<Integer> any = () -> pool.get(random.nextInt(pool.size())) ^ random.nextInt(2);
    for (int g = 0; g < 8; g++) {
      pool.add(random.nextInt(3) == 0 ? c.xor(any.get(), any.get()) : c.and(any.get(), any.get()));
    }
    for (int l = 0; l < 4; l++) {
      c.next[l] = any.get();
      c.start[l] = random.nextInt(8) == 0 ? ToyCircuit.FREE : random.nextInt(2);
    }
    if (random.nextInt(3) == 0) {
      c.constraints.add(c.or(any.get(), any.get()));
    }
    int shared = any.get();
    switch (kind) {
      case CONSTANT -> {
        c.next[4] = c.and(c.latch(5), shared);
        c.next[5] = c.and(c.latch(4), c.input(2));
        c.next[0] = c.xor(c.next[0], c.latch(5));
      }
      case EQUIVALENT -> {
        c.start[5] = 1;
        c.next[4] = c.xor(c.latch(4), shared);
        c.next[5] = c.xor(shared, c.latch(5));
        c.next[0] = c.and(c.next[0], c.latch(5));
      }
      case FUNCTION_OF_OTHERS -> {
        c.start[5] = random.nextInt(3);
        c.next[4] = c.xor(c.latch(4), c.input(2));
        c.next[5] = c.xor(c.and(c.next[0], c.next[4]), c.latch(5));
      }
      case CAPTURE -> {
        c.start[5] = random.nextInt(3);
        c.next[5] = c.input(2) ^ random.nextInt(2);
      }
      case INDEPENDENT -> {
        c.next[4] = c.and(c.input(2), c.latch(5) ^ 1);
        c.next[5] = c.latch(4);
        c.constraints.add(c.or(c.input(2), c.latch(5) ^ 1));
      }
      case EQUAL_GATES -> {
        c.next[4] = c.and(c.input(2), c.or(c.latch(5), shared));
        c.next[5] =
            c.xor(c.latch(0), c.or(c.and(c.input(2), c.latch(5)), c.and(c.input(2), shared)));
      }
    }
    return c;
  }
}
