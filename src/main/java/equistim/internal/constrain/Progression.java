package equistim.internal.constrain;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Syntax;
import equistim.internal.limits.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The monitor of any property, by progression. A <i>term</i> is something that must hold from the
 * next cycle on, and a <i>clause</i> a choice of terms. What an attempt still owes is a conjunction
 * of clauses, so attempts need not be told apart: a register for each clause says that some attempt
 * owes it. The empty clause is a failure.
 */
final class Progression {
  /** What one cycle leaves to do: each clause, with the condition under which it is owed. */
  private record Debt(Map<BitSet, Integer> clauses) {}

  private static final Debt NOTHING = new Debt(Map.of());
  private static final Debt FAILURE = new Debt(Map.of(new BitSet(), Aig.TRUE));
  private static final int MOST_FOR_DOMINANCE = 300;

  private final AigBuilder aig;
  private final Expressions expressions;
  private final String place;

  /** By term: what it leaves to do after the cycle in which it is due. */
  private final List<Debt> terms = new ArrayList<>();

  /** The terms that must not be left unfinished. */
  private final BitSet strong = new BitSet();

  private int work;

  Progression(AigBuilder aig, Expressions expressions, String place) {
    this.aig = aig;
    this.expressions = expressions;
    this.place = place;
  }

  Properties.Verdict monitor(Syntax property, int trigger, int enabled, Monitors monitors) {
    Map<BitSet, Integer> arriving = new LinkedHashMap<>();
    List<BitSet> clauses = new ArrayList<>();
    IntArrayList pending = new IntArrayList();
    Debt debt = when(trigger, debt(property, true));
    for (int done = 0; ; done++) {
      for (Map.Entry<BitSet, Integer> owed : when(enabled, debt).clauses.entrySet()) {
        if (!owed.getKey().isEmpty() && !arriving.containsKey(owed.getKey())) {
          clauses.add(owed.getKey());
          pending.add(monitors.open());
          Limits.SEQUENCE_LENGTH.check(clauses.size(), place);
        }
        arriving.merge(owed.getKey(), owed.getValue(), aig::or);
      }
      if (done == clauses.size()) {
        break;
      }
      debt =
          when(
              pending.get(done),
              clauses.get(done).stream().mapToObj(terms::get).reduce(FAILURE, this::either));
    }
    int unfinished = Aig.FALSE;
    for (int c = 0; c < clauses.size(); c++) {
      BitSet clause = clauses.get(c);
      int owed = arriving.getOrDefault(clause, Aig.FALSE);
      unfinished = aig.or(unfinished, contains(strong, clause) ? owed : Aig.FALSE);
      // A clause that a narrower one implies is dropped, which saves states.
      for (int d = 0; d < clauses.size() && clauses.size() <= MOST_FOR_DOMINANCE; d++) {
        if (d != c && contains(clause, clauses.get(d))) {
          owed = aig.and(owed, Aig.not(arriving.getOrDefault(clauses.get(d), Aig.FALSE)));
        }
      }
      monitors.connect(pending.get(c), owed);
    }
    return new Properties.Verdict(arriving.getOrDefault(new BitSet(), Aig.FALSE), unfinished);
  }

  /** What an attempt of a property, or of its negation, owes after its first cycle. */
  private Debt debt(Syntax property, boolean holds) {
    Limits.SEQUENCE_LENGTH.check(++work / 256, place);
    if (Sequences.isSequence(property)) {
      return along(automaton(property, false), holds, holds ? NOTHING : FAILURE, false);
    } else if (property instanceof Syntax.Not not) {
      return debt(not.operand(), !holds);
    } else if (property instanceof Syntax.If choice) {
      int condition = expressions.condition(choice.condition());
      Debt vacuous = holds ? NOTHING : FAILURE;
      return both(
          when(condition, debt(choice.then(), holds)),
          when(
              Aig.not(condition),
              choice.otherwise() == null ? vacuous : debt(choice.otherwise(), holds)));
    } else if (property instanceof Syntax.Wrapped wrapped) {
      return along(
          automaton(wrapped.operand(), false),
          holds,
          holds ? NOTHING : FAILURE,
          holds && wrapped.keyword().equals("strong"));
    } else if (property instanceof Syntax.Window window) {
      return along(
          automaton(window.cycles(), false),
          window.every() != holds,
          debt(window.operand(), holds),
          holds && window.strong());
    } else if (property instanceof Syntax.Join join) {
      return joined(join, holds);
    }
    throw property.span().error("disable iff belongs in front of a whole property");
  }

