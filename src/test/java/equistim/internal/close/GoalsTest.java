package equistim.internal.close;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.Closure;
import equistim.DesignFiles;
import equistim.Equistim;
import equistim.Format;
import equistim.Goal;
import equistim.Goals;
import equistim.Output;
import equistim.Scenario;
import equistim.testing.Csv;
import equistim.testing.Tools;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each state of a seeded circuit is a goal, and listing all runs says which can be met. */
class GoalsTest {
  @TempDir Path folder;

  /** A long {@code $past} changes no goal, and makes its cone too wide for the exact engine. */
  @ParameterizedTest
  @ValueSource(strings = {"", " && $past(l0, 40) == $past(l0, 39)"})
  void hitsAndProofsAgreeWithBruteForce(String widening) {
    Map<Goal.Status, Integer> tally = new EnumMap<>(Goal.Status.class);
    int forEver = 0;
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      ToyCircuit circuit = ToyCircuit.random(random);
      int cycles = 1 + random.nextInt(5);
      if (circuit.latches == 0 || met(circuit, cycles).isEmpty()) {
        continue;
      }
      Scenario scenario = Scenario.ofCycles(cycles);
      String all =
          IntStream.range(0, circuit.latches)
              .mapToObj(l -> "l" + (circuit.latches - 1 - l))
              .collect(Collectors.joining(","));
      IntStream.range(0, 1 << circuit.latches)
          .forEach(state -> scenario.cover("{" + all + "} == " + state + widening));
      Path out = folder.resolve("out" + seed);
      try (Equistim equistim = Equistim.builder().build()) {
        Closure closure =
            equistim
                .load(DesignFiles.of(Tools.write(folder.resolve("toy.aag"), circuit.aag())))
                .close(scenario, Goals.all().seed(seed));
        closure.write(Output.to(out).formats(Format.CSV));
        Csv csv = Csv.read(out);
        csv.traces().forEach(trace -> requireLegal(circuit, csv, trace));
        assertEquals(
            csv.traces().size(),
            csv.traces().stream()
                .map(
                    trace ->
                        List.of(
                            csv.packed(trace, "l", circuit.latches),
                            csv.packed(trace, "i", circuit.inputs)))
                .distinct()
                .count());
        assertEquals(1 << circuit.latches, closure.goals().size());
        for (int state = 0; state < 1 << circuit.latches; state++) {
          Goal goal = closure.goals().get(state);
          String where = "seed " + seed + ": " + goal;
          assertEquals(
              met(circuit, cycles).contains(state) ? Goal.Status.HIT : Goal.Status.UNREACHABLE,
              goal.status(),
              where);
          for (int t = 0; t < csv.traces().size(); t++) {
            int first = csv.packed(csv.traces().get(t), "l", circuit.latches).indexOf(state);
            assertEquals(
                first,
                goal.traces().contains(t) ? goal.cycles().get(goal.traces().indexOf(t)) : -1,
                where);
          }
          for (int length = 0; goal.forEver() && length <= 33; length++) {
            assertFalse(met(circuit, length).contains(state), where);
          }
          tally.merge(goal.status(), 1, Integer::sum);
          forEver += goal.forEver() ? 1 : 0;
        }
      }
    }
    assertTrue(
        tally.get(Goal.Status.HIT) > 0
            && forEver > 0
            && forEver < tally.get(Goal.Status.UNREACHABLE),
        tally + ", " + forEver);
  }

  private static void requireLegal(ToyCircuit circuit, Csv csv, List<long[]> trace) {
    List<Integer> states = csv.packed(trace, "l", circuit.latches);
    List<Integer> inputs = csv.packed(trace, "i", circuit.inputs);
    assertTrue(circuit.initialStates().contains(states.get(0)));
    for (int cycle = 0; cycle < states.size(); cycle++) {
      int next = circuit.step(states.get(cycle), inputs.get(cycle));
      assertTrue(next >= 0 && (cycle + 1 == states.size() || next == states.get(cycle + 1)));
    }
  }

  /** The states on some run that is legal in every cycle up to the last. */
  private static Set<Integer> met(ToyCircuit circuit, int cycles) {
    Set<Integer> met = new HashSet<>();
    survivors(circuit, Set.copyOf(circuit.initialStates()), cycles, met);
    return met;
  }

  private static Set<Integer> survivors(
      ToyCircuit circuit, Set<Integer> states, int left, Set<Integer> met) {
    Set<Integer> next =
        states.stream()
            .flatMap(state -> successors(circuit, state).boxed())
            .collect(Collectors.toSet());
    Set<Integer> good = left == 0 ? next : survivors(circuit, next, left - 1, met);
    Set<Integer> own =
        states.stream()
            .filter(state -> successors(circuit, state).anyMatch(good::contains))
            .collect(Collectors.toSet());
    met.addAll(own);
    return own;
  }

  private static IntStream successors(ToyCircuit circuit, int state) {
    return IntStream.range(0, 1 << circuit.inputs)
        .map(vector -> circuit.step(state, vector))
        .filter(next -> next >= 0);
  }
}
