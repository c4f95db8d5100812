package equistim.internal.engine;

import equistim.internal.circuit.Problem;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import org.jspecify.annotations.Nullable;

/** A method of counting and drawing traces. */
public interface Engine {
  /** What the result is for. A count alone needs nothing kept for drawing. */
  enum Goal {
    COUNT,
    SAMPLE
  }

  /**
   * The outcome of compiling.
   *
   * @param total the number of legal traces, or their total weight
   * @param sampler null if only a count was asked for, or if the total is 0
   */
  record Result(Magnitude total, @Nullable Sampler sampler) {
    public static final Result NONE = new Result(Magnitude.ZERO, null);
  }

  /**
   * Compiles a problem. The result holds no native memory.
   *
   * @throws Effort.Spent if that takes more work than is allowed
   */
  Result compile(Problem problem, Goal goal, Effort effort, Budget budget);
}
