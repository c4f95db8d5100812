package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import org.jspecify.annotations.Nullable;

/** Runs with uniform legal inputs and no look ahead, a lane for each. */
final class PlainRuns {
  private PlainRuns() {}

  /** For each of up to 64 streams, its run if that is a hit. It depends on that stream alone. */
  static @Nullable Route[] of(Machine machine, Rng[] streams) {
    Scope scope = machine.scope;
    Tape tape = new Tape(machine.inputs.length);
    Lanes lanes = new Lanes();
    long alive = machine.restart(streams);
    long[] starts = machine.states().clone();
    long hits = 0;
    for (int cycle = 0; cycle <= scope.cycles() && alive != 0; cycle++) {
      lanes.randomise(streams, machine.inputs);
      alive = machine.settle(alive, -1, streams);
      tape.record(cycle, machine.inputs);
      hits = alive & machine.get(scope.problem.target());
      machine.tick();
    }
    @Nullable Route[] routes = new Route[streams.length];
    for (int length = scope.cycles() + 1; hits != 0; hits &= hits - 1) {
      int lane = Long.numberOfTrailingZeros(hits);
      routes[lane] =
          new Route(Rows.row(starts, lane, scope.stateStride), tape.lane(lane, length), length);
    }
    return routes;
  }
}
