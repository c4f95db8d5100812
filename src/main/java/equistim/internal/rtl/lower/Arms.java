package equistim.internal.rtl.lower;

import equistim.internal.circuit.Structure;
import equistim.internal.rtl.elaborate.Expression;
import equistim.internal.rtl.elaborate.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The arms that one process comes to. One in a loop or a function is taken if it is in any turn.
 */
final class Arms {
  private record Key(int statement, String keyword, int item, String place) {}

  private final Draft draft;
  private final BitSet cases = new BitSet();
  private final Map<Key, Integer> taken = new LinkedHashMap<>();
  private final List<Structure.Choice> choices = new ArrayList<>();

  Arms(Draft draft) {
    this.draft = draft;
  }

  /** An {@code else} that holds nothing but another {@code if} is no arm, as in Verilator. */
  void of(Statement.If s, int guard, int condition) {
    note(s, "if", 0, s.place(), draft.aig.and(guard, condition));
    if (s.otherwise() == null || !(s.otherwise().body() instanceof Statement.If)) {
      note(s, "else", 0, s.place(), draft.aig.and(guard, condition ^ 1));
    }
  }

  /** The number of items stands for the default. */
  void of(Statement.Case s, int item, int guard) {
    if (!cases.get(draft.ordinal(s))) {
      cases.set(draft.ordinal(s));
      Expression subject =
          s.subject() instanceof Expression.Resize wider ? wider.operand() : s.subject();
      if (subject instanceof Expression.Read read) {
        int first = draft.firstBit(read.signal());
        choices.add(
            new Structure.Choice(
                IntStream.range(first, first + draft.width(read.signal()))
                    .map(bit -> 2 * bit)
                    .toArray(),
                s.place(),
                s.values()));
      }
    }
    Statement.Arm arm = item < s.items().size() ? s.items().get(item).arm() : s.otherwise();
    if (arm != null) {
      note(s, item < s.items().size() ? "case" : "default", item, arm.place(), guard);
    }
  }

  void settle(String scope, List<Logic.Trigger> clock) {
    taken.forEach(
        (key, guard) ->
            draft.logic.arms.add(
                new Logic.Arm(
                    scope + key,
                    new Structure.Arm(
                        scope, key.keyword, key.place, draft.settle(guard), !clock.isEmpty()),
                    clock)));
    choices.forEach(
        choice ->
            draft.logic.choices.add(
                new Structure.Choice(
                    Arrays.stream(choice.bits()).map(draft::settle).toArray(),
                    choice.source(),
                    choice.values())));
  }

  private void note(Statement s, String keyword, int item, String place, int guard) {
    taken.merge(new Key(draft.ordinal(s), keyword, item, place), guard, draft.aig::or);
  }
}
