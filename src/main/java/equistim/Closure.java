package equistim;

import equistim.internal.close.Closed;
import equistim.internal.close.Closer;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Invocation;
import equistim.internal.recover.Recovery;
import java.util.List;
import java.util.stream.Stream;

/** What became of each goal, and a few traces that meet those that were hit. Immutable. */
public final class Closure {
  private final Closed closed;
  private final Outlet outlet;
  private final Draws draws;

  Closure(Design design, Scenario scenario, Goals goals, Closer.Request request) {
    Equistim equistim = design.equistim;
    closed =
        Closer.close(
            design.loaded.circuit(),
            scenario.question(design.loaded.options().clock(), true),
            request,
            design.loaded.hash(),
            equistim.cache,
            equistim.budget,
            equistim.warnings);
    outlet =
        new Outlet(
            design,
            closed.task(),
            Closed.playing(closed.problem(), closed.runs()),
            scenario.invocation().plus(goals.invocation()));
    draws =
        new Draws(request.seed(), 0, closed.runs().size(), equistim.threads, Recovery.Method.AUTO);
  }

  /** The goals of coverage. */
  public List<Goal> goals() {
    return closed.goals().stream().map(Closure::goal).toList();
  }

  /** The assertions. */
  public List<Goal> assertions() {
    return closed.outcomes().stream()
        .filter(outcome -> outcome.aim().isAssertion())
        .map(Closure::goal)
        .toList();
  }

  /** Whether the time of {@link Goals#searchFor} ran out. */
  public boolean isCutShort() {
    return closed.cutShort();
  }

  /** The number of traces. */
  public int size() {
    return closed.runs().size();
  }

  /** The traces, the most useful first. Close the stream to end its threads. */
  public Stream<Trace> stream() {
    return outlet.stream(draws);
  }

  /** Writes the traces' files; with no trace, only the manifest and any report. */
  public Summary write(Output output) {
    return outlet.publish(
        draws, output, (publisher, formats) -> publisher.closure(closed, formats));
  }

  Summary writeSlurmArray(Output output, int shards, Invocation limit) {
    return outlet.publish(
        draws, output, (publisher, formats) -> publisher.slurmArray(closed, shards, limit));
  }

  private static Goal goal(Closed.Outcome outcome) {
    return new Goal(
        outcome.aim().name(),
        outcome.aim().kind(),
        outcome.aim().source(),
        Goal.Status.valueOf(outcome.status().name()),
        outcome.forEver(),
        outcome.meetings().stream().map(Closed.Meeting::trace).toList(),
        outcome.meetings().stream().map(Closed.Meeting::cycle).toList());
  }
}
