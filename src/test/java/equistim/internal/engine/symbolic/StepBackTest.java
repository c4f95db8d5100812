package equistim.internal.engine.symbolic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.WideAdd;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Magnitude;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StepBackTest {
  private static final int REGISTERS = 7;

  /** Large powers put the values too far apart for one band, before the step or only after it. */
  @Test
  void aStepGivesWhatCuddDoesInEveryState() {
    int banded = 0;
    try (Space space =
        Space.ofRegisters(IntStream.range(0, REGISTERS).toArray(), Budget.unlimited())) {
      int[] next = space.copy(Space.TO);
      for (int seed = 0; seed < 300; seed++) {
        Random random = new Random(seed);
        int powers = seed % 3 == 0 ? 300 : 8;
        WideAdd step = function(space, random, powers).times(WideAdd.of(set(space, random)));
        WideAdd future = function(space, random, powers);
        Diagram expected = space.export(step.sumOfProducts(future, next));
        Diagram found = space.export(space.stepBack(step, future, next));
        banded += found.roots().length > 1 ? 1 : 0;
        for (long state = 0; state < 1 << REGISTERS; state++) {
          Magnitude wanted = at(expected, state);
          assertEquals(wanted.isZero(), at(found, state).isZero(), "seed " + seed);
          if (!wanted.isZero()) {
            assertEquals(1, at(found, state).over(wanted), powers > 8 ? 1e-15 : 0, "seed " + seed);
          }
        }
      }
    }
    assertTrue(banded > 5, banded + " in bands");
  }

  private static WideAdd function(Space space, Random random, int powers) {
    WideAdd product = WideAdd.of(space.dd.constant(true));
    for (int factors = random.nextInt(6); factors > 0; factors--) {
      double factor = Math.scalb(1 + random.nextDouble(), random.nextInt(-powers, powers));
      product = product.times(WideAdd.weight(set(space, random), factor));
    }
    return product;
  }

  private static Bdd set(Space space, Random random) {
    Bdd set = space.dd.variable(random.nextInt(2 * REGISTERS));
    for (int more = random.nextInt(6); more > 0; more--) {
      Bdd variable = space.dd.variable(random.nextInt(2 * REGISTERS));
      set = random.nextBoolean() ? set.iff(variable) : set.and(variable).not();
    }
    return set;
  }

  private static Magnitude at(Diagram function, long state) {
    Magnitude sum = Magnitude.ZERO;
    for (int band = 0; band < function.roots().length; band++) {
      int leaf =
          ProductDraw.settle(
              function.nodes(), function.roots()[band], Space.TO, new long[] {state}, 0);
      if (leaf != Diagram.ZERO) {
        sum = sum.plus(Magnitude.of(function.leaf(leaf), function.exponents()[band]));
      }
    }
    return sum;
  }
}
