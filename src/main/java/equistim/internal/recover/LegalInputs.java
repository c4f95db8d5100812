package equistim.internal.recover;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Gates;
import equistim.internal.circuit.Problem;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one way of making inputs that an assumption allows, in 64 lanes at once. Immutable; each
 * thread takes a {@link Drawer}.
 *
 * <p>The assumption is split into conditions, and those with small diagrams are drawn from exactly.
 * Any other is met by drawing again, which is exact too. A lane that keeps failing takes the
 * nearest legal vector, with check bits decided last: that is uniform for a checksum, and otherwise
 * only legal.
 */
public final class LegalInputs {
  private static final int REDRAWS = 32;
  private static final long[] TRUE = {-1};

  private final Aig aig;
  private final int[] leaves;
  private final int assumption;

  /** The leaves that are read and are not inputs. */
  private final int[] registers;

  /** The conditions that read no input. */
  private final int[] stateConditions;

  private final Gates stateGates;
  private final InputDiagram diagram;
  private final @Nullable Remainder remainder;
  private final int cost;

  /** What is needed where the diagram leaves a condition out; the cone has its inputs in order. */
  private record Remainder(Gates gates, int[] order, InputCone cone) {}

  /**
   * Prepares to draw values of some leaves.
   *
   * @param biases a vector weighs the product of the factors whose conditions it meets
   */
  public LegalInputs(Aig aig, int[] leaves, int assumption, List<Problem.Weight> biases) {
    this.aig = aig;
    this.leaves = leaves;
    this.assumption = assumption;
    int[] conditions = conditions(aig, assumption);
    int[] literals =
        IntStream.concat(
                Arrays.stream(conditions), biases.stream().mapToInt(Problem.Weight::condition))
            .toArray();
    double[] factors =
        DoubleStream.concat(
                Arrays.stream(conditions).mapToDouble(condition -> 0),
                biases.stream().mapToDouble(Problem.Weight::factor))
            .toArray();
    InputCone cone = InputCone.of(aig, leaves, literals);
    diagram = new InputDiagram(cone, factors);

    BitSet varying = aig.fanout(leaves);
    BitSet steady = aig.cone(literals);
    steady.andNot(varying);
    stateGates = new Gates(aig, steady);
    registers = steady.stream().filter(n -> !aig.isGate(n) && n > Aig.node(Aig.UNKNOWN)).toArray();
    stateConditions = Arrays.stream(conditions).filter(c -> !varying.get(Aig.node(c))).toArray();
    remainder = diagram.complete ? null : remainder();
    cost =
        steady.cardinality() + 5 * diagram.size() + (diagram.complete ? 0 : 30 * cone.aig().size());
  }

  /** The legal inputs of a problem's cycles. */
  public static LegalInputs of(Problem problem) {
    return new LegalInputs(problem.aig(), problem.inputs(), problem.assumption(), problem.biases());
  }

  /** What a user should be told, if a problem's open inputs may not be drawn exactly. */
  public static Optional<String> warning(Problem problem) {
    return of(problem).isExact()
        ? Optional.empty()
        : Optional.of(
            "an assumption is too large to draw from exactly: open inputs are legal, but may not be"
                + " uniform or weighted as dist says");
  }

  /** Whether every draw is known to be exactly uniform, or exactly as the biases say. */
  public boolean isExact() {
    return diagram.complete;
  }

  /** Roughly how many gates take as long as mending one cycle's inputs. */
  public int cost() {
    return cost;
  }

  private Remainder remainder() {
    int[] goal = {assumption};
    int[] order = LeafOrder.checkBitsLast(InputCone.of(aig, leaves, goal));
    return new Remainder(
        new Gates(aig, aig.cone(goal)),
        order,
        InputCone.of(aig, Arrays.stream(order).map(i -> leaves[i]).toArray(), goal));
  }

