package example;

import equistim.Design;
import equistim.DesignFiles;
import equistim.Equistim;
import equistim.Format;
import equistim.Output;
import equistim.Scenario;
import equistim.Selection;
import equistim.Trace;
import equistim.TraceSpace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints how full a FIFO is along a few traces, and writes a testbench for them. */
public final class FifoLevels {
  private FifoLevels() {}

  /** Takes the FIFO's source and an output folder. */
  public static void main(String[] arguments) {
    try (Equistim equistim =
        Equistim.builder().timeLimit(Duration.ofMinutes(5)).warnings(System.err::println).build()) {
      Design fifo = equistim.load(DesignFiles.of(Path.of(arguments[0])).parameter("DEPTH=4"));
      TraceSpace space =
          fifo.compile(Scenario.ofCycles(12).cover("full").target("empty").observe("count"));
      System.out.println(space.count().exact().orElseThrow() + " traces");

      Selection three = Selection.of(3).seed(7);
      try (Stream<Trace> traces = space.stream(three)) {
        traces.forEach(
            trace ->
                System.out.println(
                    IntStream.rangeClosed(0, trace.cycles())
                        .mapToObj(cycle -> trace.value("count", cycle))
                        .toList()));
      }
      space.write(three, Output.to(Path.of(arguments[1])).formats(Format.SV));
    }
  }
}
