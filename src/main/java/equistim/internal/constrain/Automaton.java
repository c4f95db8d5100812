package equistim.internal.constrain;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * A sequence as a position automaton. A match is a path from a first position to a last one, a
 * position for each cycle, along which every position's guard is true.
 */
final class Automaton {
  /** Dominance takes time and gates in the square of the size; it only ever saves states. */
  private static final int MOST_FOR_DOMINANCE = 300;

  /** A beginning of the sequence, and the positions in which it ends. */
  record Part(String text, BitSet last) {}

  private final List<Part> parts;
  private final IntArrayList guards;
  private final List<BitSet> follow;
  private final BitSet first;
  private final BitSet last;
  private final boolean empty;
  private final BitSet useful;
  private final BitSet[] dominators;

  Automaton(
      IntArrayList guards,
      List<BitSet> follow,
      BitSet first,
      BitSet last,
      boolean empty,
      List<Part> parts) {
    this.parts = parts;
    this.empty = empty;
    this.guards = guards;
    this.follow = follow;
    this.first = first;
    this.last = last;
    useful = closure(first, follow);
    List<BitSet> precede = Stream.generate(BitSet::new).limit(follow.size()).toList();
    useful.stream().forEach(p -> follow.get(p).stream().forEach(q -> precede.get(q).set(p)));
    useful.and(closure(last, precede));
    Stream.concat(Stream.of(first, last), follow.stream()).forEach(set -> set.and(useful));
    dominators = dominators();
  }

  /** What comes before each top-level {@code ##}, shortest first. */
  List<Part> parts() {
    return parts;
  }

  BitSet positions() {
    return useful;
  }

  /** Whether the sequence also matches no cycle at all. */
  boolean matchesEmpty() {
    return empty;
  }

  BitSet first() {
    return first;
  }

  boolean isLast(int position) {
    return last.get(position);
  }

  int guard(int position) {
    return guards.get(position);
  }

  BitSet follow(int position) {
    return follow.get(position);
  }

  /** Whether, once both are passed, every match that goes on from p also goes on from q. */
  boolean dominates(int q, int p) {
    return dominators[p].get(q);
  }

  /**
   * Whether every match that goes on at a position of {@code narrow} also does at one of {@code
   * wide}.
   */
  boolean covers(BitSet wide, BitSet narrow) {
    return covers(wide, narrow, dominators);
  }

  private boolean covers(BitSet wide, BitSet narrow, BitSet[] relation) {
    return narrow.stream()
        .allMatch(
            p ->
                wide.stream()
                    .anyMatch(
                        q ->
                            (guard(q) == guard(p) || guard(q) == Aig.TRUE)
                                && (isLast(q) || !isLast(p))
                                && relation[p].get(q)));
  }

  /** The greatest simulation relation, by removing pairs until none fails. */
  private BitSet[] dominators() {
    boolean small =
        useful.cardinality() <= MOST_FOR_DOMINANCE
            && follow.stream().allMatch(next -> next.cardinality() <= 8);
    BitSet[] relation = new BitSet[guards.size()];
    Arrays.setAll(relation, p -> small ? (BitSet) useful.clone() : new BitSet());
    useful.stream().forEach(p -> relation[p].set(p));
    for (boolean changed = small; changed; ) {
      changed = false;
      for (int p = useful.length() - 1; p >= 0; p = useful.previousSetBit(p - 1)) {
        for (int q = relation[p].nextSetBit(0); q >= 0; q = relation[p].nextSetBit(q + 1)) {
          if (!covers(follow.get(q), follow.get(p), relation)) {
            relation[p].clear(q);
            changed = true;
          }
        }
      }
    }
    return relation;
  }

  private static BitSet closure(BitSet start, List<BitSet> edges) {
    BitSet reached = (BitSet) start.clone();
    IntArrayList work = IntArrayList.from(start.stream().toArray());
    while (!work.isEmpty()) {
      BitSet fresh = (BitSet) edges.get(work.removeLast()).clone();
      fresh.andNot(reached);
      reached.or(fresh);
      fresh.stream().forEach(work::add);
    }
    return reached;
  }
}
