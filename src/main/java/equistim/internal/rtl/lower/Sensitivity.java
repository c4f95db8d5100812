package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntHashSet;
import equistim.internal.circuit.Aig;
import equistim.internal.rtl.elaborate.Tree;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The sensitivity list of a combinational block. If it lacks something that the block reads, a
 * simulator keeps stale values where a synthesiser would not.
 */
final class Sensitivity {
  private final Draft draft;
  private final Tree.Procedure process;
  private final int[] listed;
  private final BitSet unlisted = new BitSet();
  private boolean examined;
  private Logic.@Nullable Source fault;

  Sensitivity(Draft draft, Tree.Procedure process, Variables run, Evaluator evaluator) {
    this.draft = draft;
    this.process = process;
    listed =
        process.events().stream()
            .flatMapToInt(event -> Arrays.stream(evaluator.value(event.source())))
            .toArray();
    if (listed.length > 0) {
      unlisted.or(run.readBefore);
      unlisted.andNot(run.written);
      Arrays.stream(listed).forEach(literal -> unlisted.clear(Aig.node(literal)));
    }
  }

  /** The settled value of a bit that the block writes. */
  int checked(int bit, int value) {
    if (!examined && !unlisted.isEmpty()) {
      examined = true;
      IntHashSet known = IntHashSet.from(Aig.node(Aig.FALSE));
      Arrays.stream(listed).forEach(literal -> known.add(Aig.node(draft.settle(literal))));
      unlisted.stream()
          .filter(other -> draft.signal(draft.signalOf(other)).storage() != Tree.Storage.LOCAL)
          .filter(other -> !known.contains(Aig.node(draft.settle(2 * other))))
          .findFirst()
          .ifPresent(
              other ->
                  fault =
                      new Logic.Source(
                          Logic.Lack.UNMODELLED,
                          process.place()
                              + ": the block that writes "
                              + draft.name(draft.signalOf(bit))
                              + " reads "
                              + draft.name(draft.signalOf(other))
                              + ", which its sensitivity list lacks; use always @*"));
    }
    return fault == null ? draft.settle(value) : draft.logic.lacking(fault);
  }
}
