package equistim.internal.engine.subsets;

import equistim.internal.cudd.Bdd;
import equistim.internal.limits.Effort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The construction from the target. A node's set has the states from which the rest of some trace
 * can be shown, so what is observed in the cycle before leaves just one node before it.
 *
 * <p>A set mentions only the bits that still matter: data that nothing will read never appears. It
 * is exact on the states that runs reach in its cycle. Elsewhere it may be anything, which keeps it
 * small.
 */
final class Backward extends Construction {
  /**
   * A step, the states that are possible before it, and the nodes there by their share of those.
   */
  private record Way(Steps.Step step, Bdd possible, Map<Bdd, Integer> nodes) {}

  // Both by era and observed value: the value before a step, and the one after it.
  private final Map<List<Integer>, Map<Bdd, Integer>> places = new HashMap<>();
  private final Map<List<Integer>, List<Way>> ways = new HashMap<>();

  Backward(Encoding encoding, Stages stages, Steps steps, Reach reach, Effort effort) {
    super(encoding, stages, steps, reach, false, effort);
    active.set(0);
  }

  @Override
  boolean matters(Node node, int cycle) {
    return cycle == cycles || meets(node, reach.at(cycle + 1));
  }

  @Override
  void expand(Link link, int number, Node node, int[] read) {
    for (Way way :
        ways.computeIfAbsent(
            List.of(link.from, node.value()), key -> into(link.from, node.value()))) {
      Bdd before = way.step.before(node.states(), read);
      if (!before.isFalse()) {
        int source =
            way.nodes.computeIfAbsent(
                before,
                fresh -> add(link.from, way.step.from, fresh, fresh.restrict(way.possible)));
        connect(link, source, number, way.step.label);
      }
    }
  }

  @Override
  int[] starts() {
    List<Node> first = nodesOf(reach.era(0));
    return active.stream().filter(n -> meets(first.get(n), reach.initial)).toArray();
  }

  private static boolean meets(Node node, Map<Integer, Bdd> states) {
    Bdd own = states.get(node.value());
    return own != null && own.meets(node.states());
  }

  private List<Way> into(int era, int value) {
    Map<Integer, Bdd> states = reach.statesOf(era);
    List<Way> found = new ArrayList<>();
    for (int from : value == Steps.END ? states.keySet() : reach.before(value)) {
      Bdd possible = states.get(from);
      if (possible != null) {
        Map<Bdd, Integer> nodes =
            places.computeIfAbsent(List.of(era, from), key -> new HashMap<>());
        steps
            .between(from, value, possible)
            .forEach(step -> found.add(new Way(step, possible, nodes)));
      }
    }
    return found;
  }
}
