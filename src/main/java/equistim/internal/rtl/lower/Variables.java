package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * What one run of a process has assigned so far. Both ways of a branch are run from the same values
 * and then merged; a journal makes that cost what they wrote, however large the variables are.
 */
final class Variables {
  private static final int VALUE = 0;
  private static final int PENDING = 1;
  private static final int ASSIGNED = 2;
  private static final int SCHEDULED = 3;
  private static final int KINDS = 4;
  private static final int UNTOUCHED = -1;

  /** A branch that changes more than this has written to a memory. */
  private static final int MEMORY_SLOTS = 2048;

  /** The bits whose value from before this run it has read. */
  final BitSet readBefore = new BitSet();

  /** The bits that it has written. */
  final BitSet written = new BitSet();

  private final AigBuilder aig;
  private final IntUnaryOperator before;
  private final IntUnaryOperator kept;
  private final IntIntHashMap slots = new IntIntHashMap();

  /** Pairs of a slot and what it held. */
  private final IntArrayList journal = new IntArrayList();

  private int depth;
  private int guard = Aig.TRUE;

  /**
   * Both functions take a bit.
   *
   * @param before what a read gives before any assignment
   * @param kept what the bit ends up as on a path that does not assign it
   */
  Variables(AigBuilder aig, IntUnaryOperator before, IntUnaryOperator kept) {
    this.aig = aig;
    this.before = before;
    this.kept = kept;
  }

  /** True where the present statement is reached. */
  int guard() {
    return guard;
  }

  int read(int bit) {
    int assigned = get(KINDS * bit + ASSIGNED);
    if (assigned != Aig.TRUE) {
      readBefore.set(bit);
    }
    return assigned == Aig.FALSE ? before.applyAsInt(bit) : get(KINDS * bit + VALUE);
  }

  void write(int bit, int condition, int value, boolean nonBlocking) {
    int data = KINDS * bit + (nonBlocking ? PENDING : VALUE);
    int flag = KINDS * bit + (nonBlocking ? SCHEDULED : ASSIGNED);
    written.set(bit);
    set(data, condition == Aig.TRUE ? value : aig.mux(condition, value, get(data)));
    set(flag, aig.or(condition, get(flag)));
  }

  /** Gives a local variable its first value, which does not count as assigning it. */
  void declare(int bit, int value) {
    set(KINDS * bit + VALUE, value);
    set(KINDS * bit + ASSIGNED, Aig.TRUE);
    set(KINDS * bit + SCHEDULED, Aig.FALSE);
  }

  /** A local variable has no use for its other flag, so that tells where it has been written. */
  void noteLocalWrite(int bit, int condition) {
    set(KINDS * bit + SCHEDULED, aig.or(condition, scheduled(bit)));
  }

  /** The value that a bit has once the run's non-blocking assignments are done. */
  int result(int bit) {
    int scheduled = scheduled(bit);
    if (scheduled == Aig.FALSE) {
      return get(KINDS * bit + VALUE);
    }
    int pending = get(KINDS * bit + PENDING);
    return get(KINDS * bit + ASSIGNED) == Aig.FALSE
        ? pending
        : aig.mux(scheduled, pending, get(KINDS * bit + VALUE));
  }

  int scheduled(int bit) {
    return get(KINDS * bit + SCHEDULED);
  }

  /** True where the run writes a bit in either way. */
  int enable(int bit) {
    return aig.or(get(KINDS * bit + ASSIGNED), scheduled(bit));
  }

  /** True where a jump out of the block with this label is under way. */
  int leaving(int label) {
    return get(-1 - label);
  }

  void setLeaving(int label, int literal) {
    set(-1 - label, literal);
  }

  void branch(int condition, Runnable then, Runnable otherwise) {
    if (Aig.isConstant(condition)) {
      (condition == Aig.TRUE ? then : otherwise).run();
      return;
    }
    IntArrayList changed = new IntArrayList();
    IntIntHashMap ifTrue = aside(condition, then, changed);
    IntIntHashMap ifFalse = aside(Aig.not(condition), otherwise, changed);
    IntHashSet merged = new IntHashSet();
    for (int i = 0; i < changed.size(); i++) {
      int slot = changed.get(i);
      if (merged.add(slot)) {
        int high = ifTrue.containsKey(slot) ? ifTrue.get(slot) : get(slot);
        int low = ifFalse.containsKey(slot) ? ifFalse.get(slot) : get(slot);
        set(
            slot,
            changed.size() > MEMORY_SLOTS
                ? enabled(condition, high, low)
                : aig.mux(condition, high, low));
      }
    }
  }

  /** A mux that joins its condition to that of a write below it, which a whole word then shares. */
  private int enabled(int condition, int high, int low) {
    int[] ways = Aig.inverted(high) ? aig.operands(high) : new int[0];
    if (ways.length == 2 && Aig.inverted(ways[0]) && Aig.inverted(ways[1])) {
      for (int way = 0; way < 2; way++) {
        int[] keeping = aig.operands(ways[way]);
        int[] writing = aig.operands(ways[1 - way]);
        for (int k = 0; k < keeping.length; k++) {
          for (int w = 0; w < writing.length; w++) {
            if (keeping[k] == low && keeping[1 - k] == Aig.not(writing[w])) {
              return aig.mux(aig.and(condition, writing[w]), writing[1 - w], low);
            }
          }
        }
      }
    }
    return aig.mux(condition, high, low);
  }

  /** Runs one way, takes back what it did, and returns that. */
  private IntIntHashMap aside(int condition, Runnable way, IntArrayList changed) {
    int mark = journal.size();
    int outer = guard;
    guard = aig.and(outer, condition);
    depth++;
    way.run();
    depth--;
    guard = outer;
    IntIntHashMap outcome = new IntIntHashMap();
    while (journal.size() > mark) {
      int old = journal.removeLast();
      int slot = journal.removeLast();
      if (outcome.putIfAbsent(slot, slots.get(slot))) {
        changed.add(slot);
      }
      slots.put(slot, old);
    }
    return outcome;
  }

  private int get(int slot) {
    int literal = slots.getOrDefault(slot, UNTOUCHED);
    if (literal != UNTOUCHED) {
      return literal;
    }
    return slot < 0 || slot % KINDS >= ASSIGNED ? Aig.FALSE : kept.applyAsInt(slot / KINDS);
  }

  private void set(int slot, int literal) {
    if (depth > 0) {
      journal.add(slot, slots.getOrDefault(slot, UNTOUCHED));
    }
    slots.put(slot, literal);
  }
}
