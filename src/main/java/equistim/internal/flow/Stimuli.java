package equistim.internal.flow;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Stimulus;
import equistim.internal.circuit.Waveform;
import equistim.internal.engine.RunSampler;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.Recovery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * The stimuli of a run, in order. Threads draw and recover a few batches ahead of the reader and no
 * further, so memory does not grow with their number. One thread reads it.
 */
public final class Stimuli implements Iterator<Stimulus>, AutoCloseable {
  private static final long BATCH_BYTES = 32 << 20;

  /** A cycle costs about the same for one lane as for many, so long traces get more memory. */
  private static final int FEW_LANES = 16;

  private static final long ALL_BATCHES_BYTES = 512 << 20;

  private final Compiled compiled;
  private final Draws draws;
  private final Budget budget;
  private final int batchSize;
  private final ExecutorService pool;
  private final ThreadLocal<BatchMaker> workers;
  private final Deque<Future<List<Stimulus>>> ahead = new ArrayDeque<>();
  private Iterator<Stimulus> batch = Collections.emptyIterator();
  private long submitted;
  private long delivered;

  @SuppressWarnings("ThreadLocalUsage") // The threads are this object's own, and end with it.
  public Stimuli(Compiled compiled, Draws draws, Recorder.Probes probes, Budget budget) {
    this.compiled = compiled;
    this.draws = draws;
    this.budget = budget;
    RunSampler runs = compiled.plan().runs();
    int[] drawn =
        compiled.plan().parts().stream()
            .flatMapToInt(part -> Arrays.stream(part.registers()))
            .toArray();
    long rowWords =
        compiled.plan().parts().size()
            + (drawn.length + (runs == null ? 0 : compiled.problem().inputs().length)) / 64
            + 4L * BitRows.wordsFor(probes.literals().length);
    long traceBytes = Long.BYTES * (rowWords + 1) * (compiled.problem().cycles() + 1L);
    long share = (draws.count() - 1) / draws.threads() + 1;
    boolean large =
        compiled.plan().parts().stream().anyMatch(part -> part.sampler().prefersLargeBatches());
    long room =
        Math.min(ALL_BATCHES_BYTES, Math.min(budget.bytes(), Runtime.getRuntime().maxMemory()) / 2)
            / traceBytes;
    long few =
        Math.min(FEW_LANES, draws.count() <= room ? share : room / (2L * draws.threads() + 1));
    batchSize =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(large ? Long.MAX_VALUE : Lanes.COUNT, share),
                    Math.max(few, BATCH_BYTES / traceBytes)));
    if (runs == null) {
      Recovery recovery = new Recovery(compiled.problem(), drawn, draws.recovery(), probes);
      workers = ThreadLocal.withInitial(() -> new FromStates(recovery));
    } else {
      workers = ThreadLocal.withInitial(() -> fromRuns(runs, probes));
    }
    pool = Executors.newFixedThreadPool(draws.threads(), Threads::deep);
    budget.progress().enter("sample");
  }

  @Override
  public boolean hasNext() {
    return delivered < draws.count();
  }

  @Override
  public Stimulus next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    budget.check();
    if (!batch.hasNext()) {
      while (submitted < draws.count() && ahead.size() < 2L * draws.threads()) {
        long first = draws.first() + submitted;
        int size = (int) Math.min(batchSize, draws.count() - submitted);
        ahead.add(pool.submit(() -> workers.get().make(first, size)));
        submitted += size;
      }
      batch = Threads.await(budget, ahead.remove()).iterator();
    }
    budget.progress().step(delivered++, draws.count());
    return batch.next();
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  /** The scratch space with which one thread makes stimuli. */
  private interface BatchMaker {
    List<Stimulus> make(long first, int size);
  }

  private BatchMaker fromRuns(RunSampler runs, Recorder.Probes probes) {
    RunSampler.Drawer drawer = runs.newDrawer(compiled.problem(), draws.recovery(), budget);
    Playback playback = new Playback(compiled.problem(), probes, budget);
    return (first, size) -> {
      List<Waveform> played = playback.play(drawer.draw(draws.seed(), first, size));
      return IntStream.range(0, size)
          .mapToObj(t -> new Stimulus(first + t, played.get(t)))
          .toList();
    };
  }

  private final class FromStates implements BatchMaker {
    private final List<Sampler.Drawer> drawers;
    private final Recovery.Worker recovery;

    FromStates(Recovery shared) {
      drawers =
          compiled.plan().parts().stream().map(part -> part.sampler().newDrawer(budget)).toList();
      recovery = shared.new Worker(budget);
    }

    @Override
    public List<Stimulus> make(long first, int size) {
      List<BitRows[]> states = new ArrayList<>();
      for (int p = 0; p < drawers.size(); p++) {
        BitRows[] traces =
            BitRows.tables(
                size,
                compiled.problem().cycles() + 1,
                compiled.plan().parts().get(p).registers().length);
        drawers.get(p).draw(streams(first, size, p + 1), traces);
        states.add(traces);
      }
      List<Stimulus> stimuli = new ArrayList<>();
      for (int from = 0; from < size; from += Lanes.COUNT) {
        int start = from;
        int end = Math.min(size, from + Lanes.COUNT);
        List<BitRows[]> lanes =
            states.stream().map(traces -> Arrays.copyOfRange(traces, start, end)).toList();
        recovery
            .recover(lanes, streams(first + start, end - start, 0))
            .forEach(waveform -> stimuli.add(new Stimulus(first + stimuli.size(), waveform)));
      }
      return stimuli;
    }

    private Rng[] streams(long first, int size, int purpose) {
      return Rng.streams(draws.seed(), first, size, purpose);
    }
  }
}
