package equistim.internal.engine.subsets;

import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.StateSets;
import equistim.internal.cudd.SetCopier;
import equistim.internal.engine.Engine;
import equistim.internal.engine.RunSampler;
import equistim.internal.engine.explicit.Chain;
import equistim.internal.engine.explicit.Layer;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts and draws the histories of the observed literals, however many runs show each. */
public final class Subsets {
  private static final long ALL_LAYERS_BYTES = 200 << 20;

  /** Backwards has a start of this much work, since its traces are quicker to draw. */
  private static final long HEAD_START = 50_000_000;

  private static final double ORDINARY_SET = 300;
  private static final double ORDINARY_VALUES = 64;
  private static final double MOST_PRICE = 8;
  private static final long TURN = 5_000_000;

  /**
   * The outcome of compiling.
   *
   * @param sampler for the whole problem; null if only a count was asked for, or if the total is 0
   */
  public record Result(Magnitude total, @Nullable RunSampler sampler) {}

  private final Slice slice;
  private final long headStart;
  private final long allLayersBytes;
  private volatile Supplier<Map<Integer, Integer>> blame = Map::of;

  /** Takes the part of a problem that its observed literals and its conditions depend on. */
  public Subsets(Slice slice) {
    this(slice, HEAD_START, ALL_LAYERS_BYTES);
  }

  /**
   * Goes only backwards for so much work, and keeps every layer only if they fit in that much
   * memory.
   */
  Subsets(Slice slice, long headStart, long allLayersBytes) {
    this.headStart = headStart;
    this.slice = slice;
    this.allLayersBytes = allLayersBytes;
  }

  /** For each hidden register of the whole problem, how many of the sets so far depend on it. */
  public Map<Integer, Integer> mentions() {
    return blame.get();
  }

  /**
   * Compiles the problem. The result holds no native memory.
   *
   * @throws Effort.Spent if that takes more work than is allowed
   */
  public Result compile(Engine.Goal goal, Effort effort, Budget budget) {
    try (Encoding encoding = new Encoding(slice.problem(), effort, budget)) {
      IntUnaryOperator whole = variable -> slice.registers()[encoding.register(variable)];
      Stages stages = new Stages(encoding);
      Reach reach = new Reach(encoding, stages, budget);
      Steps steps = new Steps(encoding, stages);
      Construction backward = new Backward(encoding, stages, steps, reach, effort);
      int[] mentions = backward.mentions;
      blame =
          () ->
              IntStream.range(0, mentions.length)
                  .filter(v -> mentions[v] > 0)
                  .boxed()
                  .collect(Collectors.toMap(whole::applyAsInt, v -> mentions[v]));
      // Forwards needs a relation for each step, which seldom pays where the values are many.
      double price = Math.min(MOST_PRICE, 1 + stages.values().size() / ORDINARY_VALUES);
      Construction graph =
          race(
              new Runner(() -> backward, 0, 1),
              new Runner(
                  () -> new Forward(encoding, stages, steps, reach, effort), headStart, price),
              effort,
              budget);

      Paths paths =
          Paths.of(hops(graph), goal == Engine.Goal.SAMPLE ? allLayersBytes : 0, effort, budget);
      if (goal == Engine.Goal.COUNT || paths.total().isZero()) {
        return new Result(paths.total(), null);
      }
      boolean keepsSets = graph instanceof Backward;
      SetCopier copier = new SetCopier(encoding.dd, whole);
      Map<Integer, SubsetSampler.Era> copies = new HashMap<>();
      List<SubsetSampler.Era> eras =
          IntStream.rangeClosed(0, slice.problem().cycles())
              .mapToObj(
                  cycle ->
                      copies.computeIfAbsent(
                          reach.era(cycle),
                          era -> copy(graph.nodesOf(era), keepsSets ? copier : null, budget)))
              .toList();
      return new Result(
          paths.total(),
          new SubsetSampler(
              paths,
              eras,
              Arrays.stream(encoding.shown).map(r -> slice.registers()[r]).toArray(),
              words(stages.values()),
              encoding.wires,
              words(steps.labels.keySet()),
              keepsSets ? copier.sets() : null,
              slice));
    }
  }

