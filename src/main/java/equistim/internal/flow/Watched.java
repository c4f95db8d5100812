package equistim.internal.flow;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Waveform;
import equistim.internal.constrain.Constraint;
import equistim.internal.constrain.Watch;
import equistim.internal.warmup.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A task's problem with the assertions and covers beside it. It has the same legal runs, and its
 * first registers are the task's.
 */
public record Watched(Problem problem, List<Watch.Event> events) {
  public static Watched of(Task task, List<Constraint> constraints, boolean covers) {
    Watch watch = Watch.of(task.circuit(), task.problem().aig(), constraints, covers);
    List<Register> registers =
        Stream.of(task.problem().registers(), checkRegisters(task), watch.monitors())
            .flatMap(List::stream)
            .toList();
    return new Watched(
        extended(task.problem(), watch.aig(), registers, task.problem().target()), watch.events());
  }

  /**
   * The same inputs and assumptions over more gates and registers, with nothing observed or
   * weighted.
   */
  public static Problem extended(Problem problem, Aig aig, List<Register> registers, int target) {
    return new Problem(
        aig,
        problem.inputs(),
        registers,
        problem.initial(),
        problem.assumption(),
        target,
        List.of(),
        problem.cycles(),
        null,
        problem.biases());
  }

  /** The cycles before cycle 0, in which the state that only checks read is simulated too. */
  public static Stream<Waveform> prefix(Task task, int[] literals) {
    Prefix prefix = task.opening().prefix();
    Circuit circuit = task.circuit();
    List<Register> all =
        Stream.concat(prefix.powerUp().stream(), circuit.checkRegisters().stream()).toList();
    return new Prefix(circuit, all, prefix.blocks(), false)
        .waveforms(new Recorder.Probes(literals, false));
  }

  private static List<Register> checkRegisters(Task task) {
    List<Register> started = new ArrayList<>(task.circuit().checkRegisters());
    // Those that a constraint reads are among the task's.
    Set<Integer> own =
        Arrays.stream(task.problem().registerLiterals()).boxed().collect(Collectors.toSet());
    started.removeIf(register -> own.contains(register.literal()));
    if (!started.isEmpty()) {
      prefix(task, started.stream().mapToInt(Register::next).toArray())
          .reduce((earlier, later) -> later)
          .ifPresent(
              block -> {
                Samples last = block.before();
                int row = block.cycles() - 1;
                IntStream.range(0, started.size())
                    .forEach(
                        r ->
                            started.set(
                                r,
                                started
                                    .get(r)
                                    .startingAt(
                                        last.isKnown(row, r)
                                            ? Start.of(last.values().get(row, r))
                                            : Start.UNKNOWN)));
              });
    }
    return started;
  }
}
