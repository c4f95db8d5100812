package equistim;

import equistim.error.NoTraceException;
import equistim.internal.emit.Publisher;
import equistim.internal.flow.Facts;
import equistim.internal.flow.Pipeline;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The legal traces of a scenario, compiled once. It holds no native memory. Immutable. */
public final class TraceSpace {

  private final Equistim equistim;
  private final Outlet outlet;
  private final Count count;

  TraceSpace(Design design, Scenario scenario, boolean sampling) {

    equistim = design.equistim;
    Pipeline.Outcome outcome =
        Pipeline.run(
            design.loaded.circuit(),
            scenario.question(design.loaded.options().clock(), sampling),
            equistim.cache,
            equistim.budget,
            equistim.warnings);
    outlet = new Outlet(design, outcome.task(), outcome.compiled(), scenario.invocation());
    count = new Count(outcome);
  }

  /** How many traces there are. */
  public Count count() {
    return count;
  }

  /**
   * Draws traces in order, on several threads and only a little ahead of the reader. Close the
   * stream to end those threads.
   *
   * @throws NoTraceException if there is none to draw
   */
  public Stream<Trace> stream(Selection selection) {
    requireTraces();
    return outlet.stream(selection.draws(equistim.threads));
  }

  /**
   * Draws traces and writes their files. If it fails, the folder is as it was.
   *
   * @throws NoTraceException if there is none to draw
   */
  public Summary write(Selection selection, Output output) {
    return publish(selection, output, (publisher, formats) -> publisher.traces(formats));
  }

  /**
   * Writes {@code array.sbatch}, a Slurm array whose shards together write what {@link #write}
   * would. They skip the compilation if there is a cache.
   */
  public Summary writeSlurmArray(Selection selection, Output output, int shards) {
    Checks.atLeast(1, shards, "shards");
    return publish(selection, output, (publisher, formats) -> publisher.slurmArray(shards));
  }

  private Summary publish(
      Selection selection, Output output, BiFunction<Publisher, List<String>, Facts> action) {
    requireTraces();
    return outlet.publish(selection.draws(equistim.threads), output, action);
  }

  private void requireTraces() {
    count
        .explanation()
        .ifPresent(
            why -> {
              throw new NoTraceException(why);
            });
  }
}
