package equistim.internal.constrain;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Syntax;
import equistim.internal.limits.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Turns the syntax of one sequence into an {@link Automaton}, by Glushkov's construction. */
final class Sequences {
  /** A part of the automaton; {@code empty} says that it also matches no cycle at all. */
  private record Fragment(BitSet first, BitSet last, boolean empty) {}

  private static final Fragment EMPTY = new Fragment(new BitSet(), new BitSet(), true);
  private static final int UNBOUNDED = -1;

  /** In a product, the place of a side that has matched already. */
  private static final int DONE = -1;

  private final AigBuilder aig;
  private final Expressions expressions;
  private final String place;
  private final IntArrayList guards = new IntArrayList();
  private final List<BitSet> follow = new ArrayList<>();
  private final Set<Syntax> spine = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Automaton.Part> parts = new ArrayList<>();
  private int work;

  private Sequences(AigBuilder aig, Expressions expressions, String place) {
    this.aig = aig;
    this.expressions = expressions;
    this.place = place;
  }

  /** With {@code thenOneCycle}, the automaton of {@code sequence ##1 1}. */
  static Automaton automaton(
      Syntax sequence, boolean thenOneCycle, AigBuilder aig, Expressions expressions) {
    Sequences builder = new Sequences(aig, expressions, sequence.span().place());
    for (Syntax part = sequence; part instanceof Syntax.Delay delay; part = delay.left()) {
      builder.spine.add(delay);
    }
    Fragment whole = builder.fragment(sequence);
    if (thenOneCycle) {
      whole = builder.then(whole, builder.cycle(Aig.TRUE));
    }
    return new Automaton(
        builder.guards,
        builder.follow,
        (BitSet) whole.first.clone(),
        (BitSet) whole.last.clone(),
        whole.empty,
        builder.parts);
  }

  /** Whether a node can only be a sequence, and not a property of any other kind. */
  static boolean isSequence(Syntax syntax) {
    if (syntax instanceof Syntax.Join join) {
      return join.operator().matches("and|or")
          ? isSequence(join.right()) && isSequence(join.left())
          : join.operator().matches("throughout|within|intersect");
    }
    return !(syntax instanceof Syntax.Temporal)
        || syntax instanceof Syntax.Delay
        || syntax instanceof Syntax.Repeat
        || (syntax instanceof Syntax.Wrapped wrapped && wrapped.keyword().equals("first_match"));
  }

  private Fragment fragment(Syntax syntax) {
    // Repeating something that matches no cycle adds no position, but takes time all the same.
    Limits.SEQUENCE_LENGTH.check(++work / 16, place);
    if (syntax instanceof Syntax.Delay delay) {
      return delay(delay);
    } else if (syntax instanceof Syntax.Repeat repeat) {
      return repeat(repeat);
    } else if (syntax instanceof Syntax.Join join && join.operator().equals("or")) {
      return either(fragment(join.left()), fragment(join.right()));
    } else if (syntax instanceof Syntax.Join join && join.operator().equals("throughout")) {
      int condition = expressions.condition(join.left());
      int from = guards.size();
      Fragment inner = fragment(join.right());
      IntStream.range(from, guards.size())
          .forEach(p -> guards.set(p, aig.and(guards.get(p), condition)));
      return inner;
    } else if (syntax instanceof Syntax.Join join && join.operator().matches("and|intersect")) {
      return product(fragment(join.left()), fragment(join.right()), join.operator().equals("and"));
    } else if (syntax instanceof Syntax.Join join && join.operator().equals("within")) {
      Supplier<Fragment> any = () -> times(() -> cycle(Aig.TRUE), 0, UNBOUNDED);
      return product(
          then(then(any.get(), fragment(join.left())), any.get()), fragment(join.right()), false);
    } else if (syntax instanceof Syntax.Wrapped wrapped && isSequence(wrapped)) {
      return firstMatch(fragment(wrapped.operand()));
    } else if (syntax instanceof Syntax.Temporal) {
      throw syntax
          .span()
          .error(
              "expected a sequence here; |->, |=>, not and the other operators of properties belong"
                  + " at the top of an assumption",
              "\n  to see a and then b, write a ##1 b");
    }
    return cycle(expressions.condition(syntax));
  }

