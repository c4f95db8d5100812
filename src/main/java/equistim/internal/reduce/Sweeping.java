package equistim.internal.reduce;

import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Gates;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * SAT sweeping: merges gates that compute the same function, as far as an allowance of work goes.
 */
final class Sweeping {
  private static final int ROUNDS = 32;
  private static final int CONFLICTS = 100;

  private final Aig aig;
  private final Gates gates;
  private final int[] leaves;
  private final Rng random = new Rng(0, 0, 0);
  private final long[] values;

  /** By node: its value where all leaves are 0. Nodes are compared with that taken out. */
  private final int[] phases;

  /** By node: a hash of all the values that it has been seen to take. */
  private final long[] signatures;

  private Sweeping(Problem problem) {

    aig = problem.aig();
    BitSet all = new BitSet();
    all.set(0, aig.size());
    gates = new Gates(aig, all);
    leaves =
        IntStream.concat(Arrays.stream(problem.inputs()), Arrays.stream(problem.registerLiterals()))
            .toArray();
    values = new long[aig.size()];
    gates.evaluate(values);
    phases = Arrays.stream(values).mapToInt(value -> (int) value & 1).toArray();
    signatures = new long[aig.size()];
  }

  static Slice sweep(Problem problem, Effort effort, Budget budget) {
    int[] replacements = BitVectors.filled(Slice.KEEP, problem.aig().size());
    try {
      effort.spend(200L * problem.aig().size());
      new Sweeping(problem).findReplacements(replacements, effort, budget);
    } catch (Effort.Spent e) {
      // Each replacement so far has been proved on its own.
    }
    return Slice.of(problem, problem.allRegisters(), replacements);
  }

  private void findReplacements(int[] replacements, Effort effort, Budget budget) {
    for (int round = 0; round < ROUNDS; round++) {
      int bias = round % 3;
      simulate(leaf -> bias == 0 ? random.nextLong() : bias == 1 ? sparse() : ~sparse());
    }
    GateSolver solver = null;
    LongIntHashMap firsts = firsts(0);
    for (int n = 0; n < aig.size(); n++) {
      int first = firsts.getOrDefault(signatures[n], n);
      if (first == n || !aig.isGate(n)) {
        firsts.putIfAbsent(signatures[n], n);
        continue;
      }
      if (solver == null) {
        solver =
            GateSolver.over(
                aig,
                IntStream.range(0, aig.size()).map(node -> 2 * node).toArray(),
                effort,
                budget);
      }
      int candidate = 2 * first ^ phases[first] ^ phases[n];
      GateSolver.Answer answer = differ(solver, 2 * n, candidate);
      if (answer == GateSolver.Answer.UNSATISFIABLE) {
        replacements[n] = candidate;
      } else if (answer == GateSolver.Answer.SATISFIABLE) {
        effort.spend(5L * aig.size());
        GateSolver model = solver;
        simulate(leaf -> (model.value(leaf) ? -1 : 0) ^ (sparse() & ~1L));
        firsts = firsts(n + 1);
      }
    }
  }

  private GateSolver.Answer differ(GateSolver solver, int a, int b) {
    for (int flip = 0; flip < 2; flip++) {

      solver.assume(a ^ flip);
      solver.assume(Aig.not(b) ^ flip);
      GateSolver.Answer answer = solver.solve(CONFLICTS);
      if (answer != GateSolver.Answer.UNSATISFIABLE) {

        return answer;
      }
      solver.require(Aig.not(a) ^ flip, b ^ flip);
    }
    return GateSolver.Answer.UNSATISFIABLE;
  }

  /** For each signature among the first nodes, the earliest that has it. */
  private LongIntHashMap firsts(int count) {
    LongIntHashMap firsts = new LongIntHashMap();
    IntStream.range(0, count).forEach(n -> firsts.putIfAbsent(signatures[n], n));
    return firsts;
  }

  private void simulate(IntToLongFunction lanes) {
    Arrays.stream(leaves).forEach(leaf -> values[Aig.node(leaf)] = lanes.applyAsLong(leaf));
    gates.evaluate(values);
    Arrays.setAll(signatures, n -> Rng.mix(signatures[n] + 1 + (values[n] ^ -phases[n])));
  }

  private long sparse() {
    return random.nextSparse(4);
  }
}
