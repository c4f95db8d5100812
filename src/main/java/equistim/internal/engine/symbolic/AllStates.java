package equistim.internal.engine.symbolic;

import equistim.internal.cudd.Add;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.engine.explicit.Settled;
import equistim.internal.limits.Effort;
import equistim.internal.limits.Progress;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The layers recurrence over all states, reachable or not, as a sum over {@link Choices}. It pays
 * where the sets R_k are costly, while W is simple.
 */
final class AllStates {
  private static final int MOST_SUBSTITUTED_NODES = 100_000;

  private final Space space;
  private final Manager dd;
  private final Logic logic;
  private final Choices choices;
  private final int[] next;

  /** By register: what takes the place of its next value. */
  private final Add[] images;

  private @Nullable WideAdd rowSums;

  /** A trace consists of the first so many registers of the space. */
  AllStates(Space space, int registers, Choices choices) {
    this.space = space;
    this.choices = choices;
    dd = space.dd;
    logic = new Logic(space);
    next = Arrays.copyOf(space.copy(Space.TO), registers);
    images = new Add[registers];
  }

  /**
   * Counts, and keeps what draws need.
   *
   * @throws Effort.Spent also at a layer of more than {@code mostNodes}
   */
  Engine.Result run(Engine.Goal goal, int mostNodes, Progress progress) {
    progress.enter("count");
    boolean sampling = goal == Engine.Goal.SAMPLE;
    int cycles = space.problem.cycles();
    int[] swap = space.renaming(Space.TO, Space.FROM);
    WideAdd weight = logic.weight(dd.constant(true)).permute(swap);
    WideAdd initial = WideAdd.of(logic.initial()).permute(swap);
    WideAdd future = WideAdd.of(logic.last(dd.constant(true))).permute(swap);
    List<Strides.Stride> strides = new ArrayList<>();
    try (Manager.Scope scope = dd.scope()) {
      Magnitude skipped = Magnitude.ONE;
      Diagram later = space.export(future);
      for (int cycle = cycles; cycle > 0 && !future.isZero(); cycle--) {
        progress.step(cycles - cycle, cycles);
        WideAdd entering = substitute(future.times(weight), scope);
        if (sampling) {
          strides.add(
              new Strides.Stride(
                  cycle, space.exportOnce(choices.allowed()), space.export(entering)));
        }
        future = sum(entering, scope).permute(swap);
        scope.keepOnly(future);
        Diagram earlier = space.export(future);
        if (earlier.nodes().length / Diagram.NODE_SIZE > mostNodes) {
          throw new Effort.Spent();
        }
        Magnitude growth = growth(earlier, later);
        later = earlier;
        if (growth != null) {
          skipped = growth.raisedTo(cycle - 1);
          for (int rest = cycle - 1; sampling && rest > 0; rest--) {
            Strides.Stride last = strides.get(strides.size() - 1);
            strides.add(new Strides.Stride(rest, last.paths(), last.future()));
          }
          break;
        }
      }
      Magnitude total = initial.sumOfProducts(future, next).value().times(skipped);
      if (!sampling || total.isZero()) {
        return new Engine.Result(total, null);
      }
      strides.add(new Strides.Stride(0, space.export(initial), space.export(future)));
      Collections.reverse(strides);
      return new Engine.Result(
          total,
          new ChoiceWalks(
              strides,
              space.problem.registers().size(),
              choices.computed(),
              choices.functions().stream().map(WideAdd::of).map(space::export).toList()));
    }
  }

  /** The factor between two layers that have {@link Settled}, and are too large to be exact. */
  private static @Nullable Magnitude growth(Diagram earlier, Diagram later) {
    if (earlier.roots().length != 1
        || !Arrays.equals(earlier.roots(), later.roots())
        || !Arrays.equals(earlier.nodes(), later.nodes())) {
      return null;
    }
    IntFunction<Magnitude> below = i -> Magnitude.of(later.leaves()[i], later.exponents()[0]);
    int count = later.leaves().length;
    return IntStream.range(0, count).anyMatch(i -> below.apply(i).exponent() <= Settled.EXACT_BITS)
        ? null
        : Settled.ratio(
            count, i -> Magnitude.of(earlier.leaves()[i], earlier.exponents()[0]), below);
  }

  /** Turns a function of the next state into one of the state and the choice. */
  private WideAdd substitute(WideAdd future, Manager.Scope scope) {
    Diagram layer = space.export(future);
    // A function is converted only once some layer reads its register.
    for (int node = 0; node < layer.nodes().length; node += Diagram.NODE_SIZE) {
      int register = layer.nodes()[node + Diagram.TAG] >>> 1;
      if (images[register] == null) {
        int place = Arrays.binarySearch(choices.computed(), register);
        Bdd image = place < 0 ? dd.variable(next[register]) : choices.functions().get(place);
        images[register] = scope.export(image.toAdd());
      }
    }
    int most = dd.liveNodes() + MOST_SUBSTITUTED_NODES;
    return layer.compose(
        dd,
        tag -> images[tag >>> 1],
        () -> {
          if (dd.liveNodes() > most) {
            throw new Effort.Spent();
          }
        });
  }

  /** A future that no choice changes only scales the number of successors, which is summed once. */
  private WideAdd sum(WideAdd entering, Manager.Scope scope) {
    BitSet read = entering.support();
    int[] chosen = choices.variables();
    if (Arrays.stream(chosen).anyMatch(read::get)) {
      return space.stepBack(choices.allowed(), entering, chosen);
    }
    if (rowSums == null) {
      rowSums =
          scope.export(choices.allowed().sumOfProducts(WideAdd.of(dd.constant(true)), chosen));
    }
    return rowSums.times(entering);
  }
}
