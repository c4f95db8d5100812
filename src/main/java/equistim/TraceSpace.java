package equistim;

import equistim.error.NoTraceException;
import equistim.internal.bus.Transfers;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Recorder;
import equistim.internal.emit.Publisher;
import equistim.internal.emit.Run;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Facts;
import equistim.internal.flow.Invocation;
import equistim.internal.flow.Pipeline;
import equistim.internal.flow.Stimuli;
import equistim.internal.flow.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The legal traces of a scenario, compiled once. It holds no native memory. Immutable. */
public final class TraceSpace {
  private final Design design;
  private final Equistim equistim;
  private final Invocation request;
  private final Task task;
  private final Compiled compiled;
  private final Count count;

  TraceSpace(Design design, Scenario scenario, boolean sampling) {
    this.design = design;
    equistim = design.equistim;
    request =
        design
            .loaded
            .invocation()
            .plus(scenario.invocation())
            .set("--cache", equistim.cache.folder());
    Pipeline.Outcome outcome =
        Pipeline.run(
            design.loaded.circuit(),
            scenario.question(design.loaded.options().clock(), sampling),
            equistim.cache,
            equistim.budget,
            equistim.warnings);
    task = outcome.task();
    compiled = outcome.compiled();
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
    Layout layout = task.layout();
    Map<String, Layout.Column> columns =
        layout.recorded().stream()
            .collect(
                Collectors.toMap(
                    column -> column.word().name().toString(), column -> column, (a, b) -> a));
    Transfers transfers = new Transfers(task.circuit(), task.opening().prefix()::waveforms);
    int[] row = layout.recordedLiterals();
    Stimuli stimuli =
        new Stimuli(
            compiled,
            selection.draws(equistim.threads),
            new Recorder.Probes(
                IntStream.concat(Arrays.stream(row), Arrays.stream(transfers.probes())).toArray(),
                false),
            equistim.budget);
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(stimuli, Spliterator.ORDERED), false)
        .map(
            stimulus ->
                new Trace(
                    stimulus,
                    columns,
                    () -> transfers.of(stimulus.waveform().before(), row.length)))
        .onClose(stimuli::close);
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
    Run run =
        new Run(task, compiled, selection.draws(equistim.threads), request, output.uvmOptions());
    List<String> kinds = output.formats.stream().map(Format::label).toList();
    Publisher.Destination destination =
        new Publisher.Destination(
            output.folder, output.templates, output.invocation(), design.loaded.hash());
    return equistim.call(
        () ->
            new Summary(
                action.apply(
                    new Publisher(run, destination, equistim.budget, equistim.warnings), kinds)));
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
