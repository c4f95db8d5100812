package equistim.internal.flow;

import static java.util.Objects.requireNonNull;

import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says whose each register of a task is: a word's of the design, or a constraint's. */
final class Holders {
  /** An array, a register, or the monitor of a constraint, which has no word. */
  record Holder(String name, @Nullable Word word) {}

  private final @Nullable Holder[] holders;

  Holders(Task task) {
    Problem problem = task.problem();
    holders = new Holder[problem.registers().size()];
    Map<Name, int[]> numbers = task.circuit().registerNumbers();
    Map<String, Holder> byPath = new HashMap<>();
    for (Word word : task.circuit().signals().registers()) {
      Holder holder = byPath.computeIfAbsent(word.name().path(), path -> new Holder(path, word));
      Arrays.stream(requireNonNull(numbers.get(word.name())))
          .filter(r -> r >= 0)
          .forEach(r -> holders[r] = holder);
    }
    int[] unnamed = IntStream.range(0, holders.length).filter(r -> holders[r] == null).toArray();
    Cones monitors =
        new Cones(
            problem.aig(), Arrays.stream(unnamed).mapToObj(problem.registers()::get).toList());
    for (Constrained.Item item : task.constrained().items()) {
      Holder holder = new Holder("the monitor of " + item.description(), null);
      monitors.registers(item.literal()).stream()
          .filter(m -> holders[unnamed[m]] == null)
          .forEach(m -> holders[unnamed[m]] = holder);
    }
  }

  Holder of(int register) {
    Holder holder = holders[register];
    return holder == null ? new Holder("unnamed registers", null) : holder;
  }
}
