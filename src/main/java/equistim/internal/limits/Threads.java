package equistim.internal.limits;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Threads with stacks deep enough for recursion over a decision diagram, in Java or in CUDD. */
public final class Threads {
  private static final long STACK_BYTES = 512L << 20;

  private static final long POLL_MILLIS = 100;
  private static final int GRACE_POLLS = 7;

  private Threads() {}

  public static Thread deep(Runnable work) {
    Thread thread = new Thread(null, work, "equistim-worker", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Runs {@code work} on such a thread and waits for it. */
  public static <T> T call(Budget budget, Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    deep(task).start();
    return await(budget, task);
  }

  /**
   * Waits for a task and passes on its failure. An interrupt cancels the run. Work that does not
   * heed a stop, such as a template's endless loop, is left behind after a moment.
   */
  public static <T> T await(Budget budget, Future<T> task) {
    boolean interrupted = false;
    try {
      for (int overdue = 0; ; ) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
          budget.cancel();
        } catch (TimeoutException e) {
          if (budget.stopped() && ++overdue > GRACE_POLLS) {
            task.cancel(true);
            budget.check();
          }
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        throw budget.outOfMemory();
      }
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      throw new IllegalStateException(e.getCause());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
