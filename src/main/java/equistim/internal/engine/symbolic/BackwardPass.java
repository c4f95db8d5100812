package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.limits.Progress;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Sums the weight of all futures from the last cycle back to the first, one stride at a time, and
 * keeps what {@link Strides} needs to draw forwards.
 */
final class BackwardPass {
  private final Space space;
  private final Reachable reachable;
  private final boolean sampling;
  private final int[] swap;
  private final WideAdd step;
  private final List<Strides.Stride> strides = new ArrayList<>();

  /**
   * For each state that is reachable in {@link #cycle}, in the TO copy: the weight of its futures.
   */
  private WideAdd future;

  private int cycle;
  private long bytesLeft = Long.MAX_VALUE;
  private boolean skipped;

  BackwardPass(Space space, Logic logic, Reachable reachable, Engine.Goal goal) {
    this.space = space;
    this.reachable = reachable;
    sampling = goal == Engine.Goal.SAMPLE;
    swap = space.renaming(Space.TO, Space.FROM);
    cycle = space.problem.cycles();
    step = WideAdd.of(reachable.relation()).times(logic.weight(reachable.all()).permute(swap));
    future = WideAdd.of(logic.last(reachable.at(cycle))).permute(swap);
  }

  /** The weight of one step between two states. */
  WideAdd step() {
    return step;
  }

  /** Once the kept layers fill so much memory, only every √N-th is added. For single steps only. */
  void keepAtMost(long bytes) {
    bytesLeft = bytes;
  }

  /**
   * The future of the states of {@code from}, which lie one stride before those of {@code later}.
   */
  static WideAdd earlier(Space space, WideAdd paths, WideAdd later, Bdd from) {
    return space
        .stepBack(paths, later, space.copy(Space.TO))
        .restrict(from)
        .permute(space.renaming(Space.TO, Space.FROM));
  }

  /**
   * Runs the pass in the longest strides that the levels allow.
   *
   * @param levels for each i, the weight of the paths of 2^i steps that start at a multiple of 2^i
   */
  Engine.Result run(List<WideAdd> levels, Progress progress) {
    return run(levels, progress, cyclesLeft -> Optional.empty());
  }

  /** Likewise, but after each stride it asks whether another way has the result. */
  Engine.Result run(
      List<WideAdd> levels, Progress progress, IntFunction<Optional<Engine.Result>> shortCut) {
    progress.enter("count");
    int top = levels.size() - 1;
    try (Manager.Scope scope = space.dd.scope()) {
      while (cycle > 0 && !future.isZero()) {
        progress.step(space.problem.cycles() - cycle, space.problem.cycles());
        int level = Math.min(top, Integer.numberOfTrailingZeros(cycle));
        keep(levels.get(level));
        cycle -= 1 << level;
        future = earlier(space, levels.get(level), future, reachable.at(cycle));
        Optional<Engine.Result> result = shortCut.apply(cycle);
        if (result.isPresent()) {
          return result.get();
        }
        scope.keepOnly(future);
      }
      return finish(levels.subList(0, top));
    }
  }

  /** At cycle 0, sums over the initial states. */
  private Engine.Result finish(List<WideAdd> levels) {
    WideAdd initial = WideAdd.of(reachable.at(0)).permute(swap);
    Magnitude total = initial.sumOfProducts(future, space.copy(Space.TO)).value();
    if (!sampling || total.isZero()) {
      return new Engine.Result(total, null);
    }
    keep(initial);
    Collections.reverse(strides);
    return new Engine.Result(
        total,
        skipped
            ? new Checkpoints(
                strides, space.order(), reachable.sets().map(set -> space.export(WideAdd.of(set))))
            : new Strides(strides, levels.stream().map(space::exportOnce).toList()));
  }

  private void keep(WideAdd paths) {
    if (!sampling) {
      return;
    }
    if (bytesLeft < 0 && cycle % (int) Math.ceil(Math.sqrt(space.problem.cycles())) != 0) {
      skipped = true;
      return;
    }
    Diagram layer = space.export(future);
    bytesLeft -= layer.bytes();
    strides.add(new Strides.Stride(cycle, space.exportOnce(paths), layer));
  }
}
