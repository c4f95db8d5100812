package equistim.internal.cudd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.circuit.BitVectors;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ManagerTest {
  private static final int BITS = 16;
  private static final long ALLOWANCE = 100_000_000;

  @Test
  void aWaryManagerGivesUpAtALargeDiagramButOnlyUnderALimit() {
    assertTrue(comparison(new Effort(ALLOWANCE), false) > 1 << BITS);
    assertTrue(comparison(Effort.unlimited(), true) > 1 << BITS);
    assertThrows(Effort.Spent.class, () -> comparison(new Effort(ALLOWANCE), true));
  }

  @Test
  void aCubeHoldsItsValues() {
    try (Manager dd = manager(Effort.unlimited())) {
      assertEquals(
          dd.variable(1).and(dd.variable(4).not()).and(dd.variable(9)),
          dd.cube(Map.of(4, false, 9, true, 1, true)));
    }
  }

  /** The size of an equality of two words, in the worst order. */
  private static int comparison(Effort effort, boolean wary) {
    try (Manager dd = manager(effort)) {
      if (wary) {
        dd.beWary();
      }
      Bdd equal = dd.constant(true);
      for (int bit = 0; bit < BITS; bit++) {
        equal = equal.and(dd.variable(bit).iff(dd.variable(BITS + bit)));
      }
      return equal.measured();
    }
  }

  private static Manager manager(Effort effort) {
    return new Manager(BitVectors.filled(1, 2 * BITS), effort, Budget.unlimited());
  }
}
