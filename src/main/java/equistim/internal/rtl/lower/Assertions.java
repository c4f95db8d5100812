package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Check;
import equistim.internal.rtl.elaborate.Statement;
import equistim.internal.rtl.elaborate.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What one process does besides assigning: its assertions, the past values that it reads, and its
 * arms.
 */
final class Assertions implements Executor.Effects {
  private final Draft draft;
  private final Flops flops;
  private final Tree.Procedure process;
  private final Consumer<String> warnings;
  private final List<Runnable> settling = new ArrayList<>();
  private final Map<List<Object>, Integer> pasts = new HashMap<>();

  /** Whether the tree has the code that hides from a synthesiser. */
  private final boolean guarded;

  private boolean waited;

  /** The process's own, which are known only once it has run. */
  private int[] clocks = new int[0];

  /** Those that the present assertion names. */
  private int[] named = new int[0];

  Assertions(
      Draft draft,
      Flops flops,
      Tree.Procedure process,
      boolean guarded,
      Consumer<String> warnings) {
    this.guarded = guarded;
    this.draft = draft;
    this.flops = flops;
    this.process = process;
    this.warnings = warnings;
  }

  /** The literals on whose rising edges some events come. */
  static int[] edges(List<Tree.Event> events, Evaluator evaluator) {
    return events.stream()
        .flatMapToInt(
            event -> {
              int bit = evaluator.value(event.source())[0];
              return switch (event.edge()) {
                case RISE -> IntStream.of(bit);
                case FALL -> IntStream.of(Aig.not(bit));
                default -> IntStream.of(bit, Aig.not(bit));
              };
            })
        .distinct()
        .toArray();
  }

  void clockedBy(int[] edges) {
    clocks = edges;
  }

  boolean hasWaited() {
    return waited;
  }

  /** Has the arms of the run that counts settled too. */
  void keep(Arms arms) {
    if (!guarded && !process.scope().bound()) {
      settling.add(() -> arms.settle(process.scope().path(""), triggers(new int[0])));
    }
  }

  void settle() {
    settling.forEach(Runnable::run);
  }

  @Override
  public void assertion(Statement.Assertion s, Executor executor) {
    boolean initial = process.kind() == Tree.Kind.INITIAL;
    String problem =
        initial
            ? "it holds only at power-up, before cycle 0"
            : guarded && s.restricts()
                ? "this restrict is meant for a model checker"
                : s.clock().stream().anyMatch(event -> event.guard() != null)
                    ? "its clock has an iff"
                    : s.problem().isEmpty() ? "" : s.problem() + " is not supported";
    String kind = s.kind().name().toLowerCase(Locale.ROOT);
    String name = process.scope().path(s.label().isEmpty() ? kind + "@" + s.place() : s.label());
    if (!problem.isEmpty()) {
      if (s.kind() == Check.Kind.ASSUME
          && draft.logic.checks.stream().noneMatch(known -> known.check().name().equals(name))) {
        warnings.accept(
            new Check(s.kind(), name, s.place(), "", new int[0], 0, 0).description()
                + " is left out: "
                + problem);
      }
      return;
    }
    Evaluator evaluator = executor.evaluator;
    int[] own = edges(s.clock(), evaluator);
    named = own;
    int[] atoms = s.atoms().stream().mapToInt(evaluator::truth).toArray();
    int disable = s.disable() == null ? Aig.FALSE : evaluator.truth(s.disable());
    int trigger = executor.variables.guard();
    named = new int[0];
    settling.add(
        () ->
            draft.logic.checks.add(
                new Logic.Clocked(
                    new Check(
                        s.kind(),
                        name,
                        s.place(),
                        s.text(),
                        Arrays.stream(atoms).map(draft::settle).toArray(),
                        draft.settle(trigger),
                        draft.settle(disable)),
                    process.scope().path(""),
                    triggers(own),
                    !s.text().equals("a0"))));
  }

  @Override
  public int[] past(int[] bits, int enable) {
    int[] own = named;
    IntUnaryOperator past =
        bit ->
            pasts.computeIfAbsent(
                    List.of(bit & ~1, enable, Arrays.toString(own)),
                    key -> flops.past(bit & ~1, enable, () -> triggers(own), process.place()))
                ^ (bit & 1);
    return Arrays.stream(bits)
        .map(bit -> Aig.isConstant(bit) ? bit : past.applyAsInt(bit))
        .toArray();
  }

  @Override
  public void delay(String place) {
    waited = true;
    if (process.isClocked()) {
      warnings.accept(
          place
              + ": this delay is ignored; what follows it reads the values from before the clock"
              + " edge");
    }
  }

  private List<Logic.Trigger> triggers(int[] own) {
    return Arrays.stream(own.length > 0 ? own : clocks)
        .mapToObj(edge -> new Logic.Trigger(draft.settle(edge), false))
        .toList();
  }
}
