package equistim.internal.engine.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.engine.Sampler;
import equistim.internal.files.Cache;
import equistim.internal.numbers.Rng;
import equistim.testing.BruteForce;
import equistim.testing.ChiSquare;
import equistim.testing.ToyCircuit;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The layers engine with no memory for layers, so that it recomputes all that it can. */
class CheckpointsTest {
  @TempDir Path folder;

  @Test
  void drawsMatchBruteForce() {
    ChiSquare pooled = ChiSquare.NONE;
    for (int seed = 0; seed < 500; seed++) {
      ToyCircuit circuit = ToyCircuit.random(new Random(Rng.mix(seed)));
      int cycles = 3 + seed % 9;
      BruteForce truth = new BruteForce(circuit, cycles);
      BigInteger count = truth.count();
      if (count.signum() > 0
          && count.bitLength() <= 8
          && circuit.latches > 0
          && compile(circuit, cycles) instanceof Checkpoints sampler) {
        ChiSquare test =
            ChiSquare.of(
                truth.traces(), Toys.draw(sampler, circuit, cycles, 0, 25 * count.intValue()));
        assertTrue(test.passes(), "seed " + seed + ": " + test);
        pooled = pooled.plus(test);
      }
    }
    assertTrue(pooled.freedom() > 2000 && pooled.passes(), pooled.toString());
  }

  @Test
  void neitherTheEarlyNorTheLateBranchIsLost() {
    ToyCircuit circuit = ToyCircuit.earlyOrLate();
    Checkpoints sampler = assertInstanceOf(Checkpoints.class, compile(circuit, 1025));
    assertTrue(sampler.kept().size() < 40);
    List<Integer> branches =
        Toys.draw(sampler, circuit, 1025, 0, 200).stream()
            .map(states -> states.get(1) & 2)
            .toList();
    assertTrue(ChiSquare.of(Map.of(0, 1.0, 2, 1.0), branches).passes());
  }

  @Test
  void aTraceIsTheSameInAnyBatchAndFromTheCache() {
    ToyCircuit circuit = ToyCircuit.earlyOrLate();
    Sampler sampler = compile(circuit, 100);
    Cache cache = new Cache(folder, Assertions::fail);
    cache.get("sampler", List::of, Sampler.class, () -> sampler);
    Sampler cached = cache.get("sampler", List::of, Checkpoints.class, Assertions::fail);
    assertEquals(
        Toys.draw(sampler, circuit, 100, 0, 20).subList(15, 20),
        Toys.draw(cached, circuit, 100, 15, 20));
  }

  private static Sampler compile(ToyCircuit circuit, int cycles) {
    return Toys.compile(new Layers(0, 0, Long.MAX_VALUE), Toys.problem(circuit, cycles)).sampler();
  }
}
