package equistim.internal.recover;

import equistim.internal.limits.Budget;
import equistim.internal.sat.GateSolver;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds the inputs that give some literals their wanted values. One instance serves one thread. */
final class InputFinder {
  private static final int ROUNDS = 64;

  /** Looking up one lane's transition costs about as much as a round over so many gates. */
  private static final int GATES_FOR_A_LOOK_UP = 32;

  private final InputCone cone;
  private final boolean checksums;
  private final Budget budget;
  private final @Nullable LaneSearch search;
  private final long[] fixed;
  private final long[] goals;
  private final long[] chosen;
  private @Nullable KnownTransitions known;
  private @Nullable GateSolver solver;

  InputFinder(InputCone cone, Recovery.Method method, Budget budget) {
    this(cone, method, false, budget);
  }

  /** With {@code checksums}, the last inputs are expected to be functions of those before. */
  InputFinder(InputCone cone, Recovery.Method method, boolean checksums, Budget budget) {
    this.checksums = checksums;
    this.cone = cone;
    this.budget = budget;
    search = method == Recovery.Method.AUTO ? new LaneSearch(cone) : null;
    fixed = new long[cone.fixed().length];
    goals = new long[cone.goals().length];
    chosen = new long[cone.inputs().length];
  }

  /**
   * In the given lanes, moves {@code inputs} to the nearest solution, or leaves them if there is
   * none.
   *
   * @param state the lanes of each literal that the present state decides
   */
  void find(IntToLongFunction state, long[] wanted, long[] inputs, long lanes) {
    for (int i = 0; i < fixed.length; i++) {
      fixed[i] = state.applyAsLong(cone.fixed()[i]);
    }
    for (int g = 0; g < goals.length; g++) {
      goals[g] = wanted[cone.sources()[g]];
    }
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = inputs[cone.inputs()[i]];
    }
    long hard = lanes;
    if (search != null && checksums) {
      // An assumption alone meets too many states for any to be worth remembering.
      hard =
          search.solve(fixed, goals, chosen, search.complete(fixed, goals, chosen, hard), ROUNDS);
    } else if (search != null) {
      boolean few = Long.bitCount(hard) * GATES_FOR_A_LOOK_UP < cone.aig().size();
      int rounds = known == null ? 1 : !known.pays() ? ROUNDS : few ? 0 : 1;
      hard = search.solve(fixed, goals, chosen, hard, rounds);
      if (hard != 0 && goals.length > 0) {
        known = known == null ? new KnownTransitions(cone) : known.withRoom();
        hard = known.solve(fixed, goals, chosen, hard);
      }
    }
    for (; hard != 0; hard &= hard - 1) {
      solve(Long.lowestOneBit(hard));
    }
    for (int i = 0; i < chosen.length; i++) {
      inputs[cone.inputs()[i]] = chosen[i];
    }
  }

  private void solve(long lane) {
    if (solver == null) {
      solver = GateSolver.nearest(cone.aig(), budget);
    }
    GateSolver sat = solver;
    for (int i = 0; i < fixed.length; i++) {
      sat.assume(cone.fixedLeaf(i) ^ ((fixed[i] & lane) != 0 ? 0 : 1));
    }
    for (int g = 0; g < goals.length; g++) {
      sat.assume(cone.goals()[g] ^ ((goals[g] & lane) != 0 ? 0 : 1));
    }
    for (int i = 0; i < chosen.length; i++) {
      sat.prefer(cone.inputLeaf(i), (chosen[i] & lane) != 0);
    }
    if (sat.solve()) {
      for (int i = 0; i < chosen.length; i++) {
        chosen[i] = sat.value(cone.inputLeaf(i)) ? chosen[i] | lane : chosen[i] & ~lane;
      }
    }
  }
}
