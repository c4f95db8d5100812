package equistim.internal.engine.subsets;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.StateSets;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.SetCopier;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.recover.SetRecovery;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds, for drawn traces, the states from which the rest of each can be shown: the backward
 * construction along those traces alone. Recovery asks only which states are in a set, so its runs
 * do not depend on the order of variables, nor on the other traces of a batch.
 */
final class Completions {
  private record Way(int from, int to, BitSet wires) {}

  private record Question(Steps.Step step, Bdd states) {}

  private Completions() {}

  /** Fills in the sets of the traces. */
  static StateSets find(Slice slice, SetRecovery.Traces traces, Budget budget) {
    try (Encoding encoding = new Encoding(slice.problem(), Effort.unlimited(), budget)) {
      Stages stages = new Stages(encoding);
      Steps steps = new Steps(encoding, stages);
      Map<Way, Steps.Step> taken = new HashMap<>();
      Map<Question, Bdd> answers = new HashMap<>();
      Bdd[][] sets = new Bdd[traces.sets().length][slice.problem().cycles() + 1];
      for (int t = 0; t < sets.length; t++) {
        Bdd later = encoding.dd.constant(true);
        int to = Steps.END;
        for (int cycle = sets[t].length - 1; cycle >= 0; cycle--) {
          budget.check();
          Way way =
              new Way(
                  stages.number(row(traces.registers()[t], cycle)),
                  to,
                  row(traces.wires()[t], cycle));
          Steps.Step step =
              taken.computeIfAbsent(way, key -> steps.showing(key.from, key.to, key.wires));
          later =
              answers.computeIfAbsent(
                  new Question(step, later), question -> answer(question, encoding));
          sets[t][cycle] = later;
          to = way.from;
        }
      }
      SetCopier copier =
          new SetCopier(encoding.dd, variable -> slice.registers()[encoding.register(variable)]);
      for (int t = 0; t < sets.length; t++) {
        traces.sets()[t] = Arrays.stream(sets[t]).mapToInt(copier::add).toArray();
      }
      return copier.sets();
    }
  }

  private static Bdd answer(Question question, Encoding encoding) {
    encoding.tidy();
    try (Manager.Scope scope = encoding.dd.scope()) {
      return encoding.dd.keep(
          question.step.before(question.states, question.states.support().stream().toArray()));
    }
  }

  private static BitSet row(BitRows table, int row) {
    return BitSet.valueOf(
        Arrays.copyOfRange(table.words(), row * table.stride(), (row + 1) * table.stride()));
  }
}
