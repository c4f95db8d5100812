package equistim.internal.flow;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Focus;
import equistim.internal.constrain.Roles;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Says what made a problem too large for the exact engines, and what would make it smaller. */
final class Causes {
  private static final int MOST_NAMED = 3;

  /**
   * The limit has been passed already, so a larger design is not searched for what loads a
   * register.
   */
  private static final long MOST_WORK = 3_000_000_000L;

  private final Task task;
  private final Problem problem;
  private final Cones cones;
  private final Holders holders;

  /** The registers that the engines had to tell apart. */
  private final BitSet needed;

  private Causes(Task task) {
    this.task = task;
    problem = task.problem();
    cones = new Cones(problem.aig(), problem.registers());
    holders = new Holders(task);
    needed = task.observed().isEmpty() ? task.traced() : cones.registers(problem.roots());
  }

  /**
   * The remedies, as the message of a limit lists them.
   *
   * @param mentions by register, how many sets of hidden states depend on it, if any were built
   */
  static String advice(Task task, Planner.Request request, Map<Integer, Integer> mentions) {
    Causes causes = new Causes(task);
    List<Holders.Holder> largest = causes.largest(mentions);
    List<String> remedies = new ArrayList<>();
    if (task.observed().isEmpty()) {
      Focus.suggestion(task.circuit(), task.problem(), task.tracedBits()).ifPresent(remedies::add);
      remedies.add("--observe auto, which is uniform over control and leaves data hidden");
    }
    remedies.add(
        causes.holding(largest).orElse("fewer --cycles, more --assume, or smaller parameters"));
    if (!request.bestEffort()) {
      remedies.add("sample --best-effort, which searches for legal traces and is not uniform");
    }
    return String.join("\n  or:  ", remedies)
        + (largest.isEmpty() ? "" : "\n  cause: " + causes.describe(largest, !mentions.isEmpty()));
  }

  /** The holders of the most bits; where sets were built, of the bits that these depend on most. */
  private List<Holders.Holder> largest(Map<Integer, Integer> mentions) {
    Map<Holders.Holder, Long> scores = new LinkedHashMap<>();
    needed.stream()
        .forEach(
            r ->
                scores.merge(
                    holders.of(r),
                    mentions.isEmpty() ? 1L : mentions.getOrDefault(r, 0),
                    Long::sum));
    long top = scores.values().stream().mapToLong(score -> score).max().orElse(0);
    return scores.entrySet().stream()
        .filter(entry -> entry.getValue() > top / 4)
        .sorted(Comparator.comparingLong(entry -> -entry.getValue()))
        .limit(MOST_NAMED)
        .map(Map.Entry::getKey)
        .toList();
  }

  private BitSet bitsOf(Holders.Holder holder) {
    BitSet bits = new BitSet();
    needed.stream().filter(r -> holders.of(r).equals(holder)).forEach(bits::set);
    return bits;
  }

  private String describe(List<Holders.Holder> largest, boolean measured) {
    String names =
        largest.stream()
            .map(
                holder ->
                    Text.printable(holder.name())
                        + " ("
                        + Text.count(bitsOf(holder).cardinality(), "bit")
                        + ")")
            .collect(Collectors.joining(", "));
    String text =
        measured
            ? "the sets of hidden states depend most on " + names
            : "of the "
                + needed.cardinality()
                + " state bits that matter, the most are in "
                + names;
    BitSet first = bitsOf(largest.get(0));
    boolean wanted =
        task.observed().isEmpty()
            ? !task.focused()
            : cones.registers(problem.shown()).intersects(first);
    return wanted || largest.get(0).word() == null
        ? text
        : task.constrained().items().stream()
            .filter(item -> cones.registers(item.literal()).intersects(first))
            .findFirst()
            .map(item -> text + "; " + item.description() + " depends on the first")
            .orElse(text);
  }

  /** An assumption that keeps the largest registers from taking new values. */
  private Optional<String> holding(List<Holders.Holder> largest) {
    if ((long) problem.aig().size() * problem.registers().size() > MOST_WORK) {
      return Optional.empty();
    }
    Roles roles = new Roles(task.circuit(), Budget.unlimited());
    for (Holders.Holder holder : largest) {
      Word word = holder.word();
      BitSet read =
          problem
              .aig()
              .cone(bitsOf(holder).stream().map(r -> problem.registers().get(r).next()).toArray());
      List<Word> loaders = word == null ? List.of() : roles.loadedFrom(word);
      Optional<Word> widest =
          (loaders.isEmpty()
                  ? task.circuit().signals().inputs().stream()
                      .filter(
                          input ->
                              input.width() > 1
                                  && Arrays.stream(input.bits())
                                      .anyMatch(bit -> read.get(Aig.node(bit))))
                  : loaders.stream())
              .max(Comparator.comparingInt(Word::width));
      if (widest.isPresent()) {
        String input = Text.printable(widest.get().name().toString());
        return Optional.of(
            "hold "
                + input
                + " constant, or to a few values, as in --assume "
                + Text.shell(input + " inside {0, 1}")
                + ": it feeds "
                + Text.printable(holder.name()));
      }
    }
    return Optional.empty();
  }
}
