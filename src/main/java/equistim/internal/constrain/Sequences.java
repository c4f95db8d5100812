package equistim.internal.constrain;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Syntax;
import equistim.internal.limits.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Turns the syntax of one sequence into an {@link Automaton}, by Glushkov's construction. */
final class Sequences {
  /** A part of the automaton; {@code empty} says that it also matches no cycle at all. */
  private record Fragment(BitSet first, BitSet last, boolean empty) {}

  private static final Fragment EMPTY = new Fragment(new BitSet(), new BitSet(), true);
  private static final int UNBOUNDED = -1;

  private final AigBuilder aig;
  private final Expressions expressions;
  private final String place;
  private final IntArrayList guards = new IntArrayList();
  private final List<BitSet> follow = new ArrayList<>();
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
    Fragment whole = builder.fragment(sequence);
    if (thenOneCycle) {
      whole = builder.then(whole, builder.cycle(Aig.TRUE));
    }
    return new Automaton(
        builder.guards, builder.follow, (BitSet) whole.first.clone(), (BitSet) whole.last.clone());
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
    } else if (syntax instanceof Syntax.Temporal) {
      throw syntax
          .span()
          .error(
              "expected a sequence here; |->, |=> and not belong at the top of an assumption",
              "\n  to see a and then b, write a ##1 b");
    }
    return cycle(expressions.condition(syntax));
  }

  private Fragment delay(Syntax.Delay delay) {
    int least = least(delay.cycles(), delay);
    int most = most(delay.cycles(), least);
    int from = guards.size();
    Fragment left = delay.left() == null ? cycle(Aig.TRUE) : fragment(delay.left());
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

  private static BitSet union(BitSet a, BitSet b) {
    BitSet both = (BitSet) a.clone();
    both.or(b);
    return both;
  }
}
