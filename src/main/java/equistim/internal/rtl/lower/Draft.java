package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.elaborate.Statement;
import equistim.internal.rtl.elaborate.Tree;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The graph in which processes are run. They run in any order, so a signal that one reads is a leaf
 * here, whose value is worked out later, when the draft is settled into {@link Logic}.
 *
 * <p>A <i>bit</i> of a signal is numbered by the node of its leaf.
 */
final class Draft {
  final Tree tree;
  final Logic logic;
  final AigBuilder aig;
  final Prover prover;
  final Budget budget;

  /** By signal: its lowest bit. */
  private final int[] firstBits;

  private final int bitsEnd;
  private final String[] names;
  private final IntObjectHashMap<IntSupplier> definitions = new IntObjectHashMap<>();
  private final IntObjectHashMap<Logic.Source> sources = new IntObjectHashMap<>();
  private final IdentityHashMap<Statement, Integer> ordinals = new IdentityHashMap<>();
  private final BitSet settling = new BitSet();
  private final Substitution settled;

  /** {@code nets} gives the settled value of a bit. */
  Draft(Tree tree, Logic logic, IntUnaryOperator nets, Budget budget) {
    this.tree = tree;
    this.logic = logic;
    this.budget = budget;
    aig = new AigBuilder("the module '" + tree.top() + "'");
    prover = new Prover(aig, budget);
    firstBits = new int[tree.signals().size()];
    names = tree.signals().stream().map(Tree.Signal::leaf).toArray(String[]::new);
    for (int signal = 0; signal < firstBits.length; signal++) {
      firstBits[signal] = aig.size();
      // One leaf more keeps a signal of no bits apart from the next.
      for (int bit = 0; bit <= width(signal); bit++) {
        aig.leaf();
      }
    }
    bitsEnd = aig.size();
    tree.names().stream()
        .filter(name -> !name.alias())
        .forEach(name -> names[name.signal()] = name.scope().path(signal(name.signal()).leaf()));
    settled = new Substitution(aig, logic.aig, leaf -> settleLeaf(Aig.node(leaf), nets));
  }

  Tree.Signal signal(int signal) {
    return tree.signals().get(signal);
  }

  int width(int signal) {
    return signal(signal).type().width();
  }

  int firstBit(int signal) {
    return firstBits[signal];
  }

  boolean isBit(int node) {
    return node > Aig.node(Aig.UNKNOWN) && node < bitsEnd;
  }

  int signalOf(int bit) {
    int found = Arrays.binarySearch(firstBits, bit);
    return found >= 0 ? found : -found - 2;
  }

  /** A signal's full name, in quotes. */
  String name(int signal) {
    return "'" + names[signal] + "'";
  }

  /** Numbers statements, of which two may be equal and yet not the same. */
  int ordinal(Statement statement) {
    return ordinals.computeIfAbsent(statement, fresh -> ordinals.size());
  }

  /** A leaf whose value is worked out when it is settled, as a literal of the logic. */
  int later(IntSupplier definition) {
    int leaf = aig.leaf();
    definitions.put(Aig.node(leaf), definition);
    return leaf;
  }

  int lacking(Logic.Source source) {
    int leaf = later(() -> logic.lacking(source));
    sources.put(Aig.node(leaf), source);
    return leaf;
  }

  /** Why a literal has no value, if it is a mere x or z. */
  Logic.@Nullable Lack lack(int literal) {
    Logic.Source source = sources.get(Aig.node(literal));
    return source == null ? null : source.lack();
  }

  int settle(int literal) {
    return settled.of(literal);
  }

  private int settleLeaf(int node, IntUnaryOperator nets) {
    budget.check();
    if (!isBit(node)) {
      return definitions.get(node).getAsInt();
    }
    if (settling.get(node)) {
      return unmodelled(node, "is part of a combinational loop");
    }
    settling.set(node);
    int value = nets.applyAsInt(node);
    settling.clear(node);
    return value;
  }

  /** A literal of the logic for a bit that we cannot give a value. */
  int unmodelled(int bit, String why) {
    int signal = signalOf(bit);
    return logic.lacking(
        new Logic.Source(
            Logic.Lack.UNMODELLED, signal(signal).place() + ": " + name(signal) + " " + why));
  }
}
