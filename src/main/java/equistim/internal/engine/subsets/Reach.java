package equistim.internal.engine.subsets;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * For each cycle, a superset of the states that runs reach in it, as a set of hidden states for
 * each observed value. Whatever lies outside need not be told apart.
 *
 * <p>Cycles whose states overlap form an <em>era</em>, which shares one graph. Most designs have a
 * single era soon after their start. A timer that runs freely gives each cycle its own, and two
 * clocks give one to each phase.
 */
final class Reach {
  private record Source(int value, Bdd states) {}

  private final Encoding encoding;
  private final Stages stages;
  private final Manager dd;
  private final Bdd[] shown;
  private final Bdd hidden;
  private final BitSet tracked = new BitSet();
  private final Map<Integer, Successors> relations = new HashMap<>();
  private final Map<Source, Map<Integer, Bdd>> images = new HashMap<>();
  private final Map<Integer, Set<Integer>> predecessors = new HashMap<>();

  /** The cycles until one repeats, which is that of {@link #loop}. */
  private final List<Map<Integer, Bdd>> cycles = new ArrayList<>();

  private int loop;

  /** For each of those cycles, an earlier one of its era, or itself. */
  private final IntArrayList parents = new IntArrayList();

  private final Map<Integer, Map<Integer, Bdd>> eras = new HashMap<>();

  /** By observed value: all its states so far, and the eras that had any. */
  private final Map<Integer, Bdd> seen = new HashMap<>();

  private final Map<Integer, Set<Integer>> holders = new HashMap<>();

  /** The initial states exactly, data included. */
  final Map<Integer, Bdd> initial;

  Reach(Encoding encoding, Stages stages, Budget budget) {
    this.encoding = encoding;
    this.stages = stages;
    dd = encoding.dd;
    shown = IntStream.range(0, encoding.shown.length).mapToObj(dd::variable).toArray(Bdd[]::new);
    hidden = dd.cube(IntStream.range(shown.length, dd.variables()).toArray());
    BitSet data = new BitSet();
    data.set(shown.length, dd.variables());
    for (int r : encoding.tracked) {
      tracked.set(encoding.variable(r));
      data.clear(encoding.variable(r));
    }

    budget.progress().enter("reach");
    initial = byValue(stages.initial());
    Map<Integer, Bdd> states = byValue(stages.initial().exists(dd.cube(data.stream().toArray())));
    Map<Map<Integer, Bdd>, Integer> firsts = new HashMap<>();
    while (firsts.putIfAbsent(states, cycles.size()) == null) {
      budget.progress().step(cycles.size(), encoding.problem.cycles());
      cycles.add(states);
      joinEra(states);
      if (cycles.size() > encoding.problem.cycles()) {
        break;
      }
      states = after(states);
    }
    loop = requireNonNull(firsts.get(states));
  }

  Map<Integer, Bdd> at(int cycle) {
    return cycles.get(index(cycle));
  }

  /** A number that stands for the era of a cycle. */
  int era(int cycle) {
    return root(index(cycle));
  }

  Map<Integer, Bdd> statesOf(int era) {
    return requireNonNull(eras.get(era));
  }

  /** The observed values that this one has been seen to follow. */
  Set<Integer> before(int value) {
    return predecessors.getOrDefault(value, Set.of());
  }

  private int index(int cycle) {
    return cycle < cycles.size() ? cycle : loop + (cycle - loop) % (cycles.size() - loop);
  }

  private int root(int index) {
    return parents.get(index) == index ? index : root(parents.get(index));
  }

  private Map<Integer, Bdd> after(Map<Integer, Bdd> states) {
    Map<Integer, Bdd> next = new TreeMap<>();
    try (Manager.Scope scope = dd.scope()) {
      states.forEach(
          (value, set) ->
              images
                  .computeIfAbsent(new Source(value, set), this::image)
                  .forEach((to, part) -> next.merge(to, part, Bdd::or)));
      next.values().forEach(dd::keep);
    }
    return next;
  }

  private Map<Integer, Bdd> image(Source source) {
    Successors relation = relations.computeIfAbsent(source.value, this::relation);
    Map<Integer, Bdd> image;
    try (Manager.Scope scope = dd.scope()) {
      image = byValue(relation.of(source.states));
    }
    image
        .keySet()
        .forEach(
            to -> predecessors.computeIfAbsent(to, first -> new TreeSet<>()).add(source.value));
    encoding.tidy();
    return image;
  }

  /** It follows the observed and the tracked registers, and lets data have any value. */
  private Successors relation(int value) {
    Stages.Stage stage = stages.of(value);
    Map<Integer, Bdd> next = new HashMap<>();
    IntStream.range(0, shown.length).forEach(i -> next.put(i, stage.next()[encoding.shown[i]]));
    Arrays.stream(encoding.tracked)
        .forEach(r -> next.put(encoding.variable(r) + 1, stage.next()[r]));
    return new Successors(encoding, tracked, stage.assumption(), next);
  }

  private Map<Integer, Bdd> byValue(Bdd states) {
    Map<Integer, Bdd> sets = new TreeMap<>();
    for (Stages.Part part : Stages.split(states.exists(hidden), shown)) {
      sets.put(stages.number(part.values()), dd.keep(states.constrain(part.set())));
    }
    return sets;
  }

  private void joinEra(Map<Integer, Bdd> states) {
    TreeSet<Integer> met = new TreeSet<>();
    states.forEach(
        (value, set) -> {
          if (set.meets(seen.getOrDefault(value, dd.constant(false)))) {
            for (int holder : holders.getOrDefault(value, Set.of())) {
              int era = root(holder);
              if (!met.contains(era) && set.meets(requireNonNull(statesOf(era).get(value)))) {
                met.add(era);
              }
            }
          }
        });
    int era = met.isEmpty() ? parents.size() : met.first();
    parents.add(era);
    Map<Integer, Bdd> own = eras.computeIfAbsent(era, first -> new TreeMap<>());
    for (int other : met.tailSet(era, false)) {
      parents.set(other, era);
      statesOf(other).forEach((value, set) -> own.merge(value, set, Bdd::or));
      eras.remove(other);
    }
    states.forEach(
        (value, set) -> {
          own.merge(value, set, Bdd::or);
          seen.merge(value, set, Bdd::or);
          holders.computeIfAbsent(value, first -> new TreeSet<>()).add(era);
        });
  }
}
