package equistim.internal.support;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Threads with stacks deep enough for recursion over a decision diagram, in Java or in CUDD. */
public final class Threads {
  private static final long STACK_BYTES = 512L << 20;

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

  /** Waits for a task and passes on its failure. An interrupt cancels the run. */
  public static <T> T await(Budget budget, Future<T> task) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted = true;
          budget.cancel();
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
