package equistim.internal.limits;

/**
 * An allowance of work, in units of very roughly 10 ns. It is counted and never timed, so a choice
 * that rests on it is the same on every machine. One thread uses it.
 */
public final class Effort {
  /** Thrown when the allowance is used up. */
  public static final class Spent extends RuntimeException {
    public Spent() {
      super(null, null, false, false);
    }
  }

  private final long allowed;
  private long left;
  private long floor;

  public Effort(long units) {
    allowed = units;
    left = units;
  }

  public static Effort unlimited() {
    return new Effort(Long.MAX_VALUE);
  }

  /** An allowance of at most so much of what is left. What it spends is not booked here. */
  public Effort share(long most) {
    return new Effort(Math.min(most, left));
  }

  public long spent() {
    return allowed - left;
  }

  public void spend(long units) {
    left -= units;
    if (left < floor) {
      throw new Spent();
    }
  }

  /**
   * Runs some work, but breaks it off once it has spent so much. Returns whether it got through.
   */
  public boolean attempt(long most, Runnable work) {
    long outer = floor;
    floor = Math.max(outer, left - most);
    try {
      work.run();
      return true;
    } catch (Spent e) {
      if (left < outer) {
        throw e;
      }
      return false;
    } finally {
      floor = outer;
    }
  }

  /** Gives up now if work of this size could not be finished. */
  public void expect(double units) {
    if (units > left && allowed != Long.MAX_VALUE) {
      throw new Spent();
    }
  }
}