  private Fragment delay(Syntax.Delay delay) {
    int least = least(delay.cycles(), delay);
    int most = most(delay.cycles(), least);
    int from = guards.size();
    Fragment left = delay.left() == null ? cycle(Aig.TRUE) : fragment(delay.left());
    if (delay.left() != null && spine.remove(delay)) {
      parts.add(new Automaton.Part(delay.left().span().text(), left.last));
    }
    int middle = guards.size();
    Fragment right = fragment(delay.right());
    // Fusing copies the edges of both sides, so it comes before any edge joins them.
    Fragment fused = least == 0 ? fuse(left, right, from, middle) : null;
    if (fused != null && most == 0) {
      return fused;
    }
    Fragment gap =
        times(() -> cycle(Aig.TRUE), Math.max(0, least - 1), most == UNBOUNDED ? most : most - 1);
    Fragment apart = then(then(left, gap), right);
    return fused == null ? apart : either(fused, apart);
  }

  /**
   * {@code left ##0 right}: a new position for each last one of the left and first of the right.
   */
  private Fragment fuse(Fragment left, Fragment right, int leftFrom, int leftTo) {
    BitSet first = (BitSet) left.first.clone();
    BitSet last = (BitSet) right.last.clone();
    left.last.stream()
        .forEach(
            p ->
                right.first.stream()
                    .forEach(
                        q -> {
                          int both = position(aig.and(guards.get(p), guards.get(q)));
                          follow.get(both).or(follow.get(q));
                          first.set(both, left.first.get(p));
                          last.set(both, right.last.get(q));
                          IntStream.range(leftFrom, leftTo)
                              .filter(before -> follow.get(before).get(p))
                              .forEach(before -> follow.get(before).set(both));
                        }));
    return new Fragment(first, last, false);
  }

  /** Both sides from one start to one end or, if they may {@code wait}, to the later end. */
  private Fragment product(Fragment a, Fragment b, boolean wait) {
    record Pair(int left, int right) {}
    Map<Pair, Integer> numbers = new HashMap<>();
    List<Pair> pairs = new ArrayList<>();
    int from = guards.size();
    BitSet first = new BitSet();
    BitSet last = new BitSet();
    for (int i = -1; i < pairs.size(); i++) {
      BitSet onward = i < 0 ? first : follow.get(from + i);
      int[] lefts = i < 0 ? choices(a.first, wait && a.empty) : after(a, pairs.get(i).left, wait);
      int[] rights = i < 0 ? choices(b.first, wait && b.empty) : after(b, pairs.get(i).right, wait);
      for (int p : lefts) {
        for (int q : rights) {
          if (p == DONE && q == DONE) {
            continue;
          }
          Pair pair = new Pair(p, q);
          Integer number = numbers.get(pair);
          if (number == null) {
            number = position(aig.and(guardOf(p), guardOf(q)));
            numbers.put(pair, number);
            pairs.add(pair);
            last.set(number, (p == DONE || a.last.get(p)) && (q == DONE || b.last.get(q)));
          }
          onward.set(number);
        }
      }
    }
    return new Fragment(first, last, a.empty && b.empty);
  }

  private int[] after(Fragment side, int position, boolean wait) {
    return position == DONE
        ? new int[] {DONE}
        : choices(follow.get(position), wait && side.last.get(position));
  }

  private static int[] choices(BitSet positions, boolean orDone) {
    return IntStream.concat(positions.stream(), orDone ? IntStream.of(DONE) : IntStream.empty())
        .toArray();
  }

  private int guardOf(int position) {
    return position == DONE ? Aig.TRUE : guards.get(position);
  }

  /** The subset construction, in which a set of positions ends as soon as one of them does. */
  private Fragment firstMatch(Fragment inner) {
    if (inner.empty) {
      return EMPTY;
    }
    Map<BitSet, BitSet> entries = new HashMap<>();
    Map<Integer, BitSet> successors = new LinkedHashMap<>();
    List<BitSet> sets = new ArrayList<>(List.of(inner.first));
    BitSet last = new BitSet();
    for (int s = 0; s < sets.size(); s++) {
      BitSet set = sets.get(s);
      BitSet entry = new BitSet();
      if (entries.putIfAbsent(set, entry) != null) {
        continue;
      }
      int[] ends = set.stream().filter(inner.last::get).map(guards::get).toArray();
      if (ends.length > 0) {
        int end = position(aig.any(ends));
        entry.set(end);
        last.set(end);
      }
      outcomes(set, inner.last, Aig.not(aig.any(ends)))
          .forEach(
              (next, condition) -> {
                int position = position(condition);
                entry.set(position);
                successors.put(position, next);
                sets.add(next);
              });
    }
    successors.forEach((p, next) -> follow.get(p).or(requireNonNull(entries.get(next))));
    return new Fragment(requireNonNull(entries.get(inner.first)), last, false);
  }