  /** The operands of the conjunction that a literal is. */
  private static int[] conditions(Aig aig, int literal) {
    BitSet seen = new BitSet();
    IntArrayList work = IntArrayList.from(literal);
    while (!work.isEmpty()) {
      int next = work.removeLast();
      if (!seen.get(next) && splits(aig, next)) {
        work.add(aig.left(Aig.node(next)), aig.right(Aig.node(next)));
      }
      seen.set(next);
    }
    return seen.stream().filter(l -> l != Aig.TRUE && !splits(aig, l)).toArray();
  }

  private static boolean splits(Aig aig, int literal) {
    return !Aig.inverted(literal) && aig.isGate(Aig.node(literal));
  }

  /**
   * The scratch space of one thread. In both its methods, {@code state} gives the lanes of a
   * register's literal, {@code inputs} has a word for each input, and only the given lanes change.
   * They return those of the lanes that have a legal vector.
   */
  public final class Drawer {
    private final Budget budget;
    private final DiagramWalk walk = new DiagramWalk(diagram);
    private final long[] values = new long[aig.size()];
    private final Lanes transposer = new Lanes();
    private final Rng idle = new Rng(0, 0, 0);
    private @Nullable InputFinder finder;

    public Drawer(Budget budget) {
      this.budget = budget;
    }

    /**
     * Turns fair random inputs into a draw from the legal ones. A lane's result depends only on its
     * state, its inputs and its stream.
     */
    public long draw(IntToLongFunction state, Rng[] streams, long[] inputs, long lanes) {
      long alive = enter(state) & lanes;
      walk.descend(streams, inputs, alive);
      if (remainder == null) {
        return alive;
      }
      long illegal = alive & ~legal(remainder, inputs);
      long[] coins = new long[inputs.length];
      for (int draw = 0; draw < REDRAWS && illegal != 0; draw++) {
        Rng[] drawing = streams.clone();
        for (int lane = 0; lane < drawing.length; lane++) {
          drawing[lane] = (illegal >>> lane & 1) != 0 ? streams[lane] : idle;
        }
        transposer.randomise(drawing, coins);
        for (int i = 0; i < inputs.length; i++) {
          inputs[i] ^= (inputs[i] ^ coins[i]) & illegal;
        }
        walk.descend(streams, inputs, illegal);
        illegal &= ~legal(remainder, inputs);
      }
      return alive & ~solve(remainder, inputs, illegal);
    }

    /** Makes inputs legal by changing few of them; those that are legal stay as they are. */
    public long mend(IntToLongFunction state, long[] inputs, long lanes) {
      long alive = enter(state) & lanes;
      walk.descend(null, inputs, alive);
      return remainder == null
          ? alive
          : alive & ~solve(remainder, inputs, alive & ~legal(remainder, inputs));
    }

    private long enter(IntToLongFunction state) {
      for (int node : registers) {
        values[node] = state.applyAsLong(2 * node);
      }
      stateGates.evaluate(values);
      long alive = walk.enter(values);
      for (int condition : stateConditions) {
        alive &= Aig.lanes(values, condition);
      }
      return alive;
    }

    private long legal(Remainder rest, long[] inputs) {
      for (int i : rest.order) {
        values[Aig.node(leaves[i])] = inputs[i];
      }
      rest.gates.evaluate(values);
      return Aig.lanes(values, assumption);
    }

    /** Moves lanes to their nearest legal vectors, and returns those that have none. */
    private long solve(Remainder rest, long[] inputs, long lanes) {
      if (lanes == 0) {
        return 0;
      }
      if (finder == null) {
        finder = new InputFinder(rest.cone, Recovery.Method.AUTO, true, budget);
      }
      long[] ordered = Arrays.stream(rest.order).mapToLong(i -> inputs[i]).toArray();
      finder.find(literal -> Aig.lanes(values, literal), TRUE, ordered, lanes);
      for (int i = 0; i < ordered.length; i++) {
        inputs[rest.order[i]] = ordered[i];
      }
      return lanes & ~legal(rest, inputs);
    }
  }
}
