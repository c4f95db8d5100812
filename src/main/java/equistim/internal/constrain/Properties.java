package equistim.internal.constrain;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Syntax;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** Builds the monitors that follow sequences and properties through a trace. */
final class Properties {
  /**
   * How the attempts of a property stand in a cycle.
   *
   * @param fails some attempt is seen to fail
   * @param unfinished some attempt still owes what a strong operator demands
   */
  record Verdict(int fails, int unfinished) {}

  /** A {@code dist}, and the literal that says when it applies. */
  record Weighing(Syntax.Dist dist, int condition) {}

  private final List<Weighing> weighings = new ArrayList<>();
  private List<Constrained.Stage> stages = List.of();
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
    Syntax bare =
        sequence instanceof Syntax.Wrapped wrapped && !Sequences.isSequence(wrapped)
            ? wrapped.operand()
            : sequence;
    return matches(automaton(bare, false), trigger, withinTrace);
  }

  /**
   * Follows the attempts that begin whenever {@code trigger} is true. The usual forms are taken
   * apart here, into small monitors of their own; {@link Progression} does the rest.
   */
  Verdict check(Syntax property, int trigger) {
    String place = property.span().place();
    if (property instanceof Syntax.Join join && join.operator().startsWith("|")) {
      Automaton antecedent = automaton(join.left(), join.operator().equals("|=>"));
      return check(join.right(), matches(antecedent, trigger, false));
    } else if (property instanceof Syntax.Join join
        && join.operator().equals("and")
        && !matchesEmpty(join.left())
        && !matchesEmpty(join.right())) {
      return both(check(join.left(), trigger), check(join.right(), trigger));
    } else if (property instanceof Syntax.If choice) {
      int condition = expressions.condition(choice.condition());
      Verdict then = check(choice.then(), aig.and(trigger, condition));
      return choice.otherwise() == null
          ? then
          : both(then, check(choice.otherwise(), aig.and(trigger, Aig.not(condition))));
    } else if (property instanceof Syntax.Window window && window.every() && !window.strong()) {
      return check(window.operand(), matches(automaton(window.cycles(), false), trigger, false));
    } else if (property instanceof Syntax.Not not && Sequences.isSequence(not.operand())) {
      return new Verdict(matches(automaton(not.operand(), false), trigger, false), Aig.FALSE);
    } else if (Sequences.isSequence(property)) {
      int fails = new Obligations(automaton(property, false), place).failure(trigger);
      findWeighings(property, () -> aig.and(trigger, enabled));
      return new Verdict(fails, Aig.FALSE);
    }
    return new Progression(aig, expressions, place).monitor(property, trigger, enabled, monitors);
  }

  /** The stages of the cover or target whose matches were asked for last. */
  List<Constrained.Stage> stages() {
    return stages;
  }

  /** Each {@code dist} that the checked properties demand outright once a condition holds. */
  List<Weighing> weighings() {
    return weighings;
  }

  /** The condition is built only if a {@code dist} needs it. */
  private void findWeighings(Syntax demanded, IntSupplier condition) {
    if (demanded instanceof Syntax.Dist dist) {
      weighings.add(new Weighing(dist, condition.getAsInt()));
    } else if (demanded instanceof Syntax.Binary binary && binary.operator().equals("&&")) {
      findWeighings(binary.left(), condition);
      findWeighings(binary.right(), condition);
    } else if (demanded instanceof Syntax.Binary binary && binary.operator().matches("->|\\|\\|")) {
      findWeighings(binary.right(), also(condition, binary.left(), binary.operator().equals("->")));
    } else if (demanded instanceof Syntax.Choice choice) {
      findWeighings(choice.then(), also(condition, choice.condition(), true));
      findWeighings(choice.otherwise(), also(condition, choice.condition(), false));
    }
  }

  private IntSupplier also(IntSupplier condition, Syntax more, boolean holds) {
    return () -> aig.and(condition.getAsInt(), expressions.condition(more) ^ (holds ? 0 : 1));
  }

  private Verdict both(Verdict a, Verdict b) {
    return new Verdict(aig.or(a.fails, b.fails), aig.or(a.unfinished, b.unfinished));
  }

  private boolean matchesEmpty(Syntax property) {
    if (property instanceof Syntax.Join join && join.operator().equals("and")) {
      return matchesEmpty(join.right()) && matchesEmpty(join.left());
    }
    return Sequences.isSequence(property) && automaton(property, false).matchesEmpty();
  }

  private Automaton automaton(Syntax sequence, boolean thenOneCycle) {
    return Sequences.automaton(sequence, thenOneCycle, aig, expressions);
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
    stages =
        automaton.parts().stream()
            .filter(part -> withinTrace && part.last().intersects(automaton.positions()))
            .map(
                part ->
                    new Constrained.Stage(
                        aig.any(
                            Arrays.stream(positions)
                                .filter(part.last()::get)
                                .map(p -> active[p])
                                .toArray()),
                        Text.printable(part.text().replaceAll("\\s+", " "))))
            .toList();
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
