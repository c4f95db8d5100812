package equistim.internal.flow;

import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.cudd.CuddLibrary;
import equistim.internal.engine.Engine;
import equistim.internal.engine.Sampler;
import equistim.internal.engine.explicit.Explicit;
import equistim.internal.engine.symbolic.Layers;
import equistim.internal.engine.symbolic.Squaring;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import equistim.internal.reduce.Reduced;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a problem, and compiles each of its parts.
 *
 * <p>No engine wins everywhere, and none can tell in advance. So {@code auto} gives them turns with
 * growing allowances of work. Work is counted, not timed: the choice is the same on every machine.
 */
public final class Planner {
  /**
   * How to compile.
   *
   * @param sampling whether traces will be drawn, and not only counted
   */
  public record Request(EngineChoice engine, boolean reduces, boolean sampling) {}

  /**
   * A compiled problem, by its own register numbers.
   *
   * @param engine the name of the engine that had the largest part
   * @param exact the count as an integer, where no rounding can have touched it
   */
  public record Plan(
      String engine, Magnitude total, @Nullable BigInteger exact, List<Compiled.Part> parts)
      implements Serializable {}

  private record Outcome(EngineChoice engine, Engine.Result result) {}

  private static final long SECOND = 100_000_000;

  /**
   * From this length on, a logarithm's worth of large diagrams may beat a small one for each cycle.
   */
  private static final int LONG_TRACE = 2048;

  /** A longer exact count would only clutter the summary. */
  private static final int MOST_EXACT_BITS = 256;

  private final Request request;
  private final Budget budget;

  Planner(Request request, Budget budget) {
    this.request = request;
    this.budget = budget;
  }

  Plan plan(Problem problem) {
    Reduced reduced = request.reduces ? Reduced.of(problem, budget) : Reduced.unchanged(problem);
    // A register that captures an input of its own needs no drawing: recovery leaves that input
    // fair.
    long coins = (long) reduced.captures().length * problem.cycles() + reduced.freeStarts();
    Magnitude total = new Magnitude(1, coins);
    BigInteger exact =
        problem.weights().isEmpty() && coins <= MOST_EXACT_BITS
            ? BigInteger.ONE.shiftLeft((int) coins)
            : null;
    EngineChoice engine =
        request.engine == EngineChoice.AUTO ? EngineChoice.EXPLICIT : request.engine;
    List<Compiled.Part> parts = new ArrayList<>();
    // Small parts go first: one of them may show that there is no trace at all.
    for (Slice part :
        reduced.parts().stream()
            .sorted(Comparator.comparingInt(slice -> slice.registers().length))
            .toList()) {
      Outcome outcome = compile(part.problem());
      Magnitude count = outcome.result.total();
      engine = outcome.engine;
      if (count.isZero()) {
        return new Plan(engine.label(), count, BigInteger.ZERO, List.of());
      }
      total = total.times(count);
      // Every term of a sum of integers is at most the sum, so below 2^53 none has been rounded.
      exact =
          exact == null || count.exponent() >= 53 || total.exponent() > MOST_EXACT_BITS
              ? null
              : exact.multiply(
                  BigInteger.valueOf(
                      (long) (count.mantissa() * Magnitude.power(count.exponent()))));
      Sampler sampler = outcome.result.sampler();
      if (sampler != null) {
        parts.add(new Compiled.Part(part.registers(), sampler));
      }
    }
    return new Plan(engine.label(), total, exact, parts);
  }

  private Outcome compile(Problem problem) {
    if (request.engine == EngineChoice.AUTO) {
      return choose(problem);
    }
    return turn(
            request.engine,
            new Explicit(),
            request.reduces ? Reduced.swept(problem, budget) : problem,
            Effort.unlimited())
        .orElseThrow();
  }

  private Outcome choose(Problem original) {
    Explicit explicit = new Explicit();
    Optional<Outcome> outcome =
        turn(EngineChoice.EXPLICIT, explicit, original, new Effort(3 * SECOND));
    if (outcome.isPresent()) {
      return outcome.get();
    }
    if (CuddLibrary.problem().isPresent()) {
      budget.advise(
          () -> "the other engines, which are missing: " + CuddLibrary.problem().orElse(""));
      return turn(EngineChoice.EXPLICIT, explicit, original, Effort.unlimited()).orElseThrow();
    }
    Problem problem = request.reduces ? Reduced.swept(original, budget) : original;
    boolean isLong = problem.cycles() >= LONG_TRACE;
    long scale = Math.max(1, problem.cycles() / LONG_TRACE);
    return Optional.<Outcome>empty()
        .or(
            () ->
                isLong
                    ? turn(EngineChoice.SQUARING, explicit, problem, new Effort(SECOND))
                    : Optional.empty())
        .or(() -> turn(EngineChoice.LAYERS, explicit, problem, new Effort(3 * SECOND)))
        .or(() -> turn(EngineChoice.EXPLICIT, explicit, original, new Effort(12 * SECOND * scale)))
        .or(
            () ->
                isLong
                    ? turn(EngineChoice.SQUARING, explicit, problem, new Effort(30 * SECOND))
                    : Optional.empty())
        .or(
            () -> {
              explicit.forget();
              return turn(EngineChoice.LAYERS, explicit, problem, Effort.unlimited());
            })
        .orElseThrow();
  }

  private Optional<Outcome> turn(
      EngineChoice choice, Explicit explicit, Problem problem, Effort effort) {
    Engine engine =
        choice == EngineChoice.EXPLICIT
            ? explicit
            : choice == EngineChoice.LAYERS ? new Layers() : new Squaring();
    try {
      return Optional.of(
          new Outcome(
              choice,
              engine.compile(
                  problem,
                  request.sampling ? Engine.Goal.SAMPLE : Engine.Goal.COUNT,
                  effort,
                  budget)));
    } catch (Effort.Spent e) {
      return Optional.empty();
    }
  }
}
