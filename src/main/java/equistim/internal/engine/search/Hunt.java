package equistim.internal.engine.search;

import equistim.internal.circuit.Aig;
import equistim.internal.engine.search.Archive.Spot;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds whole legal runs. Simulation, the solver from the start and the solver from archived states
 * take turns, each whenever it has had less than its share of the work.
 */
final class Hunt {
  private static final long SECOND = 100_000_000;
  private static final long SOLVER_TURN = SECOND / 10;

  /** Most goals fall to simulation before a solver has read the problem. */
  private static final long HEAD_START = SECOND / 4;

  /**
   * An archive that has found nothing after this work is replaced, and the next gets twice that.
   */
  private static final long FIRST_ARCHIVE = 2 * SECOND;

  private static final int PROBE_DEPTH = 10;

  private final Machine machine;
  private final Scope scope;
  private final Mutator mutator;
  private final Rng random;
  private final Explorer explorer;
  private final int[] target;
  private final boolean[] stagesMet;

  private long simulated;
  private long unrolled = HEAD_START;
  private long probed = HEAD_START;
  private long stretched;
  private long archiveWork;
  private long archiveAllowance = FIRST_ARCHIVE;

  /** Null before its first turn, and once it has no more to give. */
  private @Nullable Unrolling unrolling;

  private boolean unrollingDone;

  /** The goal is met in no cycle up to this one. */
  private volatile int ruledOut = -1;

  /** The first cycle in which the goal has been met, by a run that may be too short. */
  private volatile int metEarly = Integer.MAX_VALUE;

  private boolean impossible;

  Hunt(Machine machine, Mutator mutator, Rng random) {
    this.machine = machine;
    this.mutator = mutator;
    this.random = random;
    scope = machine.scope;
    target = new int[] {scope.problem.target()};
    stagesMet = new boolean[scope.stages.length];
    explorer =
        new Explorer(
            machine,
            IntStream.concat(Arrays.stream(scope.stages), Arrays.stream(target)).toArray(),
            random);
  }

