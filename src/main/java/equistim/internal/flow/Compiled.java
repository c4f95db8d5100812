package equistim.internal.flow;

import java.math.BigInteger;
import equistim.internal.support.Budget;
import equistim.internal.engine.Engine;
import java.util.stream.IntStream;
import equistim.internal.engine.symbolic.Layers;
import java.util.List;
import equistim.internal.support.Magnitude;
import org.jspecify.annotations.Nullable;
import equistim.internal.circuit.Problem;
import equistim.internal.engine.Sampler;
import equistim.internal.engine.symbolic.Squaring;
import equistim.internal.support.Threads;

/**
 * A problem that has been counted, and from which traces can be drawn if that was the goal.
 *
 * @param engine the name of the engine that did the work
 * @param exact the count as an integer, where no rounding can have touched it
 * @param parts independent groups of registers; those in no group follow by simulation
 */
public record Compiled(Problem problem, String engine, Magnitude total, @Nullable BigInteger exact, List<Part> parts) {
  /** Some of the problem's registers, by number, and how to draw their traces. */
  public record Part(int[] registers, Sampler sampler) {}

  public static Compiled of(Problem problem, EngineChoice choice, Engine.Goal goal, Budget budget) {
    EngineChoice chosen = choice == EngineChoice.AUTO ? EngineChoice.LAYERS : choice;
    Engine engine = chosen == EngineChoice.SQUARING ? new Squaring() : new Layers();
    Engine.Result result = Threads.call(budget, () -> engine.compile(problem, goal, budget));
    Sampler sampler = result.sampler();
    List<Part> parts = sampler == null ? List.of() : List.of(new Part(IntStream.range(0, problem.registers().size()).toArray(), sampler));
    return new Compiled(problem, chosen.label(), result.total(), exact(problem, result.total()), parts);
  }

  /** Every term of a sum of integers is at most the sum, so below 2^53 none has been rounded. */
  private static @Nullable BigInteger exact(Problem problem, Magnitude total) {
    return total.isZero() || (problem.weights().isEmpty() && total.exponent() < 53)
        ? BigInteger.valueOf((long) (total.mantissa() * Magnitude.power(total.exponent())))
        : null;
  }
}