  /**
   * A construction in the race. One that is broken off in mid-step may take twice as long next
   * time.
   */
  private static final class Runner {
    final Supplier<Construction> maker;
    @Nullable Construction graph;
    final long handicap;
    final double price;
    long work;
    long most = 8 * TURN;

    Runner(Supplier<Construction> maker, long handicap, double price) {
      this.price = price;
      this.maker = maker;
      this.handicap = handicap;
    }

    /** Large sets cost more than is booked for them, and seldom get smaller again. */
    double burden() {
      return handicap
          + price * (work + most) * (1 + (graph == null ? 0 : graph.setSize() / ORDINARY_SET));
    }

    void takeTurn(Effort effort, Budget budget) {
      long begun = effort.spent();
      boolean through =
          effort.attempt(
              most,
              () -> {
                graph = graph == null ? maker.get() : graph;
                graph.advance(TURN, budget);
              });
      most *= through ? 1 : 2;
      work += effort.spent() - begun;
    }
  }

  /**
   * Either direction can have vastly more nodes than the other, so they take turns until one is
   * through.
   */
  private Construction race(Runner backward, Runner forward, Effort effort, Budget budget) {
    budget.progress().enter("subsets");
    int furthest = 0;
    while (true) {
      Runner runner = forward.burden() <= backward.burden() ? forward : backward;
      runner.takeTurn(effort, budget);
      Construction graph = runner.graph;
      if (graph != null) {
        if (graph.isFinished()) {
          return graph;
        }
        graph.encoding.tidy();
        furthest = Math.max(furthest, graph.cyclesDone());
        budget.progress().step(furthest, slice.problem().cycles() + 1);
      }
    }
  }

  private List<Paths.Hop> hops(Construction graph) {
    int[] starts = graph.starts();
    List<Paths.Hop> hops = new ArrayList<>();
    hops.add(
        new Paths.Hop(
            new Chain(
                new int[] {0, starts.length}, starts, BitVectors.filled(1, starts.length), null),
            new int[starts.length]));
    Map<Construction.Link, Paths.Hop> made = new HashMap<>();
    for (int cycle = 0; cycle <= slice.problem().cycles(); cycle++) {
      hops.add(
          made.computeIfAbsent(graph.link(cycle), link -> hop(link, graph.nodesOf(link.from))));
    }
    return hops;
  }

  /** Sorts the edges by the node that they leave. */
  private Paths.Hop hop(Construction.Link link, List<Construction.Node> nodes) {
    int edges = link.sources.size();
    int[] starts = new int[nodes.size() + 1];
    IntStream.range(0, edges).forEach(e -> starts[link.sources.get(e) + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] free = starts.clone();
    int[] targets = new int[edges];
    int[] labels = new int[edges];
    for (int e = 0; e < edges; e++) {
      int place = free[link.sources.get(e)]++;
      targets[place] = link.targets.get(e);
      labels[place] = link.labels.get(e);
    }
    Layer weights = slice.problem().weights().isEmpty() ? null : new Layer(nodes.size());
    for (int n = 0; weights != null && n < nodes.size(); n++) {
      weights.set(n, nodes.get(n).weight());
    }
    return new Paths.Hop(new Chain(starts, targets, BitVectors.filled(1, edges), weights), labels);
  }

  private static SubsetSampler.Era copy(
      List<Construction.Node> nodes, @Nullable SetCopier copier, Budget budget) {
    return new SubsetSampler.Era(
        nodes.stream().mapToInt(Construction.Node::value).toArray(),
        nodes.stream()
            .mapToInt(
                node -> {
                  budget.check();
                  return copier == null ? StateSets.ALL : copier.add(node.states());
                })
            .toArray());
  }

  private static long[][] words(Collection<BitSet> values) {
    return values.stream().map(BitSet::toLongArray).toArray(long[][]::new);
  }
}
