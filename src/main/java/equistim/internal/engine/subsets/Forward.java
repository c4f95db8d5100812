package equistim.internal.engine.subsets;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.limits.Effort;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * The construction from the start. A node's set has the states that the trace so far allows, so
 * what is observed next leaves just one node after it. That is the smaller graph where a past soon
 * stops mattering, while the future asks much of the hidden state.
 *
 * <p>A set forgets each bit that, at its observed value, cannot matter before it is next written.
 */
final class Forward extends Construction {
  private record Key(int era, int value, Bdd states) {}

  /** By observed value: the steps from it, and the variables that can matter at it. */
  private final List<List<Steps.Step>> leaving = new ArrayList<>();

  private final List<BitSet> live = new ArrayList<>();
  private final Map<Steps.Step, Successors> relations = new HashMap<>();
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final int[] starts;

  Forward(Encoding encoding, Stages stages, Steps steps, Reach reach, Effort effort) {
    super(encoding, stages, steps, reach, true, effort);
    findLive();
    reach.initial.forEach(
        (value, states) -> {
          int[] dead =
              states.support().stream()
                  .filter(variable -> !live.get(value).get(variable))
                  .toArray();
          enter(reach.era(0), value, states.exists(dd.cube(dead)), active::set);
        });
    starts = active.stream().toArray();
  }

  @Override
  boolean matters(Node node, int cycle) {
    return true;
  }

  @Override
  void expand(Link link, int number, Node node, int[] read) {
    for (Steps.Step step : leaving.get(node.value())) {
      if ((step.to == Steps.END) != (link.to == Steps.END) || !node.states().meets(step.guard)) {
        continue;
      }
      if (step.to == Steps.END) {
        connect(link, number, 0, step.label);
      } else {
        enter(
            link.to,
            step.to,
            relations.computeIfAbsent(step, this::relation).of(node.states()),
            target -> connect(link, number, target, step.label));
      }
    }
  }

  @Override
  int[] starts() {
    return starts;
  }

  /**
   * The conditions of weights are observed, so the states that differ in one are on different
   * traces.
   */
  private void enter(int era, int value, Bdd states, IntConsumer nodes) {
    for (Stages.Part part : Stages.split(states, stages.of(value).weights())) {
      nodes.accept(
          numbers.computeIfAbsent(
              new Key(era, value, part.set()), key -> add(era, value, key.states, key.states)));
    }
  }

  private Successors relation(Steps.Step step) {
    Map<Integer, Bdd> next = new HashMap<>();
    live.get(step.to).stream().forEach(variable -> next.put(variable + 1, step.next(variable)));
    return new Successors(encoding, live.get(step.from), step.guard, next);
  }

  /**
   * A bit matters if a guard or a weight reads it, or the next value of a bit that matters then.
   */
  private void findLive() {
    int values = stages.values().size();
    List<List<Steps.Step>> entering = new ArrayList<>();
    for (int value = 0; value < values; value++) {
      leaving.add(new ArrayList<>(steps.between(value, Steps.END, dd.constant(true))));
      entering.add(new ArrayList<>());
      live.add(new BitSet());
    }
    for (int to = 0; to < values; to++) {
      for (int from : reach.before(to)) {
        List<Steps.Step> between = steps.between(from, to, dd.constant(true));
        leaving.get(from).addAll(between);
        entering.get(to).addAll(between);
      }
    }
    IntArrayList work = new IntArrayList();
    for (int value = 0; value < values; value++) {
      for (Steps.Step step : leaving.get(value)) {
        revive(value, step.guard, work);
      }
      for (Bdd condition : stages.of(value).weights()) {
        revive(value, condition, work);
      }
    }
    while (!work.isEmpty()) {
      int variable = work.removeLast();
      entering.get(work.removeLast()).forEach(step -> revive(step.from, step.next(variable), work));
    }
  }

  private void revive(int value, Bdd function, IntArrayList work) {
    try (Manager.Scope scope = dd.scope()) {
      function.support().stream()
          .filter(variable -> encoding.register(variable) >= 0 && !live.get(value).get(variable))
          .forEach(
              variable -> {
                live.get(value).set(variable);
                work.add(value, variable);
              });
    }
  }
}
