package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.elaborate.Expression;
import equistim.internal.rtl.elaborate.Statement;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.sources.MemoryImages;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs every process of a tree, and adds what results to the {@link Logic}. */
public final class Lowering {
  /** The label of a whole process. */
  private static final int PROCESS = Integer.MAX_VALUE - 1;

  public final Tree tree;
  private final Logic logic;
  private final Nets nets;
  private final Draft draft;
  private final Flops flops;
  private final MemoryImages images;
  private final Consumer<String> warnings;
  private final IntObjectHashMap<Logic.State> states = new IntObjectHashMap<>();
  private final Map<Integer, int[]> stimuli = new LinkedHashMap<>();
  private final List<Assertions> assertions = new ArrayList<>();
  private final boolean guarded;
  private final BitSet shared = new BitSet();
  private final BitSet read = new BitSet();

  /**
   * Lowers a tree. With a {@code base}, which is another view of the same source, inputs and
   * registers of the same name are that one's, and not new.
   */
  public Lowering(
      Tree tree,
      Logic logic,
      @Nullable Lowering base,
      MemoryImages images,
      Budget budget,
      Consumer<String> warnings) {
    this.tree = tree;
    this.logic = logic;
    this.images = images;
    this.warnings = warnings;
    guarded = base != null;
    nets = new Nets(tree, logic, budget);
    draft = nets.draft;
    flops = new Flops(nets, states, shared::get);
    ofKind(Tree.Kind.JOIN).forEach(this::join);
    if (base != null) {
      share(base);
    }
    ofKind(Tree.Kind.DECLARED).forEach(this::initial);
    ofKind(Tree.Kind.INITIAL).forEach(this::initial);
    for (Tree.Procedure process : tree.processes()) {
      if (process.isClocked()) {
        clocked(process);
      } else if (List.of(Tree.Kind.ALWAYS, Tree.Kind.ASSIGN, Tree.Kind.PULL)
          .contains(process.kind())) {
        combinational(process);
      }
    }
    if (base == null) {
      tree.processes().stream()
          .filter(Tree.Procedure::isClocked)
          .flatMap(process -> process.scheduled().stream())
          .forEach(flops::keepUnwritten);
      tree.ports().forEach(this::port);
      tree.names().forEach(name -> value(name.signal()));
    }
    flops.settle();
    assertions.forEach(Assertions::settle);
  }

  /** A signal's literals in the logic. */
  public int[] value(int signal) {
    return bits(signal).map(bit -> draft.settle(2 * bit)).toArray();
  }

  /** The leaves with which a stimulus drives a signal of a port; null if it does not. */
  public int @Nullable [] stimulus(int signal) {
    return stimuli.get(signal);
  }

  /** Whether the design itself gives a signal a value. */
  public boolean drives(int signal) {
    return nets.hasDriver(signal);
  }

  /** The state behind a bit of a signal, if there is one. */
  public Logic.@Nullable State state(int signal, int bit) {
    return states.get(draft.firstBit(signal) + bit);
  }

  /**
   * Whether a variable is only assigned with {@code =}, and nothing reads what an edge left in it.
   */
  public boolean isTemporary(int signal) {
    return bits(signal).anyMatch(bit -> states.containsKey(bit) && !states.get(bit).isLatch)
        && bits(signal).noneMatch(bit -> read.get(bit) || flops.scheduled.get(bit));
  }

  private IntStream bits(int signal) {
    return IntStream.range(draft.firstBit(signal), draft.firstBit(signal) + draft.width(signal));
  }

  private List<Tree.Procedure> ofKind(Tree.Kind kind) {
    return tree.processes().stream().filter(process -> process.kind() == kind).toList();
  }

  private void share(Lowering base) {
    Map<String, Integer> theirs = new HashMap<>();
    base.tree.names().forEach(name -> theirs.put(base.draft.name(name.signal()), name.signal()));
    for (Tree.Named name : tree.names()) {
      Integer other = theirs.get(draft.name(name.signal()));
      if (other != null && !name.alias() && base.draft.width(other) == draft.width(name.signal())) {
        int[] value = base.value(other);
        for (int i = 0; i < value.length; i++) {
          int literal = value[i];
          if (base.stimulus(other) != null || base.state(other, i) != null) {
            shared.set(draft.firstBit(name.signal()) + i);
            nets.drive(draft.firstBit(name.signal()) + i, Nets.Strength.ABSOLUTE, () -> literal);
          }
        }
      }
    }
  }

  /** A signal of an interface that the design does not drive is an input, if it may read it. */
  private void port(Tree.Port port) {
    for (Tree.Pin pin : port.pins()) {
      int signal = pin.signal();
      Limits.BUS_WIDTH.check(draft.width(signal), port.place() + ": " + draft.name(signal));
      boolean isInput =
          switch (pin.direction()) {
            case IN -> !port.isInterface() || !drives(signal);
            case INOUT -> true;
            case OUT -> false;
            case REF, ANY -> !drives(signal) && bits(signal).anyMatch(read::get);
          };
      bits(signal).forEach(read::set);
      if (isInput) {
        int[] leaves = IntStream.generate(logic::input).limit(draft.width(signal)).toArray();
        stimuli.put(signal, leaves);
        Nets.Strength strength =
            pin.direction() == Tree.Direction.INOUT
                ? Nets.Strength.STIMULUS
                : Nets.Strength.ABSOLUTE;
        bits(signal)
            .forEach(bit -> nets.drive(bit, strength, () -> leaves[bit - draft.firstBit(signal)]));
      }
    }
  }

