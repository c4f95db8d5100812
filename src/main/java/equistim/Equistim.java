package equistim;

import equistim.error.CancelledException;
import equistim.error.EquistimException;
import equistim.error.LimitException;
import equistim.internal.files.Cache;
import equistim.internal.files.Version;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The entry point. It holds the limits and the listener that all work begun from it shares.
 *
 * <pre>{@code
 * try (Equistim equistim = Equistim.builder().timeLimit(Duration.ofMinutes(1)).build()) {
 *   Design fifo = equistim.load(DesignFiles.of(Path.of("fifo.sv")));
 *   TraceSpace space = fifo.compile(Scenario.ofCycles(64).cover("full"));
 *   space.write(Selection.of(100), Output.to(Path.of("out")));
 * }
 * }</pre>
 *
 * <p>This class, {@link Design}, {@link TraceSpace} and all results are thread-safe. The classes
 * that collect options are not, and are read only during the call that they are passed to. Native
 * memory and child processes are released before each call returns. Nothing here prints or exits: a
 * failure is an {@link EquistimException}, and any other exception but one for a wrong argument is
 * a bug.
 */
public final class Equistim implements AutoCloseable {
  final Budget budget;
  final Consumer<String> warnings;
  final int threads;
  final Cache cache;

  private Equistim(Builder builder) {
    budget = new Budget(builder.nanos, builder.bytes);
    warnings = builder.warnings;
    threads = builder.threads;
    cache = new Cache(builder.cache, warnings);
  }

  /** Collects the settings. */
  public static final class Builder {
    private long nanos = Budget.UNLIMITED;
    private long bytes = Budget.UNLIMITED;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<String> warnings = warning -> {};
    private @Nullable Path cache;

    private Builder() {}

    /** Ends all work with a {@link LimitException} this long after {@link #build}. */
    public Builder timeLimit(Duration limit) {
      nanos = limit.toNanos();
      return this;
    }

    /**
     * Ends all work with a {@link LimitException} once the whole process, with Yosys, holds more.
     */
    public Builder memoryLimit(long limitInBytes) {
      bytes = limitInBytes;
      return this;
    }

    /** Sets how many threads draw; the default is one for each core. It never changes a trace. */
    public Builder threads(int count) {
      threads = (int) Checks.atLeast(1, count, "threads");
      return this;
    }

    /** Receives each warning, on any thread. By default they are dropped. */
    public Builder warnings(Consumer<String> listener) {
      warnings = listener;
      return this;
    }

    /** Keeps elaborated designs and compiled problems in a folder, which processes may share. */
    public Builder cache(Path folder) {
      cache = folder;
      return this;
    }

    /** Starts the clock of the time limit. */
    public Equistim build() {
      return new Equistim(this);
    }
  }

  /** Starts from no limits, no cache, and no listener. */
  public static Builder builder() {
    return new Builder();
  }

  /** The version of this library. */
  public static String version() {
    return Version.NUMBER;
  }

  /** Reads a netlist, or has Yosys elaborate RTL. */
  public Design load(DesignFiles files) {
    return call(() -> new Design(this, files));
  }

  /** What is being worked on, such as {@code count (17 of 256)}. */
  public String phase() {
    return budget.progress().describe();
  }

  /** The wall time that each phase has taken so far. */
  public Map<String, Double> secondsByPhase() {
    return budget.progress().secondsByPhase();
  }

  /**
   * Makes all present and later work end soon with a {@link CancelledException}. Interrupting a
   * thread that is in a call does the same.
   */
  public void cancel() {
    budget.cancel();
  }

  /** Cancels whatever is still running, and ends the threads that this object started. */
  @Override
  public void close() {
    budget.cancel();
    budget.close();
  }

  <T> T call(Supplier<T> work) {
    budget.check();
    return Threads.call(budget, work);
  }
}
