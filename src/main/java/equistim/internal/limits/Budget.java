package equistim.internal.limits;

import static java.util.Objects.requireNonNull;

import equistim.error.CancelledException;
import equistim.error.EquistimException;
import equistim.error.LimitException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The time and memory that a run may use. A watchdog thread notices when either is spent; working
 * code calls {@link #check} in its loops, and code that cannot (a native call, a child process)
 * registers a way to be stopped. Thread-safe.
 */
public final class Budget implements AutoCloseable {
  public static final long UNLIMITED = Long.MAX_VALUE;
  private static final long WATCH_MILLIS = 40;

  /** Undoes a call of {@link #onStop}. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  private final Progress progress = new Progress();
  private final List<Runnable> stoppers = new ArrayList<>();
  private final long start = System.nanoTime();
  private final long nanos;
  private final long bytes;
  private final Thread watchdog = new Thread(this::watch, "equistim-watchdog");
  private volatile @Nullable Supplier<EquistimException> failure;
  private volatile Supplier<String> advice = () -> "";
  private volatile @Nullable ProcessHandle child;
  private Registration link = () -> {};

  public Budget(long nanos, long bytes) {
    this.nanos = nanos;
    this.bytes = bytes;
    if (nanos != UNLIMITED || bytes != UNLIMITED) {
      watchdog.setDaemon(true);
      watchdog.start();
    }
  }

  public static Budget unlimited() {
    return new Budget(UNLIMITED, UNLIMITED);
  }

  /** A budget of its own for optional work, which also ends when this one does. */
  public Budget part(long partNanos) {
    Budget part = new Budget(partNanos, bytes);
    part.link = onStop(() -> part.stop(requireNonNull(failure)));
    return part;
  }

  public Progress progress() {
    return progress;
  }

  public long bytes() {
    return bytes;
  }

  /** Sets what the message of a limit suggests, besides raising the limit. */
  public void advise(Supplier<String> advice) {
    this.advice = advice;
  }

  /** Counts the memory of a child process too, until called with null. */
  public void include(@Nullable ProcessHandle process) {
    child = process;
  }

  /** Throws if a limit has been passed or the run cancelled. Costs one volatile read. */
  public void check() {
    Supplier<EquistimException> cause = failure;
    if (cause != null) {
      throw cause.get();
    }
  }

  public boolean stopped() {
    return failure != null;
  }

  public void cancel() {
    stop(CancelledException::new);
  }

  /** Has {@code stopper} run, on any thread, when the run must stop; never after the close. */
  public synchronized Registration onStop(Runnable stopper) {
    stoppers.add(stopper);
    if (stopped()) {
      stopper.run();
    }
    return () -> forget(stopper);
  }

  /** The failure for an allocation that was refused, by Java or by CUDD. */
  public LimitException outOfMemory() {
    return bytes == UNLIMITED
        ? limit("memory ran out", progress.describe(), "give a larger --memory-limit")
        : memoryLimit(progress.describe());
  }

  @Override
  public void close() {
    watchdog.interrupt();
    link.close();
  }

  private synchronized void forget(Runnable stopper) {
    stoppers.remove(stopper);
  }

  private synchronized void stop(Supplier<EquistimException> cause) {
    if (failure == null) {
      failure = cause;
      stoppers.forEach(Runnable::run);
    }
  }

  private void watch() {
    try {
      while (!stopped()) {
        Thread.sleep(WATCH_MILLIS);
        if (System.nanoTime() - start > nanos) {
          String phase = progress.describe();
          String seconds = BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
          stop(
              () ->
                  limit(
                      "the time limit of " + seconds + " s was reached",
                      phase,
                      "raise --time-limit"));
        } else if (bytes != UNLIMITED && overMemory()) {
          String phase = progress.describe();
          stop(() -> memoryLimit(phase));
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } catch (OutOfMemoryError heapFull) {
      stop(this::outOfMemory);
    }
  }

  private boolean overMemory() {
    if (used() <= bytes) {
      return false;
    }
    System.gc(); // Garbage is not the run's fault.
    return used() > bytes;
  }

  private long used() {
    ProcessHandle process = child;
    return Memory.resident() + (process == null ? 0 : Memory.resident(process));
  }

  private LimitException memoryLimit(String phase) {
    return limit(
        "the memory limit of " + Memory.describe(bytes) + " was reached",
        phase,
        "raise --memory-limit");
  }

  private LimitException limit(String what, String phase, String remedy) {
    String more = advice.get();
    return new LimitException(
        what
            + " in phase "
            + phase
            + "\n  try: "
            + remedy
            + (more.isEmpty() ? "" : "\n  or:  " + more));
  }
}
