package equistim;

import equistim.internal.constrain.Constraint;
import equistim.internal.constrain.ConstraintReader;
import equistim.internal.driver.DriverOption;
import equistim.internal.files.TextFile;
import equistim.internal.flow.Invocation;
import equistim.internal.flow.Pipeline;
import equistim.internal.flow.Planner;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which traces are legal, and what each weighs. Expressions and sequences are SystemVerilog. */
public final class Scenario {
  private final long cycles;
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<String> focus = new ArrayList<>();
  private final List<String> observe = new ArrayList<>();
  private final List<DriverOption> drivers = new ArrayList<>();
  private @Nullable String idle;
  private Engine engine = Engine.AUTO;
  private boolean reduces = true;
  private boolean bestEffort;
  private final Invocation given = new Invocation();
  private @Nullable Warmup warmup;
  private @Nullable Path state;

  private Scenario(long cycles) {
    this.cycles = cycles;
  }

  /** All traces of this many clock edges. */
  public static Scenario ofCycles(long cycles) {
    return new Scenario(Checks.atLeast(0, cycles, "cycles"));
  }

  /** Replaces the initial states by those that meet a condition over registers. */
  public Scenario init(String condition) {
    return add(Constraint.Kind.INIT, condition);
  }

  /** Requires a condition or a property in every cycle. */
  public Scenario assume(String property) {
    return add(Constraint.Kind.ASSUME, property);
  }

  /** Requires a condition to hold, or a sequence to end, in the last cycle. */
  public Scenario target(String sequence) {
    return add(Constraint.Kind.TARGET, sequence);
  }

  /** Requires a condition to hold, or a sequence to end, in at least one cycle. */
  public Scenario cover(String sequence) {
    return add(Constraint.Kind.COVER, sequence);
  }

  /**
   * Given {@code E := W}, multiplies a trace's weight by W for each cycle from 1 on in which E
   * holds.
   */
  public Scenario weight(String weight) {
    return add(Constraint.Kind.WEIGHT, weight);
  }

  /** Reads a file of constraints now, and adds them. */
  public Scenario constraints(Path file) {
    constraints.addAll(deep(() -> ConstraintReader.file(TextFile.read(file))));
    given.addAll("--constraints", List.of(file));
    return this;
  }

  /**
   * Makes a trace consist of these registers or instances, what the constraints read, and all that
   * they depend on.
   */
  public Scenario focus(String... patterns) {
    focus.addAll(List.of(patterns));
    return this;
  }

  /**
   * Makes a trace consist of these signals and nothing else. A name is that of a register, a port
   * or a wire; an instance, an array or a pattern with {@code *} stands for registers, and {@code
   * auto} for the design's control registers. It excludes {@link #focus}.
   */
  public Scenario observe(String... names) {
    observe.addAll(List.of(names));
    return this;
  }

  /**
   * Allows only what a driver of your bench can play, given as {@code
   * KIND[=PREFIX][,KEY=VALUE]...}. The kind is {@code apb}, {@code valid-ready}, {@code axi4-lite},
   * {@code wishbone}, or the {@code .sv} file of a model.
   */
  public Scenario driver(String driver) {
    drivers.add(DriverOption.parse(driver));
    return this;
  }

  /**
   * Says when the buses are idle, by a condition or by {@code auto} for those of {@link
   * DesignFiles#bus}. A trace ends so, and generated code waits for it before it takes over.
   */
  public Scenario idle(String condition) {
    idle = condition;
    return this;
  }

  /** Starts where an earlier run was. */
  public Scenario warmup(Warmup earlier) {
    warmup = earlier;
    return this;
  }

  /** Starts in the state that generated hand-over code has written to a file. */
  public Scenario state(Path file) {
    state = file;
    return this;
  }

  /** Chooses the engine; the default is {@link Engine#AUTO}. */
  public Scenario engine(Engine choice) {
    engine = choice;
    return this;
  }

  /**
   * Lets the search take over once the exact engines have used a fixed allowance of work. {@link
   * Count#isUniform} tells whether it did.
   */
  public Scenario bestEffort(boolean enabled) {
    bestEffort = enabled;
    return this;
  }

  /**
   * Switches the reductions on or off. They never change the distribution, so off is for checking
   * them.
   */
  public Scenario reduce(boolean enabled) {
    reduces = enabled;
    return this;
  }

  Pipeline.Question question(@Nullable String clock, boolean sampling) {
    return new Pipeline.Question(
        cycles,
        List.copyOf(constraints),
        List.copyOf(focus),
        List.copyOf(observe),
        warmup == null ? null : warmup.dump(clock),
        warmup == null ? null : warmup.until(),
        state,
        List.copyOf(drivers),
        idle,
        new Planner.Request(engine.label(), reduces, sampling, bestEffort));
  }

  Invocation invocation() {
    return new Invocation()
        .set("--cycles", cycles)
        .plus(given)
        .addAll("--driver", drivers)
        .set("--idle", idle)
        .addAll("--focus", focus)
        .addAll("--observe", observe)
        .plus(warmup == null ? new Invocation() : warmup.invocation())
        .set("--state", state)
        .set("--engine", engine.label())
        .flag("--best-effort", bestEffort)
        .set("--reduce", reduces ? "on" : "off");
  }

  private Scenario add(Constraint.Kind kind, String text) {
    constraints.add(deep(() -> ConstraintReader.option(kind, text)));
    given.addAll("--" + kind.label(), List.of(text));
    return this;
  }

  private static <T> T deep(Supplier<T> parse) {
    return Threads.call(Budget.unlimited(), parse);
  }
}
