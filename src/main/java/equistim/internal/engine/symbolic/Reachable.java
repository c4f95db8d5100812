package equistim.internal.engine.symbolic;

import static java.util.Objects.requireNonNull;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The transition relation, and the sets R_k of states that are reachable in exactly k steps.
 *
 * <p>The relation is built for all states if that is cheap. Otherwise it is built piece by piece,
 * for each step's new states only: logic is often far simpler on the states that occur.
 */
final class Reachable {
  private static final int WHOLE_RELATION_NODES = 50_000;
  private static final int WHOLE_RELATION_PAIRS = 4_000_000;
  private static final int PATIENT_NODES = 300_000;

  private final Manager dd;
  private final int cycles;
  private final Periodic<Bdd> sets;
  private Bdd relation;
  private Bdd all;

  /** Everything that this object returns belongs to the caller's present scope. */
  Reachable(Space space, Logic logic, Budget budget) {
    this(space, logic, false, budget);
  }

  /**
   * With {@code patient}, it reorders the variables and goes much further for the whole relation.
   */
  Reachable(Space space, Logic logic, boolean patient, Budget budget) {
    dd = space.dd;
    cycles = space.problem.cycles();
    budget.progress().enter("relation");
    Relation builder = new Relation(space, logic, space.problem.allRegisters().stream().toArray());
    Bdd from = dd.cube(space.copy(Space.FROM));
    int[] swap = space.renaming(Space.TO, Space.FROM);
    Bdd states = logic.initial();
    Optional<Bdd> whole =
        cycles == 0
            ? Optional.of(dd.constant(false))
            : builder.on(
                dd.constant(true),
                patient
                    ? pairs -> logic.patient().proceed(pairs) && dd.liveNodes() < PATIENT_NODES
                    : pairs ->
                        pairs < WHOLE_RELATION_PAIRS && dd.liveNodes() < WHOLE_RELATION_NODES);
    relation = whole.orElse(dd.constant(false));
    all = dd.constant(false);
    budget.progress().enter("reach");
    List<Bdd> found = new ArrayList<>();
    Map<Bdd, Integer> seen = new HashMap<>();
    try (Manager.Scope scope = dd.scope()) {
      while (!seen.containsKey(states)) {
        budget.progress().step(found.size(), cycles);
        seen.put(states, found.size());
        found.add(scope.export(states));
        Bdd fresh = states.and(all.not());
        all = all.or(fresh);
        if (found.size() > cycles) {
          break;
        }
        if (whole.isEmpty() && !fresh.isFalse()) {
          relation = relation.or(builder.on(fresh, logic.patient()).orElseThrow().and(fresh));
        }
        states = relation.andExists(states, from).permute(swap);
        scope.keepOnly(relation, all, states);
        dd.tidy();
      }
      sets = new Periodic<>(found, requireNonNull(seen.get(states)));
      all = scope.export(all);
      relation = scope.export(relation.restrict(all));
    }
  }

  /** Right for every state that is reached before the last cycle. */
  Bdd relation() {
    return relation;
  }

  /** Whether no further cycle would reach a new state. */
  boolean isClosed() {
    return sets.items().size() <= cycles;
  }

  /** The union of all the sets. */
  Bdd all() {
    return all;
  }

  Periodic<Bdd> sets() {
    return sets;
  }

  Bdd at(int cycle) {
    return sets.at(cycle);
  }

  /**
   * The union of the sets at {@code first}, {@code first + stride} and so on up to {@code last}.
   */
  Bdd every(long first, long stride, long last) {
    try (Manager.Scope scope = dd.scope()) {
      Bdd union = dd.constant(false);
      BitSet taken = new BitSet();
      // Once a set comes round again, so do all that follow it.
      for (long cycle = first; cycle <= last && !taken.get(sets.index(cycle)); cycle += stride) {
        taken.set(sets.index(cycle));
        union = union.or(sets.at(cycle));
        scope.keepOnly(union);
      }
      return scope.export(union);
    }
  }
}
