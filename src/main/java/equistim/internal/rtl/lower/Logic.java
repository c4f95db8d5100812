package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Structure;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A design whose nets have settled, before any clock edge is played. Its leaves are the input
 * ports, clocks included, the bits of state, and the sources of x and z.
 */
public final class Logic {
  /** Why a bit has no value. */
  public enum Lack {
    /** A simulator has an x there too. */
    X,
    Z,
    /** Nothing drives it, so it is z as well. */
    UNDRIVEN,
    /** A simulator has a value there, and we do not. */
    UNMODELLED
  }

  /** A source of x or z; the description starts with its file and line. */
  public record Source(Lack lack, String description) {}

  /** A bit of state. Its literals are filled in once the nets that they read have settled. */
  public static final class State {
    public final int leaf;
    public final Start start;
    public final boolean isLatch;

    /** What readers see: behind an asynchronous reset or an open latch, not the leaf. */
    public int visible;

    /** True while something overrides the leaf. */
    int held = Aig.FALSE;

    State(int leaf, Start start, boolean isLatch) {
      this.leaf = leaf;
      this.start = start;
      this.isLatch = isLatch;
      visible = leaf;
    }
  }

  /**
   * The rising edge of a literal.
   *
   * @param control whether the process reads it, as it does a reset and not its clock
   */
  record Trigger(int literal, boolean control) {}

  /** What a process gives a bit of state; {@code enable} is true where it assigns it at all. */
  record Write(State state, int data, int enable, boolean blocking) {}

  /** A process that runs on edges; {@code name} is that of something that it writes. */
  record Block(List<Trigger> triggers, List<Write> writes, String name, String place) {}

  /** A check whose attempts begin on the edges of {@code clock}, or with none in every cycle. */
  public record Clocked(Check check, String scope, List<Trigger> clock, boolean spansCycles) {}

  /** An arm as one process takes it; another has the same key if it calls the same function. */
  public record Arm(String key, Structure.Arm arm, List<Trigger> clock) {}

  public final AigBuilder aig;
  public final List<Arm> arms = new ArrayList<>();
  public final List<Structure.Choice> choices = new ArrayList<>();
  public final List<State> states = new ArrayList<>();
  public final List<Clocked> checks = new ArrayList<>();

  /** The literals that hold some flop in its asynchronous reset. */
  public final IntArrayList resets = new IntArrayList();

  final List<Block> blocks = new ArrayList<>();
  final Prover prover;
  final BitSet inputs = new BitSet();
  private final IntObjectHashMap<Source> sources = new IntObjectHashMap<>();
  private final Substitution floatingHigh;
  private final Substitution floatingLow;

  public Logic(String place, Budget budget) {
    aig = new AigBuilder(place);
    prover = new Prover(aig, budget);
    floatingHigh = over(leaf -> isFloating(leaf) ? Aig.TRUE : leaf);
    floatingLow = over(leaf -> isFloating(leaf) ? Aig.FALSE : leaf);
  }

  public @Nullable Source source(int literal) {
    return sources.get(Aig.node(literal));
  }

  /** A new bit from a source. Each is a leaf of its own, since two x's need not be equal. */
  int lacking(Source source) {
    int leaf = aig.leaf();
    sources.put(Aig.node(leaf), source);
    return leaf;
  }

  int input() {
    int leaf = aig.leaf();
    inputs.set(Aig.node(leaf));
    return leaf;
  }

  State state(Start start, boolean isLatch) {
    State state = new State(aig.leaf(), start, isLatch);
    states.add(state);
    return state;
  }

  Substitution over(IntUnaryOperator leaves) {
    return new Substitution(aig, aig, leaves);
  }

  /** True where a literal passes on a z. */
  int floats(int literal) {
    return aig.and(floatingHigh.of(literal), Aig.not(floatingLow.of(literal)));
  }

  /** The literal's value where it passes on no z. */
  int driven(int literal) {
    return floatingLow.of(literal);
  }

  /** The nodes of the leaves that a literal reads. */
  BitSet leaves(int literal) {
    BitSet leaves = new BitSet();
    BitSet seen = new BitSet();
    for (IntArrayList work = IntArrayList.from(literal); !work.isEmpty(); ) {
      int node = Aig.node(work.removeLast());
      if (!aig.isGate(node)) {
        leaves.set(node);
      } else if (!seen.get(node)) {
        seen.set(node);
        work.add(aig.left(node), aig.right(node));
      }
    }
    return leaves;
  }

  private boolean isFloating(int leaf) {
    Source source = source(leaf);
    return source != null && (source.lack == Lack.Z || source.lack == Lack.UNDRIVEN);
  }
}
