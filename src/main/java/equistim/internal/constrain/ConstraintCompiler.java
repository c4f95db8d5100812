package equistim.internal.constrain;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Distributions;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Symbols;
import equistim.internal.expression.Syntax;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds the gates and monitors of constraints to a circuit. */
final class ConstraintCompiler {
  private final Circuit circuit;
  private final AigBuilder aig;
  private final Monitors monitors;
  private final Expressions expressions;
  private final List<Constrained.Item> items = new ArrayList<>();
  private final List<Distributions.Bias> biases = new ArrayList<>();

  ConstraintCompiler(Circuit circuit) {
    this.circuit = circuit;
    aig = new AigBuilder("the constraints", circuit.aig());
    monitors = new Monitors(aig);
    expressions = new Expressions(aig, symbols(circuit), monitors::past);
  }

  static Symbols symbols(Circuit circuit) {
    // The first word of a name counts, and an inout means its resolved value.
    Set<Name> inputs =
        circuit.signals().inputs().stream().map(Word::name).collect(Collectors.toSet());
    List<Word> words = new ArrayList<>();
    if (circuit.rtl() != null) {
      circuit.signals().outputs().stream()
          .filter(word -> inputs.contains(word.name()))
          .forEach(words::add);
    }
    words.addAll(circuit.drivenPorts());
    words.addAll(circuit.signals().all());
    circuit.buses().forEach(bus -> words.addAll(bus.outputs()));
    Clock clock = circuit.clock();
    return new Symbols(
        (circuit.rtl() == null ? "in " : "in module ") + Text.printable(circuit.name()),
        words,
        circuit.rtl() == null ? Set.of() : circuit.rtl().packages(),
        clock == null
            ? Map.of()
            : Map.of(clock.name(), "is the clock, which has no value in a cycle"));
  }

  Constrained compile(List<Constraint> constraints, @Nullable Syntax probe) {
    circuit
        .assumptions()
        .forEach(
            own ->
                items.add(
                    Constrained.Item.of(Constraint.Kind.ASSUME, null, own.place(), own.literal())));
    circuit.checks().stream()
        .filter(check -> check.kind() == Check.Kind.ASSUME)
        .forEach(this::assume);
    Map<Boolean, List<Constraint>> asserted =
        constraints.stream()
            .collect(Collectors.partitioningBy(c -> c.kind() == Constraint.Kind.ASSERT));
    asserted.getOrDefault(false, List.of()).forEach(this::add);
    int probed =
        probe == null
            ? Aig.TRUE
            : new Properties(aig, expressions, monitors, Aig.TRUE).matches(probe, false);
    Aig logic = aig.build();
    for (Constraint constraint : constraints) {
      if (!constraint.kind().isTemporal()) {
        requireRegistersOnly(constraint, logic);
      }
    }
    List<Register> registers = new ArrayList<>(circuit.registers());
    circuit
        .resets()
        .forEach(
            reset ->
                registers.add(new Register(reset.leaf(), reset.leaf(), Start.of(!reset.level()))));
    registers.addAll(busRegisters(logic, probed));
    BitSet perTrace = new BitSet();
    for (Register monitor : monitors.registers()) {
      perTrace.set(registers.size(), monitors.isPerTrace(monitor));
      registers.add(monitor);
    }
    return new Constrained(
        circuit,
        logic,
        List.copyOf(registers),
        List.copyOf(items),
        perTrace,
        probed,
        List.copyOf(biases),
        List.copyOf(asserted.getOrDefault(true, List.of())));
  }

  /** Those registers of the buses' checkers that something reads. They become monitors. */
  private List<Register> busRegisters(Aig logic, int probed) {
    List<Register> all = circuit.buses().stream().flatMap(bus -> bus.registers().stream()).toList();
    if (all.isEmpty()) {
      return all;
    }
    int[] roots =
        Stream.of(
                IntStream.of(probed),
                items.stream().mapToInt(Constrained.Item::literal),
                items.stream()
                    .flatMap(item -> item.stages().stream())
                    .mapToInt(Constrained.Stage::literal),
                biases.stream().mapToInt(Distributions.Bias::condition),
                monitors.registers().stream().mapToInt(Register::next))
            .flatMapToInt(literals -> literals)
            .toArray();
    return new Cones(logic, all).registers(roots).stream().mapToObj(all::get).toList();
  }

