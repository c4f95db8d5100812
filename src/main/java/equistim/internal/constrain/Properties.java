package equistim.internal.constrain;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Syntax;
import equistim.internal.limits.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds the monitors that follow sequences and properties through a trace. */
final class Properties {
  private final AigBuilder aig;
  private final Expressions expressions;
  private final Monitors monitors;

  /** While this is false, every attempt is abandoned. */
  private final int enabled;

  Properties(AigBuilder aig, Expressions expressions, Monitors monitors, int enabled) {
    this.aig = aig;
    this.expressions = expressions;
    this.monitors = monitors;
    this.enabled = enabled;
  }

  /**
   * True in each cycle in which a match of the sequence ends; it may have begun in a warm-up or
   * not.
   */
  int matches(Syntax sequence, boolean withinTrace) {
    return matches(sequence, Aig.TRUE, withinTrace);
  }

  /** The same for the attempts that begin whenever {@code trigger} is true. */
  int matches(Syntax sequence, int trigger, boolean withinTrace) {
    return matches(Sequences.automaton(sequence, false, aig, expressions), trigger, withinTrace);
  }

  /**
   * True in each cycle in which an attempt, begun whenever {@code trigger} was true, is seen to
   * fail.
   */
  int failure(Syntax property, int trigger) {
    if (property instanceof Syntax.Join join && join.operator().startsWith("|")) {
      return failure(
          join.right(),
          matches(
              Sequences.automaton(join.left(), join.operator().equals("|=>"), aig, expressions),
              trigger,
              false));
    }
    if (property instanceof Syntax.Not not) {
      return matches(Sequences.automaton(not.operand(), false, aig, expressions), trigger, false);
    }
    return new Obligations(
            Sequences.automaton(property, false, aig, expressions), property.span().place())
        .failure(trigger);
  }

  /** A register for each position says that some attempt passed it in the cycle before. */
  private int matches(Automaton automaton, int trigger, boolean withinTrace) {
    int[] positions = automaton.positions().stream().toArray();
    int[] waiting = Arrays.stream(positions).filter(p -> !automaton.follow(p).isEmpty()).toArray();
    int[] passed = new int[automaton.positions().length()];
    int[] active = new int[passed.length];
    automaton.first().stream().forEach(p -> active[p] = trigger);
    for (int p : waiting) {
      passed[p] = withinTrace ? monitors.openPerTrace() : monitors.open();
      automaton.follow(p).stream().forEach(q -> active[q] = aig.or(active[q], passed[p]));
    }
    Arrays.stream(positions)
        .forEach(p -> active[p] = aig.all(active[p], automaton.guard(p), enabled));
    for (int p : waiting) {
      // An attempt that can find nothing that another will not is dropped, which saves states.
      int outdone =
          aig.any(
              Arrays.stream(waiting)
                  .filter(q -> outranks(q, p, automaton.dominates(q, p), automaton.dominates(p, q)))
                  .map(q -> active[q])
                  .toArray());
      monitors.connect(passed[p], aig.and(active[p], Aig.not(outdone)));
    }
    return aig.any(
        Arrays.stream(positions).filter(automaton::isLast).map(p -> active[p]).toArray());
  }

  /** A strict order within a preorder: of two equals, the earlier wins. */
  private static boolean outranks(int a, int b, boolean aOverB, boolean bOverA) {
    return aOverB && (!bOverA || a < b);
  }

  /**
   * Attempts that must each find a match. One attempt's state is the set of positions that it may
   * try next; a register for each such set says that some attempt is in it.
   */
  private final class Obligations {
    private static final int MOST_FOR_DOMINANCE = 300;

    private final Automaton automaton;
    private final String place;
    private final Map<BitSet, Integer> numbers = new HashMap<>();
    private final List<BitSet> states = new ArrayList<>();
    private final IntArrayList pending = new IntArrayList();
    private final IntArrayList arriving = new IntArrayList();
    private int failure = Aig.FALSE;
    private int branches;

    Obligations(Automaton automaton, String place) {
      this.automaton = automaton;
      this.place = place;
    }

    int failure(int trigger) {
      branch(automaton.first(), new BitSet(), aig.and(trigger, enabled));
      for (int s = 0; s < states.size(); s++) {
        branch(states.get(s), new BitSet(), aig.and(pending.get(s), enabled));
      }
      for (int s = 0; s < states.size(); s++) {
        // An attempt that cannot fail before another does is dropped.
        int outdone = Aig.FALSE;
        for (int t = 0; t < states.size() && states.size() <= MOST_FOR_DOMINANCE; t++) {
          if (outranks(
              t,
              s,
              automaton.covers(states.get(s), states.get(t)),
              automaton.covers(states.get(t), states.get(s)))) {
            outdone = aig.or(outdone, arriving.get(t));
          }
        }
        monitors.connect(pending.get(s), aig.and(arriving.get(s), Aig.not(outdone)));
      }
      return failure;
    }

    /** Splits on the guard of one open position after another, under a condition. */
    private void branch(BitSet open, BitSet next, int condition) {
      if (condition == Aig.FALSE) {
        return;
      }
      Limits.SEQUENCE_LENGTH.check(++branches / 64, place);
      if (open.isEmpty()) {
        arrive(next, condition);
        return;
      }
      int guard = automaton.guard(open.nextSetBit(0));
      for (int holds : new int[] {guard, Aig.not(guard)}) {
        BitSet rest = (BitSet) open.clone();
        BitSet more = (BitSet) next.clone();
        boolean matched = false;
        for (int p :
            open.stream()
                .filter(position -> Aig.node(automaton.guard(position)) == Aig.node(guard))
                .toArray()) {
          rest.clear(p);
          if (automaton.guard(p) == holds) {
            matched |= automaton.isLast(p);
            more.or(automaton.follow(p));
          }
        }
        if (!matched) {
          branch(rest, more, aig.and(condition, holds));
        }
      }
    }

    private void arrive(BitSet state, int condition) {
      if (state.isEmpty()) {
        failure = aig.or(failure, condition);
        return;
      }
      int number =
          numbers.computeIfAbsent(
              state,
              fresh -> {
                states.add(fresh);
                pending.add(monitors.open());
                arriving.add(Aig.FALSE);
                return Limits.SEQUENCE_LENGTH.check(states.size(), place) - 1;
              });
      arriving.set(number, aig.or(arriving.get(number), condition));
    }
  }
}
