package equistim.internal.flow;

import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import equistim.internal.cudd.CuddLibrary;
import equistim.internal.engine.Sampler;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Magnitude;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A problem that has been counted, and from which traces can be drawn if that was the goal.
 *
 * @param engine the name of the engine that had the largest part
 * @param exact the count as an integer, where no rounding can have touched it
 * @param parts independent groups of registers; those in no group follow by simulation
 */
public record Compiled(
    Problem problem, String engine, Magnitude total, @Nullable BigInteger exact, List<Part> parts) {
  /** Some of the problem's registers, by number, and how to draw their traces. */
  public record Part(int[] registers, Sampler sampler) implements Serializable {}

  public static Compiled of(Task task, Planner.Request request, Cache cache, Budget budget) {
    Slice slice = Slice.of(task.problem(), task.traced());
    Problem traced = slice.problem();
    Planner.Plan plan =
        cache.get(
            "plan",
            () ->
                List.of(
                    request.toString(),
                    traced.hash(),
                    ""
                        + (request.engine() == EngineChoice.AUTO
                            && CuddLibrary.problem().isPresent())),
            Planner.Plan.class,
            () -> new Planner(request, budget).plan(traced));

    List<Part> parts =
        plan.parts().stream()
            .map(
                part ->
                    new Part(
                        Arrays.stream(part.registers).map(r -> slice.registers()[r]).toArray(),
                        part.sampler))
            .toList();
    return new Compiled(task.problem(), plan.engine(), plan.total(), plan.exact(), parts);
  }

  /** The count for a person to read. */
  public String spelled() {
    if (exact != null && exact.bitLength() <= Long.SIZE) {
      return exact.toString();
    }
    double log10 = total.log10();
    return Math.abs(log10) < 6
        ? String.format(Locale.ROOT, "%.6g", Math.pow(10, log10))
        : String.format(Locale.ROOT, "10^%.6f", log10);
  }
}
