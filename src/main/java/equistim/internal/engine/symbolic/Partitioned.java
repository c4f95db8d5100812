package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.engine.Engine;
import equistim.internal.engine.Sampler;
import equistim.internal.engine.explicit.Settled;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.limits.Progress;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The layers recurrence over all states, with the relation in parts. Where most registers capture
 * inputs, nearly every state is reachable and the sets R_k are costly, while W is often simple.
 *
 * <p>Only the registers whose next value reads an input are in the relation. Each of the others is
 * a function of the state, and is substituted into W only if W reads it.
 */
final class Partitioned {
  /**
   * Draws the registers that have a choice, and computes the others.
   *
   * @param strides as in {@link Strides}, but a future may also read the state before the step
   * @param functions for each of the computed registers, its next value
   */
  private record Steps(List<Strides.Stride> strides, int[] computed, List<Diagram> functions)
      implements Sampler {
    @Override
    public Drawer newDrawer(Budget budget) {
      ProductDraw product = new ProductDraw();
      return (streams, traces) -> {
        for (Strides.Stride stride : strides) {
          int to = stride.end();
          for (int t = 0; t < traces.length; t++) {
            budget.check();
            product.forgetSums();
            product.next(
                stride.paths(), stride.future(), traces[t], Math.max(0, to - 1), to, streams[t]);
            for (int i = 0; i < computed.length && to > 0; i++) {
              Diagram function = functions.get(i);
              traces[t].set(
                  to,
                  computed[i],
                  function.roots().length > 0
                      && ProductDraw.settle(
                              function.nodes(),
                              function.roots()[0],
                              Space.TO,
                              traces[t].words(),
                              (to - 1) * traces[t].stride())
                          != Diagram.ZERO);
            }
          }
        }
      };
    }
  }

  private final Space space;
  private final Logic logic;
  private final Manager dd;
  private final int[] next;
  private final int[] computed;
  private final int[] chosen;
  private final List<Bdd> functions;
  private final WideAdd step;
  private @Nullable WideAdd rowSums;

  private Partitioned(Space space) {
    this.space = space;
    dd = space.dd;
    logic = new Logic(space);
    next = space.copy(Space.TO);
    Problem problem = space.problem;
    BitSet varying = problem.aig().fanout(problem.inputs());
    IntPredicate hasChoice = r -> varying.get(Aig.node(problem.registers().get(r).next()));
    int[] choosing = IntStream.range(0, next.length).filter(hasChoice).toArray();
    computed = IntStream.range(0, next.length).filter(hasChoice.negate()).toArray();
    chosen = Arrays.stream(choosing).map(r -> next[r]).toArray();
    step =
        WideAdd.of(
            new Relation(space, logic, choosing)
                .on(dd.constant(true), logic.patient())
                .orElseThrow());
    functions =
        logic
            .functions(
                Arrays.stream(computed).map(r -> problem.registers().get(r).next()).toArray(),
                dd.constant(true),
                logic.patient())
            .orElseThrow();
  }

  static boolean suits(Problem problem) {
    BitSet inputs = problem.aig().cone(problem.inputs());
    return 2
            * problem.registers().stream()
                .filter(register -> inputs.get(Aig.node(register.next())))
                .count()
        > problem.registers().size();
  }

  static Engine.Result compile(Problem problem, Engine.Goal goal, Effort effort, Budget budget) {
    budget.progress().enter("relation");
    try (Space space = new Space(problem, 2, effort, budget)) {
      return new Partitioned(space).run(goal == Engine.Goal.SAMPLE, budget.progress());
    }
  }

  private Engine.Result run(boolean sampling, Progress progress) {
    progress.enter("count");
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
        WideAdd entering = substitute(future.times(weight));
        if (sampling) {
          strides.add(new Strides.Stride(cycle, space.exportOnce(step), space.export(entering)));
        }
        future = sum(entering, scope).permute(swap);
        scope.keepOnly(future);
        Diagram earlier = space.export(future);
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
          new Steps(
              strides,
              computed,
              functions.stream().map(function -> space.export(WideAdd.of(function))).toList()));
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

  /** Replaces the next value of each computed register by its function of the state. */
  private WideAdd substitute(WideAdd future) {
    BitSet read = future.support();
    WideAdd result = future;
    for (int i = 0; i < computed.length; i++) {
      if (read.get(next[computed[i]])) {
        result =
            result.sumOfProducts(
                WideAdd.of(dd.variable(next[computed[i]]).iff(functions.get(i))),
                new int[] {next[computed[i]]});
      }
    }
    return result;
  }

  /** A future that no choice changes only scales the number of successors, which is summed once. */
  private WideAdd sum(WideAdd entering, Manager.Scope scope) {
    BitSet read = entering.support();
    if (Arrays.stream(chosen).anyMatch(read::get)) {
      return step.sumOfProducts(entering, chosen);
    }
    if (rowSums == null) {
      rowSums = scope.export(step.sumOfProducts(WideAdd.of(dd.constant(true)), chosen));
    }
    return rowSums.times(entering);
  }
}
