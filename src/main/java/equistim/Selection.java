package equistim;

import equistim.internal.flow.Draws;
import equistim.internal.recover.Recovery;

/** Which traces to draw. Trace i of a seed is the same in every selection that has it. */
public final class Selection {
  private final long count;
  private long first;
  private long seed = 1;
  private boolean alwaysSat;

  private Selection(long count) {
    this.count = count;
  }

  /** This many traces, from number 0 of seed 1. */
  public static Selection of(long count) {
    return new Selection(Checks.atLeast(1, count, "traces"));
  }

  /** Sets the number of the first trace. */
  public Selection first(long number) {
    first = Checks.atLeast(0, number, "the first trace");
    return this;
  }

  /** Sets the seed. */
  public Selection seed(long value) {
    seed = value;
    return this;
  }

  /** Has Sat4j recover the inputs of every cycle. That is slower, and gives the same inputs. */
  public Selection recoverWithSat(boolean always) {
    alwaysSat = always;
    return this;
  }

  Draws draws(int threads) {
    return new Draws(
        seed, first, count, threads, alwaysSat ? Recovery.Method.SAT : Recovery.Method.AUTO);
  }
}