  /** The next hit, from an archive of its own; null if the machine's work passes a mark first. */
  @Nullable Route next(long until) {
    while (machine.effort.spent() < until && !impossible) {
      long before = machine.effort.spent();
      Route found;
      if (!unrollingDone && 2 * unrolled < simulated + HEAD_START) {
        found = unroll();
        unrolled += 1 + machine.effort.spent() - before;
      } else if (!explorer.archive().isEmpty() && 3 * probed < simulated + 2 * HEAD_START) {
        found = probe();
        probed += 1 + machine.effort.spent() - before;
      } else {
        found = finish(explorer.explore());
        machine.effort.spend(scope.stepCost);
        simulated += machine.effort.spent() - before;
        archiveWork += machine.effort.spent() - before;
      }
      if (found != null || archiveWork > archiveAllowance) {
        archiveAllowance *= found == null ? 2 : 1;
        archiveWork = 0;
        explorer.forget();
      }
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** How far the hunt has come, a sentence a line. Any thread may ask. */
  List<String> account(List<Guide.Stage> stages) {
    List<String> lines = new ArrayList<>();
    Map<String, String> longest = new LinkedHashMap<>();
    for (int s = 0; s < stages.size(); s++) {
      Guide.Stage stage = stages.get(s);
      boolean whole =
          s + 1 == stages.size() || !stages.get(s + 1).constraint().equals(stage.constraint());
      longest.putIfAbsent(stage.constraint(), "no part was matched");
      if (stagesMet[s]) {
        longest.put(
            stage.constraint(),
            whole ? "all of it was matched" : "the longest part matched is " + stage.text());
      }
    }
    longest.forEach((constraint, part) -> lines.add(constraint + ": " + part));
    if (impossible) {
      lines.add("no trace of " + scope.cycles() + " cycles exists, as the solver has shown");
    } else if (ruledOut >= 0) {
      lines.add("no trace of up to " + ruledOut + " cycles exists, as the solver has shown");
    }
    if (metEarly < scope.cycles()) {
      lines.add("a trace of " + metEarly + " cycles exists");
    }
    return lines;
  }

  /** A turn of the solver from the start: cycle by cycle, and after a hit at the full length. */
  private @Nullable Route unroll() {
    Unrolling from = unrolling == null ? new Unrolling(machine, null) : unrolling;
    unrolling = from;
    long until = machine.effort.spent() + SOLVER_TURN;
    Route found = null;
    while (!unrollingDone && found == null && machine.effort.spent() < until) {
      boolean last = from.depth() == scope.cycles();
      if (last || from.depth() <= metEarly) {
        Answer answer = from.reaches(target, SOLVER_TURN);
        if (answer == Answer.UNDECIDED) {
          break;
        }
        if (answer == Answer.SATISFIABLE) {
          Route route = from.witness(random);
          metEarly = Math.min(metEarly, from.depth());
          found = last ? route : mutator.stretch(route, random);
          if (found == null) {
            found =
                finish(
                    explorer.follow(
                        Explorer.origin(route.start()), route.inputs(), route.length()));
          }
        } else {
          ruledOut = ruledOut + 1 == from.depth() ? from.depth() : ruledOut;
          impossible = last;
        }
      }
      unrollingDone = last || found != null || from.isFull();
      if (!unrollingDone) {
        from.deepen();
      }
    }
    unrolling = unrollingDone ? null : from;
    return found;
  }

  /**
   * Asks the solver for the goal, or for anything new, within a few cycles of an archived state.
   */
  private @Nullable Route probe() {
    Spot spot = explorer.archive().choose(random);
    int[] wanted = IntStream.concat(Arrays.stream(target), novelties(spot)).toArray();
    Unrolling from = new Unrolling(machine, spot.state());
    long until = machine.effort.spent() + SOLVER_TURN;
    int deepest = Math.min(PROBE_DEPTH, scope.cycles() - spot.cycle());
    while (true) {
      if (from.reaches(wanted, SOLVER_TURN / 2) == Answer.SATISFIABLE) {
        Route route = from.witness(random);
        return finish(explorer.follow(spot, route.inputs(), route.length()));
      }
      if (from.depth() == deepest || machine.effort.spent() > until) {
        return null;
      }
      from.deepen();
    }
  }

  /**
   * Stages not yet met; and values that registers have never had, or a change of an observed one.
   */
  private IntStream novelties(Spot spot) {
    IntStream stages =
        IntStream.range(0, stagesMet.length).filter(s -> !stagesMet[s]).map(s -> scope.stages[s]);
    int[] registers = scope.problem.registerLiterals();
    int[] changes =
        IntStream.range(0, registers.length)
            .filter(r -> (scope.shown[r >>> 6] >>> r & 1) != 0)
            .map(r -> registers[r] ^ (int) (spot.state()[r >>> 6] >>> r & 1))
            .toArray();
    int[] unseen = explorer.unseen();
    int[] sorted = Arrays.stream(changes).map(Aig::node).sorted().toArray();
    return IntStream.concat(
        stages,
        switch (random.nextInt(4)) {
          case 0 -> Arrays.stream(changes).filter(literal -> random.nextInt(changes.length) < 2);
          case 1 ->
              Arrays.stream(unseen).filter(l -> Arrays.binarySearch(sorted, Aig.node(l)) >= 0);
          case 2 -> Arrays.stream(unseen);
          default -> IntStream.empty();
        });
  }

  /** A whole run from a batch's hits. One that is too short is stretched, while that is cheap. */
  private @Nullable Route finish(List<Explorer.Hit> hits) {
    Route best = null;
    for (Explorer.Hit hit : hits) {
      if (hit.goal() < stagesMet.length) {
        stagesMet[hit.goal()] = true;
      } else {
        metEarly = Math.min(metEarly, hit.route().length() - 1);
        best = hit.route();
      }
    }
    if (best == null || best.length() > scope.cycles()) {
      return best;
    }
    if (2 * stretched > simulated + HEAD_START) {
      return null;
    }
    stretched += scope.passCost();
    return mutator.stretch(best, random);
  }
}
