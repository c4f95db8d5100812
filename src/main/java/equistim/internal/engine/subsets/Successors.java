package equistim.internal.engine.subsets;

import static java.util.Objects.requireNonNull;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Takes sets of states one cycle forward, by a relation that is kept in factors. */
final class Successors {
  private static final int MOST_CLUSTER_NODES = 2500;

  /** A factor of the relation, and the variables that no later one reads. */
  private record Cluster(Bdd relation, Bdd finished) {}

  private final Encoding encoding;
  private final List<Cluster> clusters = new ArrayList<>();

  /**
   * Relates the states and inputs that meet a guard to next states.
   *
   * @param present the variables that the sets may depend on
   * @param next by the variable of a next value, its function; any other register gets any value
   */
  Successors(Encoding encoding, BitSet present, Bdd guard, Map<Integer, Bdd> next) {
    this.encoding = encoding;
    Manager dd = encoding.dd;
    try (Manager.Scope scope = dd.scope()) {
      List<Bdd> factors = new ArrayList<>(List.of(guard));
      next.keySet().stream()
          .sorted(Comparator.comparingInt(variable -> -dd.level(variable)))
          .forEach(
              variable ->
                  factors.add(
                      dd.variable(variable)
                          .iff(requireNonNull(next.get(variable)).restrict(guard))));

      // For each factor, the variables that it and those after it read.
      BitSet[] read = new BitSet[factors.size() + 1];
      read[factors.size()] = new BitSet();
      for (int f = factors.size() - 1; f >= 0; f--) {
        read[f] = factors.get(f).support();
        next.keySet().forEach(read[f]::clear);
        read[f].or(read[f + 1]);
      }
      BitSet shared = (BitSet) present.clone();
      Bdd relation = dd.constant(true);
      for (int f = 0; f < factors.size(); f++) {
        // What no set and no other cluster reads goes at once.
        relation = relation.andExists(factors.get(f), cubeOf(dd, read[f], read[f + 1], shared));
        if (f == factors.size() - 1 || relation.size() > MOST_CLUSTER_NODES) {
          shared.or(relation.support());
          next.keySet().forEach(shared::clear);
          clusters.add(new Cluster(dd.keep(relation), dd.keep(cubeOf(dd, shared, read[f + 1]))));
          relation = dd.constant(true);
        }
      }
    }
  }

  /**
   * The next states of one set, with no relation to keep. Cofactored by a small set, most functions
   * are constant, and the range of the others is the image.
   */
  static Bdd once(Encoding encoding, Bdd guard, Map<Integer, Bdd> next) {
    Manager dd = encoding.dd;
    if (guard.isFalse()) {
      return guard;
    }
    dd.spendOnPasses((long) guard.measured() * next.size());
    Bdd fixed = dd.constant(true);
    List<Bdd> factors = new ArrayList<>();
    List<BitSet> later = new ArrayList<>(List.of(new BitSet()));
    for (int variable :
        next.keySet().stream().sorted(Comparator.comparingInt(own -> -dd.level(own))).toList()) {
      Bdd function = requireNonNull(next.get(variable));
      function = function.isTrue() || function.isFalse() ? function : function.constrain(guard);
      if (function.isTrue() || function.isFalse()) {
        fixed = fixed.and(function.isTrue() ? dd.variable(variable) : dd.variable(variable).not());
      } else {
        factors.add(dd.variable(variable).iff(function));
        BitSet read = function.support();
        read.or(later.get(later.size() - 1));
        later.add(read);
      }
    }
    Bdd range = dd.constant(true);
    for (int f = factors.size() - 1; f >= 0; f--) {
      range = range.andExists(factors.get(f), cubeOf(dd, later.get(f + 1), later.get(f)));
    }
    return range.and(fixed).permute(encoding.unprime);
  }

  /** The next states. An observed register's variable has its next value. */
  Bdd of(Bdd states) {
    Bdd image = states;
    for (Cluster cluster : clusters) {
      image = image.andExists(cluster.relation, cluster.finished);
    }
    return image.isFalse() ? image : image.permute(encoding.unprime);
  }

  private static Bdd cubeOf(Manager dd, BitSet variables, BitSet... without) {
    BitSet left = (BitSet) variables.clone();
    Arrays.stream(without).forEach(left::andNot);
    return dd.cube(left.stream().toArray());
  }
}