  /** The sets that can follow a set in which nothing ends, each with its condition. */
  private Map<BitSet, Integer> outcomes(BitSet set, BitSet last, int condition) {
    Map<Integer, BitSet> byGuard = new LinkedHashMap<>();
    set.stream()
        .filter(p -> !last.get(p))
        .forEach(p -> byGuard.merge(guards.get(p), follow.get(p), Sequences::union));
    Map<BitSet, Integer> outcomes = Map.of(new BitSet(), condition);
    for (Map.Entry<Integer, BitSet> step : byGuard.entrySet()) {
      Map<BitSet, Integer> split = new LinkedHashMap<>();
      outcomes.forEach(
          (next, before) -> {
            split.merge(union(next, step.getValue()), aig.and(before, step.getKey()), aig::or);
            split.merge(next, aig.and(before, Aig.not(step.getKey())), aig::or);
          });
      split.values().removeIf(literal -> literal == Aig.FALSE);
      Limits.SEQUENCE_LENGTH.check(split.size(), place);
      outcomes = split;
    }
    Map<BitSet, Integer> alive = new LinkedHashMap<>(outcomes);
    alive.remove(new BitSet());
    return alive;
  }

  private Fragment repeat(Syntax.Repeat repeat) {
    int least = least(repeat.times(), repeat);
    int most = most(repeat.times(), least);
    if (repeat.operator().equals("[*")) {
      return times(() -> fragment(repeat.operand()), least, most);
    }
    int event = expressions.condition(repeat.operand());
    Supplier<Fragment> waiting = () -> times(() -> cycle(Aig.not(event)), 0, UNBOUNDED);
    Fragment events = times(() -> then(waiting.get(), cycle(event)), least, most);
    return repeat.operator().equals("[->") ? events : then(events, waiting.get());
  }

  private Fragment times(Supplier<Fragment> copy, int least, int most) {
    Fragment whole = EMPTY;
    for (int i = 0; i < least; i++) {
      whole = then(whole, copy.get());
    }
    if (most == UNBOUNDED) {
      Fragment loop = copy.get();
      return then(whole, either(then(loop, loop), EMPTY));
    }
    Fragment any = whole;
    for (int i = least; i < most; i++) {
      whole = then(whole, copy.get());
      any = either(any, whole);
    }
    return any;
  }

  private Fragment then(Fragment a, Fragment b) {
    a.last.stream().forEach(p -> follow.get(p).or(b.first));
    return new Fragment(
        a.empty ? union(a.first, b.first) : a.first,
        b.empty ? union(a.last, b.last) : b.last,
        a.empty && b.empty);
  }

  private static Fragment either(Fragment a, Fragment b) {
    return new Fragment(union(a.first, b.first), union(a.last, b.last), a.empty || b.empty);
  }

  private Fragment cycle(int guard) {
    BitSet only = new BitSet();
    only.set(position(guard));
    return new Fragment(only, only, false);
  }

  private int position(int guard) {
    guards.add(guard);
    follow.add(new BitSet());
    return Limits.SEQUENCE_LENGTH.check(guards.size(), place) - 1;
  }

  private int least(Syntax.Bounds bounds, Syntax whole) {
    if (bounds.low() == null) {
      throw whole.span().error("$ can only be the upper end of a range");
    }
    return count(bounds.low(), 0);
  }

  private int most(Syntax.Bounds bounds, int least) {
    return bounds.high() == null ? UNBOUNDED : count(bounds.high(), least);
  }

  private int count(Syntax syntax, int least) {
    long value = expressions.number(syntax);
    if (value < least) {
      throw syntax.span().error("this must be at least " + least);
    }
    return Limits.SEQUENCE_LENGTH.check(value, place);
  }

  static BitSet union(BitSet a, BitSet b) {
    BitSet both = (BitSet) a.clone();
    both.or(b);
    return both;
  }
}