  private Debt joined(Syntax.Join join, boolean holds) {
    String operator = join.operator();
    Supplier<Debt> left = () -> debt(join.left(), holds);
    Debt right = debt(join.right(), holds);
    return switch (operator) {
      case "|->", "|=>", "#-#", "#=#" ->
          along(
              automaton(join.left(), operator.contains("=")),
              operator.startsWith("#") == holds,
              right,
              false);
      case "and", "or" -> combine(operator.equals("and") == holds, left.get(), right);
      case "implies" -> combine(!holds, debt(join.left(), !holds), right);
      case "iff" ->
          both(
              either(debt(join.left(), false), right),
              either(debt(join.left(), true), debt(join.right(), !holds)));
      default -> {
        Debt meanwhile = left.get();
        Debt release = operator.endsWith("_with") ? combine(holds, meanwhile, right) : right;
        int again = term(holds && operator.startsWith("s_"));
        terms.set(again, combine(!holds, release, combine(holds, meanwhile, next(again))));
        yield terms.get(again);
      }
    };
  }

  /** Some match, or every match, must be followed by {@code then} in its last cycle. */
  private Debt along(Automaton automaton, boolean some, Debt then, boolean isStrong) {
    Map<BitSet, Integer> numbers = new HashMap<>();
    List<BitSet> choices = new ArrayList<>();
    for (int p : automaton.positions().stream().toArray()) {
      BitSet follow = automaton.follow(p);
      if (!follow.isEmpty() && !numbers.containsKey(follow)) {
        numbers.put(follow, term(isStrong));
        choices.add(follow);
      }
    }
    choices.add(automaton.first());
    Debt debt = NOTHING;
    for (BitSet choice : choices) {
      debt = some ? FAILURE : NOTHING;
      for (int p : choice.stream().toArray()) {
        Integer onward = numbers.get(automaton.follow(p));
        Debt passed = onward == null ? then : next(onward);
        if (onward != null && automaton.isLast(p)) {
          passed = combine(!some, passed, then);
        }
        int guard = automaton.guard(p);
        Debt missed = some ? when(Aig.not(guard), FAILURE) : NOTHING;
        debt = combine(!some, debt, both(missed, when(guard, passed)));
      }
      Integer term = numbers.get(choice);
      if (term != null) {
        terms.set(term, debt);
      }
    }
    return debt;
  }

  private Automaton automaton(Syntax sequence, boolean thenOneCycle) {
    return Sequences.automaton(sequence, thenOneCycle, aig, expressions);
  }

  private int term(boolean isStrong) {
    strong.set(terms.size(), isStrong);
    terms.add(NOTHING);
    return Limits.SEQUENCE_LENGTH.check(terms.size(), place) - 1;
  }

  private static Debt next(int term) {
    BitSet clause = new BitSet();
    clause.set(term);
    return new Debt(Map.of(clause, Aig.TRUE));
  }

  private Debt when(int condition, Debt debt) {
    Map<BitSet, Integer> clauses = new LinkedHashMap<>();
    debt.clauses.forEach((clause, owed) -> add(clauses, clause, aig.and(condition, owed)));
    return new Debt(clauses);
  }

  private Debt combine(boolean conjunction, Debt a, Debt b) {
    return conjunction ? both(a, b) : either(a, b);
  }

  private Debt both(Debt a, Debt b) {
    Map<BitSet, Integer> clauses = new LinkedHashMap<>(a.clauses);
    b.clauses.forEach((clause, owed) -> add(clauses, clause, owed));
    return new Debt(clauses);
  }

  private Debt either(Debt a, Debt b) {
    Map<BitSet, Integer> clauses = new LinkedHashMap<>();
    a.clauses.forEach(
        (one, owedOne) ->
            b.clauses.forEach(
                (other, owedOther) ->
                    add(clauses, Sequences.union(one, other), aig.and(owedOne, owedOther))));
    return new Debt(clauses);
  }

  private void add(Map<BitSet, Integer> clauses, BitSet clause, int condition) {
    Limits.SEQUENCE_LENGTH.check(++work / 256, place);
    if (condition != Aig.FALSE) {
      clauses.merge(clause, condition, aig::or);
    }
  }

  private static boolean contains(BitSet whole, BitSet part) {
    return part.stream().allMatch(whole::get);
  }
}
