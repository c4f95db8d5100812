package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Turns the beginnings of runs into whole ones. Each beginning gets several lanes: one follows it
 * exactly and the others with a few inputs changed, and all go on in their own ways.
 */
final class Completion {
  private final Machine machine;
  private final Scope scope;
  private final BitSet needsEdge;
  private final Rng random;
  private final Rng[] streams;
  private final Habits habits;
  private final Tape tape;
  private final Rows transposer = new Rows();

  Completion(Machine machine, BitSet needsEdge, Rng random) {
    this.machine = machine;
    this.needsEdge = needsEdge;
    this.random = random;
    scope = machine.scope;
    streams = Machine.shared(random);
    habits = new Habits(scope);
    tape = new Tape(machine.inputs.length);
  }

  /** For each of up to 64 beginnings, the legal runs that came of it; with none, plain runs. */
  List<List<Pool.Entry>> of(List<Route> beginnings, boolean vary) {
    int groups = Math.max(1, beginnings.size());
    long alive = machine.restart(streams);
    long[] starts = machine.states().clone();
    if (!beginnings.isEmpty()) {
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        Rows.copy(beginnings.get(lane % groups).start(), 0, starts, lane, scope.stateStride);
      }
      machine.load(starts);
      alive = vary ? -1 : Lanes.mask(groups);
    }
    habits.choose(random.nextSparse(2), random);
    int[][] cycles = new int[Lanes.COUNT][scope.stages.length];
    Arrays.stream(cycles).forEach(lane -> Arrays.fill(lane, -1));
    long[] met = new long[scope.stages.length];
    for (int cycle = 0; cycle <= scope.cycles() && alive != 0; cycle++) {
      habits.next(machine.inputs, random);
      long scripted = follow(beginnings, cycle);
      alive = machine.settle(alive, habits.plain() & 0x5555555555555555L & ~scripted, streams);
      tape.record(cycle, machine.inputs);
      for (int g = 0; g < met.length; g++) {
        long fresh =
            cycle == scope.cycles() && needsEdge.get(g)
                ? 0
                : machine.get(scope.stages[g]) & ~met[g];
        for (met[g] |= fresh; fresh != 0; fresh &= fresh - 1) {
          cycles[Long.numberOfTrailingZeros(fresh)][g] = cycle;
        }
      }
      alive &= cycle == scope.cycles() ? machine.get(scope.problem.target()) : -1;
      machine.effort.spend(met.length / 4);
      machine.tick();
    }
    List<List<Pool.Entry>> runs = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      runs.add(new ArrayList<>());
    }
    for (int length = scope.cycles() + 1; alive != 0; alive &= alive - 1) {
      int lane = Long.numberOfTrailingZeros(alive);
      runs.get(lane % groups)
          .add(
              new Pool.Entry(
                  new Route(
                      Rows.row(starts, lane, scope.stateStride), tape.lane(lane, length), length),
                  cycles[lane]));
    }
    return runs;
  }

  /** Gives the lanes whose beginnings have not ended their inputs, and returns those lanes. */
  private long follow(List<Route> beginnings, int cycle) {
    long[] rows = new long[Lanes.COUNT * scope.inputStride];
    long scripted = 0;
    for (int lane = 0; lane < Lanes.COUNT && !beginnings.isEmpty(); lane++) {
      Route route = beginnings.get(lane % beginnings.size());
      if (cycle < route.length()) {
        Rows.copy(route.inputs(), cycle, rows, lane, scope.inputStride);
        scripted |= 1L << lane;
      }
    }
    if (scripted != 0) {
      long[] script = new long[machine.inputs.length];
      transposer.bySignal(rows, script);
      long varied = random.nextSparse(3) & ~Lanes.mask(beginnings.size());
      for (int i = 0; i < script.length; i++) {
        machine.inputs[i] ^=
            (machine.inputs[i] ^ script[i]) & scripted & ~(varied & random.nextSparse(3));
      }
    }
    return scripted;
  }
}
