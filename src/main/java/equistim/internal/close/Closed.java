package equistim.internal.close;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import equistim.internal.circuit.Problem;
import equistim.internal.engine.RunSampler;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Facts;
import equistim.internal.flow.Plan;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What became of each goal, and the runs that meet them, the most useful first.
 *
 * @param problem the one whose literals the goals are
 * @param cutShort whether time ran out
 */
public record Closed(
    Task task,
    Problem problem,
    List<Outcome> outcomes,
    List<RunSampler.Run> runs,
    boolean cutShort) {
  private static final int MOST_NAMES = 6;

  /** How a goal stands. */
  public enum Status {
    SEEN,
    HIT,
    UNREACHABLE,
    OPEN;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A trace, and the first cycle in which it meets a goal; -1 if that is before cycle 0. */
  public record Meeting(int trace, int cycle) {}

  /** {@code forEver} says of an unreachable goal that no longer run meets it either. */
  public record Outcome(Aim aim, Status status, boolean forEver, List<Meeting> meetings) {}

  /** Plays stored runs; the seed has no say in them. */
  private record Stored(List<Run> runs) implements RunSampler {
    @Override
    public Drawer newDrawer(Problem problem, Budget budget) {
      return (seed, first, count) -> runs.subList((int) first, (int) first + count);
    }
  }

  public static Compiled playing(Problem problem, List<RunSampler.Run> runs) {
    return new Compiled(problem, new Plan("close", null, null, List.of(), new Stored(runs)));
  }

  /** The outcomes that are not of assertions. */
  public List<Outcome> goals() {
    return outcomes.stream().filter(outcome -> !outcome.aim.isAssertion()).toList();
  }

  public void describe(Facts facts, String designHash) {
    List<Outcome> assertions =
        outcomes.stream().filter(outcome -> outcome.aim.isAssertion()).toList();
    facts.json.addProperty("design_hash", designHash);
    facts.json.add("goals", json(goals()));
    facts.json.add("assertions", json(assertions));
    facts.json.addProperty("cut_short", cutShort);
    facts.line(
        "goals",
        goals().size()
            + ": "
            + Stream.of(Status.values())
                .map(status -> with(goals(), status).size() + " " + status.label())
                .collect(Collectors.joining(", "))
            + (cutShort ? "; the time limit ended the search" : ""));
    List<Outcome> unreachable = with(goals(), Status.UNREACHABLE);
    if (!unreachable.isEmpty()) {
      long forEver = unreachable.stream().filter(Outcome::forEver).count();
      facts.line(
          "proved",
          forEver
              + " unreachable for ever, and "
              + (unreachable.size() - forEver)
              + " within "
              + Text.count(task.cycles(), "cycle"));
    }
    if (!with(goals(), Status.OPEN).isEmpty()) {
      facts.line(
          "open",
          Text.some(
              with(goals(), Status.OPEN).stream().map(outcome -> outcome.aim.name()).toList(),
              MOST_NAMES));
    }
    if (!assertions.isEmpty()) {
      facts.line(
          "asserts",
          assertions.size()
              + ": "
              + with(assertions, Status.HIT).size()
              + " broken, "
              + with(assertions, Status.UNREACHABLE).size()
              + " proved, "
              + with(assertions, Status.OPEN).size()
              + " open");
    }
  }

  private static List<Outcome> with(List<Outcome> outcomes, Status status) {
    return outcomes.stream().filter(outcome -> outcome.status == status).toList();
  }

  private static JsonArray json(List<Outcome> outcomes) {
    JsonArray list = new JsonArray();
    for (Outcome outcome : outcomes) {
      JsonObject entry = new JsonObject();
      entry.addProperty("name", outcome.aim.name());
      entry.addProperty("kind", outcome.aim.kind());
      entry.addProperty("source", outcome.aim.source());
      entry.addProperty("status", outcome.status.label());
      JsonArray traces = new JsonArray();
      JsonArray cycles = new JsonArray();
      for (Meeting meeting : outcome.meetings) {
        traces.add(meeting.trace);
        cycles.add(meeting.cycle);
      }
      entry.add("traces", traces);
      entry.add("cycles", cycles);
      if (outcome.status == Status.UNREACHABLE) {
        entry.addProperty("for_ever", outcome.forEver);
      }
      list.add(entry);
    }
    return list;
  }
}
