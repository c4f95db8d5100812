package equistim;

import equistim.internal.close.Closer;
import equistim.internal.flow.Invocation;
import equistim.internal.limits.Budget;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which goals {@link Design#close} works on, and what earlier runs have met. */
public final class Goals {
  private final List<String> kinds = new ArrayList<>();
  private final List<String> instances = new ArrayList<>();
  private final List<Path> exclusions = new ArrayList<>();
  private final List<Path> seen = new ArrayList<>();
  private @Nullable String scope;
  private int each = 3;
  private long seed = 1;
  private long nanos = Budget.UNLIMITED;

  private int shard;
  private int shards = 1;

  private Goals() {}

  /** Every goal and assertion of the design and the scenario, with none seen. */
  public static Goals all() {
    return new Goals();
  }

  /**
   * Keeps only some of {@code cover}, {@code state}, {@code arc}, {@code arm} and {@code assert}.
   */
  public Goals kinds(String... chosen) {
    kinds.addAll(List.of(chosen));
    return this;
  }

  /** Keeps only the goals in or below these instances; {@code *} is a wildcard. */
  public Goals in(String... paths) {
    instances.addAll(List.of(paths));
    return this;
  }

  /** Leaves out the goals that a file lists. */
  public Goals exclude(Path file) {
    exclusions.add(file);
    return this;
  }

  /** Takes as seen what a dump, a coverage file of Verilator, or the output of a close has met. */
  public Goals seen(Path file) {
    seen.add(file);
    return this;
  }

  /** Names the design's scope in the dumps; by default it is found. */
  public Goals seenScope(String path) {
    scope = path;
    return this;
  }

  /** Sets how many different traces a hole should get; the default is 3. */
  public Goals tracesPerGoal(int count) {
    each = (int) Checks.atLeast(1, count, "traces per goal");
    return this;
  }

  /** Sets the seed; the default is 1. */
  public Goals seed(long value) {
    seed = value;
    return this;
  }

  /**
   * Searches until nothing is open or this time has passed, which is no failure. By default it does
   * a fixed amount of work, and so gives the same result on every machine.
   */
  public Goals searchFor(Duration time) {
    nanos = Math.max(0, time.toNanos());
    return this;
  }

  /** Keeps one of so many even shares of the goals, counted from 0. */
  public Goals shard(int number, int count) {
    Checks.atLeast(0, number, "the shard");
    shards = (int) Checks.atLeast(number + 1L, count, "the number of shards");
    shard = number;
    return this;
  }

  /** The time of the search, as an option for a shard. */
  Invocation limit() {
    return new Invocation()
        .set(
            "--time-limit",
            nanos == Budget.UNLIMITED
                ? null
                : BigDecimal.valueOf(Math.max(1, nanos), 9).stripTrailingZeros().toPlainString());
  }

  Closer.Request request() {
    return new Closer.Request(
        List.copyOf(kinds),
        List.copyOf(instances),
        List.copyOf(exclusions),
        List.copyOf(seen),
        scope,
        each,
        seed,
        nanos,
        shard,
        shards);
  }

  Invocation invocation() {
    return new Invocation()
        .addAll("--goals", kinds)
        .addAll("--goals-in", instances)
        .addAll("--exclude", exclusions)
        .addAll("--seen", seen)
        .set("--seen-scope", scope)
        .set("--traces-per-goal", each)
        .set("--shard", shards == 1 ? null : shard + "/" + shards);
  }
}
