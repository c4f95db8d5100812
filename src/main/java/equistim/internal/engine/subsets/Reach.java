package equistim.internal.engine.subsets;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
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
  private static final int MOST_NODES = 2000;

  private static final int MOST_RELATIONS = 32;

  private record Source(int value, Bdd states) {}

  private final Encoding encoding;
  private final Stages stages;
  private final Manager dd;
  private final Bdd[] shown;
  private final Bdd hidden;
  private final BitSet tracked = new BitSet();
  private final BitSet watchers = new BitSet();
  private final Map<Integer, Successors> relations = new HashMap<>();
  private final Map<Source, Map<Integer, Bdd>> images = new HashMap<>();
  private final Map<Integer, Set<Integer>> predecessors = new HashMap<>();

  /** The cycles until one repeats, which is that of {@link #loop}. */
  private final List<Map<Integer, Bdd>> cycles = new ArrayList<>();

  private final int loop;

  /** The cube of the variables that are tracked no longer. */
  private Bdd dropped;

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
    dropped = dd.constant(true);
    shown = IntStream.range(0, encoding.shown.length).mapToObj(dd::variable).toArray(Bdd[]::new);
    hidden = dd.cube(IntStream.range(shown.length, dd.variables()).toArray());
    BitSet data = new BitSet();
    data.set(shown.length, dd.variables());
    Problem problem = encoding.problem;
    BitSet steering =
        new Cones(problem.aig(), problem.registers())
            .registers(
                IntStream.concat(Arrays.stream(problem.shown()), IntStream.of(problem.assumption()))
                    .toArray());
    for (int r : encoding.tracked) {
      watchers.set(encoding.variable(r), !steering.get(r));
      tracked.set(encoding.variable(r));
      data.clear(encoding.variable(r));
    }

    budget.progress().enter("reach");
    initial = byValue(stages.initial());
    Map<Integer, Bdd> states = byValue(stages.initial().exists(dd.cube(data.stream().toArray())));
    Map<Map<Integer, Bdd>, Integer> firsts = new HashMap<>();
    while (true) {
      budget.progress().step(cycles.size(), encoding.problem.cycles());
      // Going on from all of an era so far comes to rest sooner, and changes few sets in a cycle.
      states = new TreeMap<>(statesOf(joinEra(states)));
      if (firsts.putIfAbsent(states, cycles.size()) != null) {
        break;
      }
      cycles.add(states);
      if (cycles.size() > encoding.problem.cycles()) {
        break;
      }
      if (states.size() > MOST_RELATIONS) {
        dropWatchers();
      }
      states = widened(after(coarse(states)));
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

  /**
   * Stops tracking what only the target reads. It rules out no step, and multiplies the states of
   * each value.
   */
  private void dropWatchers() {
    if (!watchers.isEmpty()) {
      tracked.andNot(watchers);
      dropped = dropped.and(dd.cube(watchers.stream().toArray()));
      watchers.clear();
      relations.clear();
      images.clear();
    }
  }

  /** Stops tracking the registers that make a set large, the costliest first. */
  private Map<Integer, Bdd> widened(Map<Integer, Bdd> states) {
    Bdd largest =
        states.values().stream().max(Comparator.comparingInt(Bdd::size)).orElse(dd.constant(true));
    if (largest.size() <= MOST_NODES) {
      return states;
    }
    try (Manager.Scope scope = dd.scope()) {
      while (largest.size() > MOST_NODES / 2) {
        Bdd set = largest;
        Map<Integer, Integer> sizes = new TreeMap<>();
        set.support().stream()
            .forEach(variable -> sizes.put(variable, set.exists(dd.cube(variable)).measured()));
        int costliest = Collections.min(sizes.entrySet(), Map.Entry.comparingByValue()).getKey();
        tracked.clear(costliest);
        dropped = dd.keep(dropped.and(dd.cube(costliest)));
        largest = set.exists(dropped);
      }
    }
    relations.clear();
    images.clear();
    return coarse(states);
  }

  private Map<Integer, Bdd> coarse(Map<Integer, Bdd> states) {
    Map<Integer, Bdd> sets = new TreeMap<>(states);
    sets.replaceAll((value, set) -> dropped.isTrue() ? set : set.exists(dropped));
    return sets;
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
    Stages.Stage stage = stages.of(source.value);
    Map<Integer, Bdd> image;
    try (Manager.Scope scope = dd.scope()) {
      // A relation pays where few values each have many sets.
      image =
          byValue(
              relations.containsKey(source.value) || relations.size() < MOST_RELATIONS
                  ? relations
                      .computeIfAbsent(
                          source.value,
                          value ->
                              new Successors(
                                  encoding, tracked, stage.assumption(), followed(stage)))
                      .of(source.states)
                  : Successors.once(
                      encoding, source.states.and(stage.assumption()), followed(stage)));
    }
    image
        .keySet()
        .forEach(
            to -> predecessors.computeIfAbsent(to, first -> new TreeSet<>()).add(source.value));
    encoding.tidy();
    return image;
  }

  /** The next values of the observed and the tracked registers. Any other may take any value. */
  private Map<Integer, Bdd> followed(Stages.Stage stage) {
    Map<Integer, Bdd> next = new HashMap<>();
    IntStream.range(0, shown.length).forEach(i -> next.put(i, stage.next()[encoding.shown[i]]));
    tracked.stream()
        .forEach(variable -> next.put(variable + 1, stage.next()[encoding.register(variable)]));
    return next;
  }

  private Map<Integer, Bdd> byValue(Bdd states) {
    Map<Integer, Bdd> sets = new TreeMap<>();
    for (Stages.Part part : Stages.split(states.exists(hidden), shown)) {
      sets.put(stages.number(part.values()), dd.keep(states.constrain(part.set())));
    }
    return sets;
  }

  /** Adds the next cycle to the eras that it overlaps, and returns the one that results. */
  private int joinEra(Map<Integer, Bdd> states) {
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
    return era;
  }
}
