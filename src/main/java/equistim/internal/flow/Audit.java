package equistim.internal.flow;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Stimulus;
import equistim.internal.constrain.Watch;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks stimuli against the assertions, 64 at a time. A failure that rests on an x is none. */
public final class Audit {
  /** The first cycle in which a trace breaks an assertion. */
  public record Failure(String name, String source, long trace, int cycle) {}

  /** Of one assertion, no more failures are listed. */
  private static final int MOST_EACH = 100;

  private static final int MOST_LINES = 10;
  private static final long BATCH_BYTES = 32 << 20;

  private final Budget budget;
  private final List<Watch.Event> assertions;
  private final List<Register> registers;
  private final int[] inputs;
  private final int[] free;
  private final Simulator simulator;
  private final int[] counts;
  private final List<Failure> failures = new ArrayList<>();
  private final List<Stimulus> batch = new ArrayList<>();
  private int column;

  private Audit(Watched watched, Budget budget) {
    this.budget = budget;
    Problem problem = watched.problem();
    assertions =
        watched.events().stream().filter(event -> event.kind() == Check.Kind.ASSERT).toList();
    int[] literals = assertions.stream().mapToInt(Watch.Event::literal).toArray();
    registers =
        new Cones(problem.aig(), problem.registers())
            .registers(literals).stream().mapToObj(problem.registers()::get).toList();
    inputs = problem.inputs();
    free =
        registers.stream()
            .filter(r -> r.start() == Start.FREE)
            .mapToInt(Register::literal)
            .toArray();
    simulator = Simulator.ofResults(problem.aig(), registers, literals);
    counts = new int[literals.length];
  }

  /** Null if there is no assertion. */
  public static @Nullable Audit of(Task task, Budget budget) {
    boolean any =
        !task.constrained().assertions().isEmpty()
            || task.circuit().checks().stream()
                .anyMatch(check -> check.kind() == Check.Kind.ASSERT);
    return any ? new Audit(Watched.of(task, task.constrained().assertions(), false), budget) : null;
  }

  /** What each stimulus must record. */
  public int[] probes() {
    return IntStream.concat(Arrays.stream(inputs), Arrays.stream(free)).toArray();
  }

  /** {@code firstColumn} is where the probes begin in a row. */
  public void add(Stimulus stimulus, int firstColumn) {
    column = firstColumn;
    batch.add(stimulus);
    if (batch.size() == Lanes.COUNT
        || batch.size() * 8L * stimulus.waveform().before().values().words().length > BATCH_BYTES) {
      check();
    }
  }

  /** The failures of all the stimuli so far, by trace and cycle. */
  public List<Failure> failures() {
    check();
    return failures.stream()
        .sorted(Comparator.comparingLong(Failure::trace).thenComparingInt(Failure::cycle))
        .toList();
  }

  /** Adds the key {@code failures}, and a line for the first failure of each assertion. */
  public static void describe(List<Failure> failures, Facts facts) {
    JsonArray list = new JsonArray();
    List<String> named = new ArrayList<>();
    for (Failure failure : failures) {
      JsonObject entry = new JsonObject();
      entry.addProperty("name", failure.name);
      entry.addProperty("source", failure.source);
      entry.addProperty("trace", failure.trace);
      entry.addProperty("cycle", failure.cycle);
      list.add(entry);
      if (!named.contains(failure.name) && named.size() < MOST_LINES) {
        facts.line(
            named.isEmpty() ? "FAILURES" : "",
            Text.printable(
                failure.name
                    + (failure.name.endsWith(failure.source) ? "" : " (" + failure.source + ")")
                    + " fails in trace "
                    + failure.trace
                    + ", cycle "
                    + failure.cycle));
        named.add(failure.name);
      }
    }
    facts.json.add("failures", list);
  }

  private void check() {
    if (batch.isEmpty()) {
      return;
    }
    BitRows[] tables =
        batch.stream()
            .map(stimulus -> stimulus.waveform().before().values())
            .toArray(BitRows[]::new);
    long[] row = new long[tables[0].width()];
    long[] failed = new long[counts.length];
    int[] driven = probes();
    Lanes lanes = new Lanes();
    simulator.restart(registers);
    for (int cycle = 0; cycle < tables[0].rows(); cycle++) {
      budget.check();
      lanes.gather(tables, cycle, row, 0);
      for (int i = 0; i < (cycle == 0 ? driven.length : inputs.length); i++) {
        simulator.set(driven[i], row[column + i]);
      }
      simulator.settle();
      for (int a = 0; a < failed.length; a++) {
        Watch.Event assertion = assertions.get(a);
        long fresh =
            simulator.get(assertion.literal())
                & simulator.known(assertion.literal())
                & ~failed[a]
                & Lanes.mask(tables.length);
        for (failed[a] |= fresh;
            fresh != 0 && counts[a] < MOST_EACH;
            fresh &= fresh - 1, counts[a]++) {
          failures.add(
              new Failure(
                  assertion.name(),
                  assertion.source(),
                  batch.get(Long.numberOfTrailingZeros(fresh)).number(),
                  cycle));
        }
      }
      simulator.tick();
    }
    batch.clear();
  }
}