  private void join(Tree.Procedure process) {
    Expression.Assign assign =
        (Expression.Assign) ((Statement.Evaluate) process.body()).expression();
    Evaluator evaluator = executor(bit -> 2 * bit, bit -> 2 * bit, effects(process)).evaluator;
    int[] one = evaluator.value(assign.target());
    int[] other = evaluator.value(assign.value());
    for (int i = 0; i < Math.min(one.length, other.length); i++) {
      if (draft.isBit(Aig.node(one[i])) && draft.isBit(Aig.node(other[i]))) {
        nets.join(Aig.node(one[i]), Aig.node(other[i]));
        read.set(Aig.node(one[i]));
        read.set(Aig.node(other[i]));
      }
    }
  }

  /** A block that cannot be modelled may write at any time, so it counts as a driver. */
  private void initial(Tree.Procedure process) {
    IntUnaryOperator start =
        bit ->
            nets.starts.containsKey(bit)
                ? nets.starts.get(bit)
                : draft.signal(draft.signalOf(bit)).type().fourState() ? Aig.UNKNOWN : Aig.FALSE;
    Assertions effects = effects(process);
    Variables run = run(process, executor(start, start, effects));
    for (int bit : written(run)) {
      int value = run.result(bit);
      if (effects.hasWaited() || draft.lack(value) == Logic.Lack.UNMODELLED) {
        nets.drive(
            bit,
            Nets.Strength.STRONG,
            () -> draft.unmodelled(bit, "is written by an initial block that cannot be modelled"));
      } else {
        nets.starts.put(bit, value);
      }
    }
  }

  private void clocked(Tree.Procedure process) {
    Assertions effects = effects(process);
    int[] edges = edges(process);
    Executor executor = executor(bit -> 2 * bit, bit -> 2 * bit, effects);
    Variables run = run(process, executor);
    effects.keep(executor.arms);
    read.or(run.readBefore);
    effects.clockedBy(
        flops.add(
            process,
            edges,
            written(run),
            run,
            edge ->
                run(
                    process,
                    executor(
                        bit -> bit == Aig.node(edge) ? Aig.TRUE ^ (edge & 1) : 2 * bit,
                        bit -> 2 * bit,
                        Executor.Effects.NONE))));
  }

  private int[] edges(Tree.Procedure process) {
    Executor executor = executor(bit -> 2 * bit, bit -> 2 * bit, Executor.Effects.NONE);
    int[] edges = Assertions.edges(process.events(), executor.evaluator);
    read.or(executor.variables.readBefore);
    return edges;
  }

  /** What some path leaves unassigned is a latch, unless no values take that path. */
  private void combinational(Tree.Procedure process) {
    IntIntHashMap holds = new IntIntHashMap();
    IntIntHashMap enables = new IntIntHashMap();
    IntUnaryOperator hold =
        bit -> {
          if (!holds.containsKey(bit)) {
            holds.put(bit, draft.later(() -> held(process, bit, enables.get(bit))));
          }
          return holds.get(bit);
        };
    Assertions effects = effects(process);
    Executor executor = executor(bit -> 2 * bit, hold, effects);
    Variables run = run(process, executor);
    effects.keep(executor.arms);
    read.or(run.readBefore);
    Sensitivity sensitivity =
        new Sensitivity(
            draft, process, run, executor(bit -> 2 * bit, hold, Executor.Effects.NONE).evaluator);
    for (int bit : written(run)) {
      enables.put(bit, run.enable(bit));
      int value = run.result(bit);
      nets.drive(
          bit,
          process.kind() == Tree.Kind.PULL ? Nets.Strength.PULL : Nets.Strength.STRONG,
          () -> {
            int settled = sensitivity.checked(bit, value);
            if (states.containsKey(bit) && states.get(bit).isLatch) {
              states.get(bit).visible = settled;
            }
            return settled;
          });
    }
  }

  private int held(Tree.Procedure process, int bit, int enable) {
    if (process.kind() != Tree.Kind.ALWAYS
        || states.containsKey(bit)
        || draft.signal(draft.signalOf(bit)).storage() == Tree.Storage.LOCAL) {
      return Aig.UNKNOWN;
    }
    if (draft.prover.never(Aig.not(enable)) || logic.prover.never(Aig.not(draft.settle(enable)))) {
      return Aig.FALSE;
    }
    Logic.State latch = logic.state(flops.start(bit), true);
    latch.held = draft.settle(enable);
    states.put(bit, latch);
    return latch.leaf;
  }

  private int[] written(Variables run) {
    return run.written.stream()
        .filter(bit -> draft.signal(draft.signalOf(bit)).storage() != Tree.Storage.LOCAL)
        .toArray();
  }

  private Assertions effects(Tree.Procedure process) {
    Assertions effects = new Assertions(draft, flops, process, guarded, warnings);
    assertions.add(effects);
    return effects;
  }

  private Executor executor(
      IntUnaryOperator before, IntUnaryOperator kept, Executor.Effects effects) {
    return new Executor(draft, new Variables(draft.aig, before, kept), images, effects);
  }

  /** The guard of an event decides only whether that edge does anything. */
  private Variables run(Tree.Procedure process, Executor executor) {
    int runs = process.events().isEmpty() ? Aig.TRUE : Aig.FALSE;
    for (Tree.Event event : process.events()) {
      int fires =
          event.guard() != null
              ? executor.evaluator.truth(event.guard())
              : process.events().stream().allMatch(other -> other.guard() == null)
                  ? Aig.TRUE
                  : executor.evaluator.value(event.source())[0]
                      ^ (event.edge() == Tree.Edge.FALL ? 1 : 0);
      runs = draft.aig.or(runs, fires);
    }
    executor.variables.branch(
        runs, () -> executor.within(PROCESS, () -> executor.run(process.body())), () -> {});
    return executor.variables;
  }
}