  private void add(Constraint constraint) {
    constraint.clocks().forEach(this::requireOwnClock);
    Constraint.Kind kind = constraint.kind();
    Syntax body = constraint.body();
    Syntax disable = constraint.disable();
    if (disable != null && !kind.isTemporal()) {
      throw disable.span().error("disable iff belongs to assume, cover and target");
    }
    Properties properties =
        new Properties(
            aig,
            expressions,
            monitors,
            disable == null ? Aig.TRUE : Aig.not(expressions.condition(disable)));
    expressions.takeDistributions();
    if (kind == Constraint.Kind.ASSUME) {
      assume(constraint.label(), constraint.description(), properties.check(body, Aig.TRUE));
      weigh(properties.weighings());
      return;
    }
    int literal = kind.isTemporal() ? properties.matches(body, true) : expressions.condition(body);
    if (kind == Constraint.Kind.WEIGHT && constraint.factor() == 0) {
      // A trace of weight 0 is never drawn, which is just what an assumption says.
      int fails = aig.and(Aig.not(monitors.cycleZero()), literal);
      assume(
          constraint.label(), constraint.description(), new Properties.Verdict(fails, Aig.FALSE));
      return;
    }
    items.add(
        new Constrained.Item(
            kind,
            constraint.label(),
            constraint.description(),
            kind == Constraint.Kind.COVER ? ever(literal) : literal,
            constraint.factor(),
            properties.stages()));
  }

  private void assume(Check check) {
    int disable = check.disable();
    for (Rtl.Reset reset : circuit.resets()) {
      disable = aig.or(disable, reset.level() ? reset.leaf() : Aig.not(reset.leaf()));
    }
    assume(
        check.name(),
        check.description(),
        new DesignProperties(aig, monitors)
            .compile(check.property(), check.atoms(), check.trigger(), disable, false));
  }

  /** No attempt fails, and what a strong operator demands is done by the last cycle. */
  private void assume(@Nullable String label, String description, Properties.Verdict verdict) {
    items.add(
        Constrained.Item.of(Constraint.Kind.ASSUME, label, description, Aig.not(verdict.fails())));
    if (verdict.unfinished() != Aig.FALSE) {
      items.add(
          Constrained.Item.of(
              Constraint.Kind.TARGET,
              label,
              description + ", finished by the last cycle",
              Aig.not(verdict.unfinished())));
    }
  }

  private void weigh(List<Properties.Weighing> weighings) {
    Set<Syntax> weighed = Collections.newSetFromMap(new IdentityHashMap<>());
    weighings.forEach(weighing -> weighed.add(weighing.dist()));
    for (Syntax.Dist dist : expressions.takeDistributions()) {
      if (!weighed.contains(dist)) {
        throw dist.span()
            .error(
                "a dist here would weight nothing",
                "\n"
                    + "  it may stand alone, or after ->, |->, |=>, if or nexttime; elsewhere use"
                    + " inside");
      }
    }
    for (Properties.Weighing weighing : weighings) {
      for (Distributions.Bias bias : new Distributions(expressions, aig).biases(weighing.dist())) {
        int condition = aig.and(weighing.condition(), bias.condition());
        if (condition != Aig.FALSE && bias.factor() != 1) {
          biases.add(new Distributions.Bias(condition, bias.factor()));
        }
      }
    }
  }

  private void requireOwnClock(Syntax.Edge edge) {
    Clock clock = circuit.clock();
    if (clock != null && !edge.clock().equals(clock)) {
      throw edge.span()
          .error(
              "the design's clock is @("
                  + (clock.rising() ? "posedge " : "negedge ")
                  + Text.printable(clock.name())
                  + ")");
    }
  }

  private int ever(int event) {
    int seen = monitors.openPerTrace();
    monitors.connect(seen, aig.or(seen, event));
    return aig.or(seen, event);
  }

  private void requireRegistersOnly(Constraint constraint, Aig logic) {
    BitSet cone = logic.cone(expressions.condition(constraint.body()));
    for (Word input : circuit.signals().inputs()) {
      if (Arrays.stream(input.bits()).anyMatch(bit -> cone.get(Aig.node(bit)))) {
        throw constraint
            .body()
            .span()
            .error(
                (constraint.kind() == Constraint.Kind.INIT ? "an initial condition" : "a weight")
                    + " reads registers only, but this depends on the input "
                    + Text.quote(input.name().toString()),
                "\n  a trace is a sequence of states; name the register that the input changes");
      }
    }
  }
}
