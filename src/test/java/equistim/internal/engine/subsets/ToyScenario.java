package equistim.internal.engine.subsets;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.constrain.Constraint;
import equistim.internal.numbers.Rng;
import equistim.testing.ToyCircuit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A random circuit with random observed signals and constraints, and its traces straight from the
 * definition.
 */
final class ToyScenario {
  /** A first state, and each cycle's inputs. */
  record Run(int start, List<Integer> inputs) {}

  final ToyCircuit circuit;
  final int cycles;
  final Map<String, Integer> observed = new LinkedHashMap<>();
  final List<Map.Entry<Constraint.Kind, String>> constraints = new ArrayList<>();

  /** What a trace holds: the observed signals, and what a weight reads. */
  private final List<Integer> shown = new ArrayList<>();

  /** Each judges the values of a run's literals, cycle by cycle. */
  private final List<Predicate<List<boolean[]>>> rules = new ArrayList<>();

  private ToDoubleFunction<List<boolean[]>> weight = rows -> 1;

  ToyScenario(int seed) {
    Random random = new Random(Rng.mix(seed));
    circuit = new ToyCircuit(1 + random.nextInt(3), 2 + random.nextInt(4));
    cycles = random.nextInt(circuit.inputs == 3 ? 4 : 6);
    circuit.addRandomGates(random, 2 + random.nextInt(12));
    for (int l = 0; l < circuit.latches; l++) {
      circuit.next[l] = circuit.anyLiteral(random);
      circuit.start[l] = random.nextInt(6) == 0 ? ToyCircuit.FREE : random.nextInt(2);
    }
    while (random.nextInt(3) == 0) {
      circuit.constraints.add(circuit.or(circuit.anyLiteral(random), circuit.anyLiteral(random)));
    }
    circuit.outputs.addAll(List.of(circuit.anyLiteral(random), circuit.anyLiteral(random)));
    do {
      int l = random.nextInt(circuit.latches);
      int i = random.nextInt(circuit.inputs);
      switch (random.nextInt(5)) {
        case 0 -> observed.put("i" + i, circuit.input(i));
        case 1 -> observed.put("o" + l % 2, circuit.outputs.get(l % 2));
        default -> observed.put("l" + l, circuit.latch(l));
      }
    } while (random.nextInt(3) > 0);
    shown.addAll(observed.values());
    while (random.nextInt(5) > 1) {
      constrain(random);
    }
    if (random.nextInt(4) == 0) {
      weigh(random.nextInt(circuit.latches), random.nextBoolean());
    }
  }

  List<String> options() {
    List<String> options =
        new ArrayList<>(
            List.of("--cycles", "" + cycles, "--observe", String.join(",", observed.keySet())));
    constraints.forEach(
        constraint ->
            options.addAll(List.of("--" + constraint.getKey().label(), constraint.getValue())));
    return options;
  }

  /** Every legal trace, with its weight. */
  Map<List<Integer>, Double> traces() {
    Map<List<Integer>, Double> traces = new LinkedHashMap<>();
    legalRuns(rows -> traces.put(project(rows), weight.applyAsDouble(rows)));
    return traces;
  }

  /** What is observed of each legal history of all registers together with the observed signals. */
  List<List<Integer>> projections() {
    Map<List<Object>, List<Integer>> histories = new LinkedHashMap<>();
    legalRuns(
        rows ->
            histories.put(
                List.of(
                    project(rows),
                    rows.stream()
                        .map(
                            row ->
                                pack(row, IntStream.range(0, circuit.latches).map(circuit::latch)))
                        .toList()),
                project(rows)));
    return List.copyOf(histories.values());
  }

  /** The trace that a run shows, after checking that the run is legal. */
  List<Integer> shownBy(Run run) {
    assertTrue(circuit.initialStates().contains(run.start));
    assertEquals(cycles + 1, run.inputs.size());
    List<boolean[]> rows = new ArrayList<>();
    int state = run.start;
    for (int vector : run.inputs) {
      rows.add(circuit.values(state, vector));
      state = circuit.step(state, vector);
      assertTrue(state >= 0, "an assumption of the circuit is broken");
    }
    assertTrue(rules.stream().allMatch(rule -> rule.test(rows)), "a constraint is broken");
    return project(rows);
  }

