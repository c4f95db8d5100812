package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The first cycles of some hits, in which nothing observed depends on the inputs, as in a power-up
 * or a flush. Where that is most of a costly run, every trace takes one of these and is searched
 * from its end.
 *
 * @param cycles how many are skipped
 * @param ends for each hit, its state after them
 */
record Prelude(int cycles, List<Route> hits, List<long[]> ends) implements Serializable {
  static final Prelude NONE = new Prelude(0, List.of(), List.of());

  /** An input may take a while to show. */
  private static final int MARGIN = 16;

  /** Plays up to 32 hits beside runs with random habits, until any two show different values. */
  static Prelude of(Machine machine, List<Route> hits, Rng random) {
    Scope scope = machine.scope;
    List<Route> played = List.copyOf(hits.subList(0, Math.min(hits.size(), Lanes.COUNT / 2)));
    long replaying = Lanes.mask(played.size());
    Rng[] streams = Machine.shared(random);
    Habits habits = new Habits(scope);
    habits.choose(random.nextSparse(2), random);
    machine.start(played);
    long[] inputs = new long[machine.inputs.length];
    long[][] recent = new long[MARGIN + 1][];
    int quiet = 0;
    for (long alive = -1; quiet < scope.cycles(); quiet++) {
      recent[quiet % recent.length] = machine.state.clone();
      habits.next(inputs, random);
      machine.feed(played, quiet);
      for (int i = 0; i < inputs.length; i++) {
        machine.inputs[i] ^= (machine.inputs[i] ^ inputs[i]) & ~replaying;
      }
      alive = machine.settle(alive, 0, streams);
      if ((machine.unlikeFirst() & alive) != 0) {
        break;
      }
      machine.tick();
    }
    int cycles = quiet - MARGIN;
    if (2 * cycles < scope.cycles()) {
      return NONE;
    }
    long[] rows = new long[Lanes.COUNT * scope.stateStride];
    new Rows().byLane(recent[cycles % recent.length], rows, 0);
    return new Prelude(
        cycles,
        played,
        IntStream.range(0, played.size())
            .mapToObj(h -> Rows.row(rows, h, scope.stateStride))
            .toList());
  }

  /** What is left of the hits after the prelude. */
  List<Route> remainders(int stride) {
    List<Route> routes = new ArrayList<>();
    for (int h = 0; h < hits.size(); h++) {
      long[] inputs = hits.get(h).inputs();
      routes.add(
          new Route(
              ends.get(h),
              Arrays.copyOfRange(inputs, cycles * stride, inputs.length),
              hits.get(h).length() - cycles));
    }
    return routes;
  }

  /** The whole run, of a route that starts at one of the ends. */
  Route before(Route route, int stride) {
    for (int h = 0; h < hits.size(); h++) {
      if (Arrays.equals(ends.get(h), route.start())) {
        long[] inputs = hits.get(h).inputs().clone();
        System.arraycopy(route.inputs(), 0, inputs, cycles * stride, route.inputs().length);
        return new Route(hits.get(h).start(), inputs, cycles + route.length());
      }
    }
    return route;
  }
}
