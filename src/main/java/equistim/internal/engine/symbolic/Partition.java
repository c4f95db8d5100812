package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.numbers.Rng;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Sorts the reachable states into classes, in each of which all states have the same labels and
 * equally many successors in every class. Such states have the same number of futures in any cycle.
 *
 * <p>A round gives each class a random whole number, and tells states apart by the sum of those
 * over their successors. No sum is rounded. So two states that differ get the same sum with a
 * chance of at most 2^-24, and the classes stand only once four rounds in a row have split none.
 */
final class Partition {
  private static final int SUM_BITS = 51;
  private static final int LEAST_RANDOM_BITS = 24;
  private static final int QUIET_ROUNDS = 4;
  private static final int MOST_LABELS = 40;
  private static final int MOST_NODES = 200_000;

  private Partition() {}

  /**
   * A function of the {@link Space#TO} copy that numbers the classes from 1, and is 0 where no
   * state is reachable; empty if the classes are too many, or need more rounds.
   */
  static Optional<Diagram> of(
      Space space, Reachable reachable, List<Bdd> labels, int mostRounds, Runnable eachRound) {
    int[] swap = space.renaming(Space.TO, Space.FROM);
    int[] next = space.copy(Space.TO);
    try (Manager.Scope scope = space.dd.scope()) {
      WideAdd relation = WideAdd.of(reachable.relation());
      WideAdd inside = WideAdd.of(reachable.all());
      Bdd successors = reachable.all().permute(swap);
      WideAdd one = WideAdd.of(space.dd.constant(true));
      long randomBits =
          SUM_BITS - 1 - relation.transform(one, next).times(inside).largestExponent();
      if (randomBits < LEAST_RANDOM_BITS || labels.size() > MOST_LABELS) {
        return Optional.empty();
      }
      WideAdd marks = one;
      for (int i = 0; i < labels.size(); i++) {
        marks = marks.plus(WideAdd.weight(labels.get(i), 1.0 + (1L << i)));
      }
      Diagram classes = space.export(marks.times(inside).permute(swap));
      Rng random = new Rng(0, 0, 0);
      for (int round = 0, quiet = 0; quiet < QUIET_ROUNDS; round++) {
        if (round == mostRounds || classes.nodes().length > MOST_NODES * Diagram.NODE_SIZE) {
          return Optional.empty();
        }
        eachRound.run();
        WideAdd own = space.restore(numbered(classes, c -> draw(random, SUM_BITS)));
        WideAdd summed = space.restore(numbered(classes, c -> draw(random, randomBits)));
        WideAdd sums = relation.transform(summed.restrict(successors), next);
        Diagram finer = space.export(sums.plus(marks).times(inside).permute(swap).plus(own));
        quiet = finer.leaves().length == classes.leaves().length ? quiet + 1 : 0;
        classes = finer;
        scope.keepOnly(relation, inside, successors, marks);
      }
      return Optional.of(numbered(classes, c -> c + 1));
    }
  }

  private static double draw(Rng random, long bits) {
    return 1.0 + (double) (random.nextLong() >>> (Long.SIZE - bits));
  }

  private static Diagram numbered(Diagram classes, IntToDoubleFunction numbers) {
    return new Diagram(
        classes.nodes(),
        IntStream.range(0, classes.leaves().length).mapToDouble(numbers).toArray(),
        classes.roots(),
        new long[1]);
  }
}
