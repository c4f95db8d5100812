package equistim;

import equistim.internal.circuit.Circuit;
import equistim.internal.close.Closed;
import equistim.internal.close.Closer;
import equistim.internal.engine.RunSampler;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Invocation;
import equistim.internal.flow.Pipeline;
import equistim.internal.flow.Task;
import equistim.internal.recover.Recovery;
import equistim.internal.rtl.sources.RtlOptions;
import java.util.List;

/** Lets the benchmark put the API's objects to the pipeline itself. */
public final class Insides {
  private Insides() {}

  public static Circuit circuit(Design design) {
    return design.loaded.circuit();
  }

  public static RtlOptions options(Design design) {
    return design.loaded.options();
  }

  public static Pipeline.Question question(Scenario scenario) {
    return scenario.question(null, true);
  }

  public static Closer.Request request(Goals goals) {
    return goals.request();
  }

  /** Writes runs as if they had been drawn. */
  public static void write(Design design, Task task, List<RunSampler.Run> runs, Output output) {
    new Outlet(design, task, Closed.playing(task.problem(), runs), new Invocation())
        .publish(
            new Draws(1, 0, runs.size(), 1, Recovery.Method.AUTO),
            output,
            (publisher, formats) -> publisher.traces(formats));
  }
}
