package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver;
import java.util.HashMap;
import java.util.Map;

/** Tells conditions that can never hold, such as that no item of a full {@code case} matches. */
final class Prover {
  private static final int CONFLICTS = 2000;

  /** A cone of more gates is taken as one that may hold. */
  private static final int MOST_GATES = 20_000;

  private static final int ROUNDS = 8;

  private final AigBuilder aig;
  private final Budget budget;
  private final Map<Integer, Boolean> answers = new HashMap<>();

  Prover(AigBuilder aig, Budget budget) {
    this.aig = aig;
    this.budget = budget;
  }

  /** False also where that is too hard to tell. */
  boolean never(int literal) {
    return Aig.isConstant(literal)
        ? literal == Aig.FALSE
        : answers.computeIfAbsent(literal, this::decide);
  }

  private boolean decide(int literal) {
    AigBuilder cone = new AigBuilder("the design");
    int root = copy(literal, cone, new IntIntHashMap());
    if (root < 0 || seenToHold(cone, root)) {
      return false;
    }
    GateSolver solver = GateSolver.over(cone.build(), new int[] {root}, Effort.unlimited(), budget);
    solver.assume(root);
    return solver.solve(CONFLICTS) == GateSolver.Answer.UNSATISFIABLE;
  }

  /** Returns a negative number if the cone is too large. */
  private int copy(int literal, AigBuilder cone, IntIntHashMap images) {
    int node = Aig.node(literal);
    if (!images.containsKey(node)) {
      if (!aig.isGate(node)) {
        images.put(node, cone.leaf());
      } else {
        int left = cone.size() > MOST_GATES ? -1 : copy(aig.left(node), cone, images);
        int right = left < 0 ? -1 : copy(aig.right(node), cone, images);
        if (right < 0) {
          return -1;
        }
        images.put(node, cone.and(left, right));
      }
    }
    return images.get(node) ^ (literal & 1);
  }

  private static boolean seenToHold(AigBuilder cone, int root) {
    Rng random = new Rng(0, 0, 0);
    long[] values = new long[cone.size()];
    for (int round = 0; round < ROUNDS; round++) {
      for (int n = 1; n < values.length; n++) {
        values[n] =
            cone.isGate(n)
                ? Aig.lanes(values, cone.left(n)) & Aig.lanes(values, cone.right(n))
                : random.nextLong();
      }
      if (Aig.lanes(values, root) != 0) {
        return true;
      }
    }
    return false;
  }
}
