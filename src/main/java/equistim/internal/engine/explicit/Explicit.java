package equistim.internal.engine.explicit;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Simulator;
import equistim.internal.engine.Engine;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The recurrence of the layers engine on arrays, over the listed states. A second call with the
 * same problem goes on listing where the first ran out of effort.
 */
public final class Explicit implements Engine {
  private final Futures.Room room;
  private @Nullable StateGraph begun;

  public Explicit() {
    room = Futures.Room.USUAL;
  }

  Explicit(long allLayersBytes, long longPass) {
    room = new Futures.Room(allLayersBytes, longPass);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public Result compile(Problem problem, Goal goal, Effort effort, Budget budget) {
    StateGraph graph =
        begun != null && begun.problem == problem ? begun : new StateGraph(problem, budget);
    begun = graph;
    graph.explore(effort);
    budget.progress().enter("count");
    List<Magnitude> weights = new ArrayList<>();
    int[] labels = labels(graph, weights);
    Lumping lumping = Lumping.of(graph, labels, effort, budget);
    Chain chain =
        chain(
            graph,
            lumping,
            problem.weights().isEmpty() ? null : state -> weights.get(labels[state] / 2));
    int cycles = problem.cycles();
    Layer layer = new Layer(chain.classes());
    for (int c = 0; c < lumping.members.length; c++) {
      if (graph.last.get(lumping.members[c])) {
        layer.set(c, cycles == 0 ? Magnitude.ONE : weights.get(labels[lumping.members[c]] / 2));
      }
    }
    Futures futures = Futures.of(chain, layer, cycles, goal == Goal.SAMPLE, room, effort, budget);
    return new Result(
        futures.total(),
        goal == Goal.COUNT || futures.total().isZero() ? null : walks(graph, lumping, futures));
  }

  /** Frees the states that were listed so far. */
  public void forget() {
    begun = null;
  }

  /** For each state: twice the number of its weight, plus one if a trace may end there. */
  private static int[] labels(StateGraph graph, List<Magnitude> weights) {
    Problem problem = graph.problem;
    Simulator simulator =
        new Simulator(
            problem.aig(),
            List.of(),
            problem.weights().stream().mapToInt(Problem.Weight::condition).toArray());
    Map<Magnitude, Integer> numbers = new LinkedHashMap<>();
    int[] labels = new int[graph.states.size()];
    for (int state = 0; state < labels.length; state++) {
      Magnitude weight = Magnitude.ONE;
      if (!problem.weights().isEmpty()) {
        for (int r = 0; r < problem.registers().size(); r++) {
          simulator.set(
              problem.registers().get(r).literal(),
              graph.states.words()[state * graph.states.stride + (r >>> 6)] >>> r);
        }
        simulator.settle();
        for (Problem.Weight factor : problem.weights()) {
          weight =
              (simulator.get(factor.condition()) & 1) == 0
                  ? weight
                  : weight.times(Magnitude.of(factor.factor(), 0));
        }
      }
      labels[state] =
          2 * numbers.computeIfAbsent(weight, fresh -> numbers.size())
              + (graph.last.get(state) ? 1 : 0);
    }
    weights.addAll(numbers.keySet());
    return labels;
  }

  private static Chain chain(
      StateGraph graph, Lumping lumping, @Nullable IntFunction<Magnitude> weightOf) {
    int classes = lumping.members.length;
    int[] starts = new int[classes + 2];
    IntArrayList targets = new IntArrayList();
    IntArrayList counts = new IntArrayList();
    Layer weights = new Layer(weightOf == null ? 0 : classes + 1);
    for (int c = 0; c <= classes; c++) {
      int[] profile =
          c < classes
              ? lumping.profile(graph, lumping.members[c])
              : Arrays.stream(lumping.classOf, 0, graph.initialCount).sorted().toArray();
      for (int i = 0; i < profile.length; i++) {
        if (i == 0 || profile[i] != profile[i - 1]) {
          targets.add(profile[i]);
          counts.add(0);
        }
        counts.buffer[counts.size() - 1]++;
      }
      starts[c + 1] = targets.size();
      if (weightOf != null && c < classes) {
        weights.set(c, weightOf.apply(lumping.members[c]));
      }
    }
    return new Chain(
        starts, targets.toArray(), counts.toArray(), weightOf == null ? null : weights);
  }

  private static Walks walks(StateGraph graph, Lumping lumping, Futures futures) {
    Rows rows = graph.rows;
    int count = graph.states.size();
    int edges = rows.items.size();
    int[] successors = Arrays.copyOf(rows.items.buffer, edges + graph.initialCount);
    IntStream.range(0, graph.initialCount).forEach(state -> successors[edges + state] = state);
    for (int row = 0; row <= rows.count(); row++) {
      int from = rows.start(row);
      long[] keys = new long[(row < rows.count() ? rows.end(row) : successors.length) - from];
      Arrays.setAll(
          keys, i -> (long) lumping.classOf[successors[from + i]] << 32 | successors[from + i]);
      Arrays.sort(keys);
      for (int i = 0; i < keys.length; i++) {
        successors[from + i] = (int) keys[i];
      }
    }
    int[] classOf = Arrays.copyOf(lumping.classOf, count + 1);
    classOf[count] = futures.chain().classes() - 1;
    int[] rowStarts =
        IntStream.rangeClosed(0, count)
            .map(state -> state < count ? rows.start(graph.rowOf.get(state)) : edges)
            .toArray();
    return new Walks(
        futures,
        Arrays.copyOf(graph.states.words(), count * graph.states.stride),
        classOf,
        successors,
        rowStarts);
  }
}
