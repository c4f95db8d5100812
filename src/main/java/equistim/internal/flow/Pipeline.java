package equistim.internal.flow;

import equistim.error.BadInputException;
import equistim.internal.bus.Modules;
import equistim.internal.circuit.Circuit;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.driver.DriverOption;
import equistim.internal.driver.Drivers;
import equistim.internal.driver.Idle;
import equistim.internal.expression.Syntax;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.recover.LegalInputs;
import equistim.internal.warmup.DumpWarmup;
import equistim.internal.warmup.Opening;
import equistim.internal.warmup.StateFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way from a design and a question to counted traces: constrain, open, choose what a trace is,
 * compile, and describe. {@link Stimuli} goes on from its outcome.
 */
public final class Pipeline {
  /**
   * Which traces are asked for.
   *
   * @param until the condition that ends the warm-up
   * @param state a file with the state to start in
   * @param idle when the buses are idle, if a trace must end so
   */
  public record Question(
      long cycles,
      List<Constraint> constraints,
      List<String> focus,
      List<String> observe,
      @Nullable DumpWarmup warmup,
      @Nullable Syntax until,
      @Nullable Path state,
      List<DriverOption> drivers,
      @Nullable String idle,
      Planner.Request request) {
    /** The same question, less some kinds of constraint. */
    public Question without(Predicate<Constraint.Kind> dropped) {
      return new Question(
          cycles,
          constraints.stream().filter(constraint -> !dropped.test(constraint.kind())).toList(),
          focus,
          observe,
          warmup,
          until,
          state,
          drivers,
          idle,
          request);
    }
  }

  /**
   * The answer.
   *
   * @param explanation why there is no legal trace, if there is none
   */
  public record Outcome(Task task, Compiled compiled, Facts facts, @Nullable String explanation) {}

  private Pipeline() {}

  /** Constrains the design, brings it to cycle 0, and chooses what a trace consists of. */
  public static Task pose(
      Circuit circuit, Question question, Cache cache, Budget budget, Consumer<String> warnings) {
    budget.advise(() -> "");
    int cycles =
        (question.request.sampling() ? Limits.SAMPLED_CYCLES : Limits.CYCLES)
            .check(question.cycles, "--cycles");
    if (!question.focus.isEmpty() && !question.observe.isEmpty()) {
      throw new BadInputException(
          "--focus and --observe each say what a trace consists of; give only one");
    }
    if (question.request.maySearch() && !question.request.sampling()) {
      throw new BadInputException(
          "a search counts nothing: --engine search and --best-effort are for sample");
    }

    budget.progress().enter("constrain");
    Idle idle = new Idle(circuit, question.idle);
    Constrained constrained =
        Drivers.attach(
            idle.mark(Constrained.of(circuit, idle.after(question.constraints), question.until)),
            question.drivers,
            new Modules(cache, budget, warnings),
            warnings);
    Opening opening = open(constrained, question, budget);
    Task task = Task.of(constrained, opening, question.warmup != null, question.focus, cycles);
    return question.observe.isEmpty()
        ? task.withoutLevels()
        : task.observing(question.observe, budget);
  }

  public static Outcome run(
      Circuit circuit, Question question, Cache cache, Budget budget, Consumer<String> warnings) {
    Task posed = pose(circuit, question, cache, budget, warnings);
    posed.warnOfUndefined(warnings);
    Unknowns.refuseUnmodelled(posed);
    if (!question.request.sampling()) {
      Unknowns.warnOfCounted(posed, warnings);
    }

    budget.advise(() -> Causes.advice(posed, question.request, Map.of()));
    Compiled compiled = Compiled.of(posed, question.request, cache, budget);

    budget.advise(() -> "fewer --traces; --first-trace splits them over several runs");
    Facts facts = Facts.of(posed, compiled);
    String explanation = compiled.plan().isEmpty() ? Explanation.of(posed, budget) : null;
    if (explanation != null) {
      facts.json.addProperty("explanation", explanation);
    }
    if (question.request.sampling() && compiled.plan().isUniform() && explanation == null) {
      FreeBits.warning(posed, compiled, budget).ifPresent(warnings);
    }
    if (question.request.sampling() && explanation == null) {
      LegalInputs.warning(posed.problem()).ifPresent(warnings);
    }
    return new Outcome(posed, compiled, facts, explanation);
  }

  private static Opening open(Constrained constrained, Question question, Budget budget) {
    if (Stream.of(
                question.warmup != null,
                question.state != null,
                constrained.has(Constraint.Kind.INIT))
            .filter(given -> given)
            .count()
        > 1) {
      throw new BadInputException(
          "--init, --warmup and --state each say where a trace starts; give only one");
    }
    if (question.warmup != null) {
      return question.warmup.open(constrained, budget);
    }
    return question.state != null
        ? StateFile.open(question.state, constrained, budget)
        : Opening.afterReset(constrained, budget);
  }
}
