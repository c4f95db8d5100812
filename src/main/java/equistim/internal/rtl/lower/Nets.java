package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.elaborate.Tree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** What drives each bit of a draft, and the value that results. */
final class Nets {
  /** Of several drivers, the first strength that does not leave the bit at z decides. */
  enum Strength {
    /** It is the bit's value, whatever else drives it: an input, or state that is shared. */
    ABSOLUTE,
    STRONG,
    STIMULUS,
    PULL
  }

  /** Gives a literal of the logic. */
  private record Driver(Strength strength, IntSupplier value) {}

  final Draft draft;

  /** By bit: the literal of the draft that it has at power-up. */
  final IntIntHashMap starts = new IntIntHashMap();

  private final Logic logic;
  private final IntObjectHashMap<List<Driver>> drivers = new IntObjectHashMap<>();
  private final IntIntHashMap joined = new IntIntHashMap();
  private final BitSet drivenSignals = new BitSet();
  private final Map<Integer, Logic.Source> undriven = new HashMap<>();

  Nets(Tree tree, Logic logic, Budget budget) {
    this.logic = logic;
    draft = new Draft(tree, logic, this::value, budget);
  }

  /** Makes two bits one net. That comes before any driver. */
  void join(int a, int b) {
    if (root(a) != root(b)) {
      joined.put(Math.max(root(a), root(b)), Math.min(root(a), root(b)));
    }
  }

  void drive(int bit, Strength strength, IntSupplier value) {
    if (!drivers.containsKey(root(bit))) {
      drivers.put(root(bit), new ArrayList<>(1));
    }
    drivers.get(root(bit)).add(new Driver(strength, value));
    drivenSignals.set(draft.signalOf(root(bit)));
  }

  boolean hasDriver(int signal) {
    return drivenSignals.get(draft.signalOf(root(draft.firstBit(signal))));
  }

  private int root(int bit) {
    int root = bit;
    while (joined.containsKey(root)) {
      root = joined.get(root);
    }
    return root;
  }

  private int value(int bit) {
    if (root(bit) != bit) {
      return draft.settle(2 * root(bit));
    }
    List<Driver> all = drivers.getOrDefault(bit, List.of());
    for (Driver driver : all) {
      if (driver.strength == Strength.ABSOLUTE) {
        return driver.value.getAsInt();
      }
    }
    int signal = draft.signalOf(bit);
    Tree.Storage storage = draft.signal(signal).storage();
    boolean pulled = storage == Tree.Storage.LOW || storage == Tree.Storage.HIGH;
    if (all.size() == 1 && !pulled) {
      return all.get(0).value.getAsInt();
    }
    if (storage == Tree.Storage.VARIABLE && all.size() > 1) {
      return draft.unmodelled(bit, "has more than one driver");
    }
    int value = pulled ? (storage == Tree.Storage.HIGH ? Aig.TRUE : Aig.FALSE) : idle(bit, signal);
    for (Strength strength : List.of(Strength.PULL, Strength.STIMULUS, Strength.STRONG)) {
      int[] values =
          all.stream()
              .filter(driver -> driver.strength == strength)
              .mapToInt(driver -> driver.value.getAsInt())
              .distinct()
              .toArray();
      value = values.length == 0 ? value : resolve(bit, storage, values, value);
    }
    return value;
  }

  /** The value of a bit that nothing drives. */
  private int idle(int bit, int signal) {
    Tree.Signal declared = draft.signal(signal);
    if (starts.containsKey(bit)) {
      return draft.settle(starts.get(bit));
    }
    return !declared.type().fourState()
        ? Aig.FALSE
        : logic.lacking(
            undriven.computeIfAbsent(
                signal,
                key ->
                    drivenSignals.get(signal)
                        ? new Logic.Source(
                            Logic.Lack.Z, declared.place() + ": the z of " + draft.name(signal))
                        : new Logic.Source(
                            Logic.Lack.UNDRIVEN,
                            declared.place() + ": nothing drives " + draft.name(signal))));
  }

  /** Drivers of one strength. Where they disagree, a plain wire is x. */
  private int resolve(int bit, Tree.Storage storage, int[] values, int weaker) {
    AigBuilder aig = logic.aig;
    int high = Aig.FALSE;
    int low = Aig.FALSE;
    int floating = Aig.TRUE;
    int solid = 0;
    for (int value : values) {
      int floats = logic.floats(value);
      high = aig.or(high, aig.and(Aig.not(floats), logic.driven(value)));
      low = aig.or(low, aig.and(Aig.not(floats), Aig.not(logic.driven(value))));
      floating = aig.and(floating, floats);
      solid += floats == Aig.FALSE ? 1 : 0;
    }
    if (storage == Tree.Storage.AND || storage == Tree.Storage.OR) {
      return aig.mux(floating, weaker, storage == Tree.Storage.OR ? high : Aig.not(low));
    }
    if (solid > 1) {
      return draft.unmodelled(bit, "has more than one driver");
    }
    int clash =
        values.length == 1 || logic.prover.never(aig.and(high, low))
            ? Aig.FALSE
            : aig.and(high, low);
    int signal = draft.signalOf(bit);
    int x =
        clash == Aig.FALSE
            ? high
            : logic.lacking(
                new Logic.Source(
                    Logic.Lack.X,
                    draft.signal(signal).place()
                        + ": the x of drivers that disagree on "
                        + draft.name(signal)));
    return aig.mux(floating, weaker, aig.mux(clash, x, high));
  }
}
