package equistim.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The legal traces of a toy circuit, straight from the definition. */
public final class BruteForce {
  private final ToyCircuit circuit;
  private final int cycles;
  private final Map<Integer, Set<Integer>> successors = new HashMap<>();

  public BruteForce(ToyCircuit circuit, int cycles) {
    this.circuit = circuit;
    this.cycles = cycles;
  }

  public BigInteger count() {
    Map<Integer, BigInteger> ending = new HashMap<>();
    circuit.initialStates().forEach(state -> ending.put(state, BigInteger.ONE));
    for (int cycle = 0; cycle < cycles; cycle++) {
      Map<Integer, BigInteger> before = new HashMap<>(ending);
      ending.clear();
      before.forEach(
          (state, paths) ->
              successors(state).forEach(next -> ending.merge(next, paths, BigInteger::add)));
    }
    return ending.entrySet().stream()
        .filter(end -> !successors(end.getKey()).isEmpty())
        .map(Map.Entry::getValue)
        .reduce(BigInteger.ZERO, BigInteger::add);
  }

  /** Every legal trace, with weight 1. */
  public Map<List<Integer>, Double> traces() {
    Map<List<Integer>, Double> all = new LinkedHashMap<>();
    circuit.initialStates().forEach(state -> extend(new ArrayList<>(List.of(state)), all));
    return all;
  }

  /** Runs coin-flip inputs until a run is legal. */
  public List<Integer> flipCoins(Random random) {
    List<Integer> initial = circuit.initialStates();
    while (true) {
      List<Integer> states = new ArrayList<>();
      int state = initial.get(random.nextInt(initial.size()));
      while (state >= 0 && states.size() <= cycles) {
        states.add(state);
        state = circuit.step(state, random.nextInt(1 << circuit.inputs));
      }
      if (state >= 0) {
        return states;
      }
    }
  }

  /** The traces of a CSV file, after checking that its inputs lead along them. */
  public List<List<Integer>> replayed(Csv csv) {
    List<List<Integer>> traces = new ArrayList<>();
    for (List<long[]> trace : csv.traces()) {
      List<Integer> states = csv.packed(trace, "l", circuit.latches);
      List<Integer> vectors = csv.packed(trace, "i", circuit.inputs);
      assertEquals(cycles + 1, states.size());
      for (int cycle = 0; cycle <= cycles; cycle++) {
        int next = circuit.step(states.get(cycle), vectors.get(cycle));
        assertTrue(
            cycle == cycles ? next >= 0 : next == states.get(cycle + 1),
            "the inputs leave the trace");
      }
      traces.add(states);
    }
    return traces;
  }

  private void extend(List<Integer> states, Map<List<Integer>, Double> all) {
    for (int next : successors(states.get(states.size() - 1))) {
      if (states.size() > cycles) {
        all.put(List.copyOf(states), 1.0);
        return;
      }
      states.add(next);
      extend(states, all);
      states.remove(states.size() - 1);
    }
  }

  private Set<Integer> successors(int state) {
    return successors.computeIfAbsent(
        state,
        from ->
            IntStream.range(0, 1 << circuit.inputs)
                .map(vector -> circuit.step(from, vector))
                .filter(next -> next >= 0)
                .boxed()
                .collect(Collectors.toSet()));
  }
}
