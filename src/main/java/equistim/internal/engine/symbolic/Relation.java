package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Builds T(s, s'): some input that the assumption allows takes s to s'. There is a conjunct for
 * each register, and each input is quantified as soon as its last conjunct is in.
 */
final class Relation {
  private record Conjunct(Bdd function, BitSet inputs) {}

  private final Space space;
  private final Logic logic;
  private final Manager dd;
  private final int[] registers;

  /** The relation between a state and the next values of these registers, by number. */
  Relation(Space space, Logic logic, int[] registers) {
    this.registers = registers;
    this.space = space;
    this.logic = logic;
    dd = space.dd;
  }

  /** A relation that is right for the states s of {@code care}, unless the checkpoint gives up. */
  Optional<Bdd> on(Bdd care, Logic.Checkpoint checkpoint) {
    int[] roots =
        IntStream.concat(
                Arrays.stream(registers).map(r -> space.problem.registers().get(r).next()),
                IntStream.of(space.problem.assumption()))
            .toArray();
    try (Manager.Scope scope = dd.scope()) {
      return logic
          .functions(roots, care, checkpoint)
          .flatMap(functions -> conjoin(conjuncts(functions), checkpoint))
          .map(scope::export);
    }
  }

  private List<Conjunct> conjuncts(List<Bdd> functions) {
    BitSet allInputs = new BitSet();
    Arrays.stream(space.inputs()).forEach(allInputs::set);
    int[] next = space.copy(Space.TO);
    Arrays.stream(next).forEach(allInputs::clear);
    List<Conjunct> conjuncts = new ArrayList<>();
    for (int r = 0; r < functions.size(); r++) {
      BitSet inputs = functions.get(r).support();
      inputs.and(allInputs);
      conjuncts.add(
          new Conjunct(
              r < registers.length
                  ? dd.variable(next[registers[r]]).iff(functions.get(r))
                  : functions.get(r),
              inputs));
    }
    return conjuncts;
  }

  private Optional<Bdd> conjoin(List<Conjunct> conjuncts, Logic.Checkpoint checkpoint) {
    int[] readers = new int[dd.variables()];
    conjuncts.forEach(conjunct -> conjunct.inputs.stream().forEach(input -> readers[input]++));
    BitSet open = new BitSet();
    try (Manager.Scope scope = dd.scope()) {
      Bdd product = dd.constant(true);
      while (!conjuncts.isEmpty()) {
        Conjunct next = conjuncts.remove(cheapest(conjuncts, readers, open));
        if (!checkpoint.proceed((long) product.size() * next.function.size())) {
          return Optional.empty();
        }
        open.or(next.inputs);
        int[] finished = next.inputs.stream().filter(input -> --readers[input] == 0).toArray();
        product = product.andExists(next.function, dd.cube(finished));
        scope.keepOnly(product);
      }
      return Optional.of(scope.export(product));
    }
  }

  /** The conjunct that leaves the fewest inputs open. Those with no input wait until the end. */
  private static int cheapest(List<Conjunct> conjuncts, int[] readers, BitSet open) {
    int best = 0;
    double least = Double.MAX_VALUE;
    for (int i = 0; i < conjuncts.size(); i++) {
      BitSet inputs = conjuncts.get(i).inputs;
      double cost = inputs.isEmpty() ? Double.MAX_VALUE : 0;
      for (int input = inputs.nextSetBit(0); input >= 0; input = inputs.nextSetBit(input + 1)) {
        cost += (open.get(input) ? 0 : 1) - 1.0 / readers[input];
      }
      if (cost < least) {
        least = cost;
        best = i;
      }
    }
    return best;
  }
}