  private void constrain(Random random) {
    int l = random.nextInt(circuit.latches);
    int m = random.nextInt(circuit.latches);
    int i = random.nextInt(circuit.inputs);
    int first = circuit.latch(l);
    int second = circuit.latch(m);
    int input = circuit.input(i);
    switch (random.nextInt(6)) {
      case 0 ->
          add(Constraint.Kind.COVER, "l" + l, rows -> rows.stream().anyMatch(row -> row[first]));
      case 1 ->
          add(
              Constraint.Kind.COVER,
              "l" + l + " ##1 !l" + m,
              rows ->
                  IntStream.range(0, cycles)
                      .anyMatch(k -> rows.get(k)[first] && !rows.get(k + 1)[second]));
      case 2 ->
          add(
              Constraint.Kind.TARGET,
              "l" + l + " ^ i" + i,
              rows -> rows.get(cycles)[first] ^ rows.get(cycles)[input]);
      case 3 ->
          add(
              Constraint.Kind.ASSUME,
              "l" + l + " |=> $stable(i" + i + ")",
              rows ->
                  always(k -> !rows.get(k)[first] || rows.get(k)[input] == rows.get(k + 1)[input]));
      case 4 ->
          add(
              Constraint.Kind.ASSUME,
              "l" + l + " |=> $changed(i" + i + ")",
              rows ->
                  always(k -> !rows.get(k)[first] || rows.get(k)[input] != rows.get(k + 1)[input]));
      default ->
          add(
              Constraint.Kind.ASSUME,
              "i" + i + " |=> l" + l + " || l" + m,
              rows ->
                  always(
                      k ->
                          !rows.get(k)[input]
                              || rows.get(k + 1)[first]
                              || rows.get(k + 1)[second]));
    }
  }

  private void weigh(int l, boolean onChange) {
    int latch = circuit.latch(l);
    shown.add(latch);
    constraints.add(
        Map.entry(
            Constraint.Kind.WEIGHT, (onChange ? "$changed(l" + l + ")" : "l" + l) + " := 2.5"));
    weight =
        rows ->
            Math.pow(
                2.5,
                (double)
                    IntStream.rangeClosed(1, cycles)
                        .filter(k -> rows.get(k)[latch] != (onChange && rows.get(k - 1)[latch]))
                        .count());
  }

  private boolean always(IntPredicate edge) {
    return IntStream.range(0, cycles).allMatch(edge);
  }

  private void add(Constraint.Kind kind, String text, Predicate<List<boolean[]>> rule) {
    constraints.add(Map.entry(kind, text));
    rules.add(rule);
  }

  private void legalRuns(Consumer<List<boolean[]>> sink) {
    circuit.initialStates().forEach(state -> extend(state, new ArrayList<>(), sink));
  }

  private void extend(int state, List<boolean[]> rows, Consumer<List<boolean[]>> sink) {
    if (rows.size() > cycles) {
      if (rules.stream().allMatch(rule -> rule.test(rows))) {
        sink.accept(rows);
      }
      return;
    }
    for (int vector = 0; vector < 1 << circuit.inputs; vector++) {
      int next = circuit.step(state, vector);
      if (next >= 0) {
        rows.add(circuit.values(state, vector));
        extend(next, rows, sink);
        rows.remove(rows.size() - 1);
      }
    }
  }

  private List<Integer> project(List<boolean[]> rows) {
    return rows.stream()
        .map(row -> pack(row, shown.stream().mapToInt(literal -> literal)))
        .toList();
  }

  private static int pack(boolean[] row, IntStream literals) {
    return literals.reduce(0, (bits, literal) -> 2 * bits + (row[literal] ? 1 : 0));
  }
}
