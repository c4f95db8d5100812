package equistim;

import equistim.internal.bus.Transfers;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Recorder;
import equistim.internal.emit.Publisher;
import equistim.internal.emit.Run;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Facts;
import equistim.internal.flow.Invocation;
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

/** Hands out the traces of a compiled task, as objects or as files. */
final class Outlet {
  private final Design design;
  private final Equistim equistim;
  private final Task task;
  private final Compiled compiled;
  private final Invocation request;

  Outlet(Design design, Task task, Compiled compiled, Invocation options) {
    this.design = design;
    this.task = task;
    this.compiled = compiled;
    equistim = design.equistim;
    request = design.loaded.invocation().plus(options).set("--cache", equistim.cache.folder());
  }

  Stream<Trace> stream(Draws draws) {
    Layout layout = task.layout();
    Map<String, Layout.Column> columns =
        layout.recorded().stream()
            .collect(
                Collectors.toMap(
                    column -> column.word().name().toString(), column -> column, (a, b) -> a));
    Transfers transfers = new Transfers(task.circuit(), task.opening().history()::waveforms);
    int[] row = layout.recordedLiterals();
    Stimuli stimuli =
        new Stimuli(
            compiled,
            draws,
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

  Summary publish(Draws draws, Output output, BiFunction<Publisher, List<String>, Facts> action) {
    Run run = new Run(task, compiled, draws, request, output.uvmOptions());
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
}
