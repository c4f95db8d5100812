package equistim.internal.constrain;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Symbols;
import equistim.internal.expression.Syntax;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds the gates and monitors of constraints to a circuit. */
final class ConstraintCompiler {
  private final Circuit circuit;
  private final AigBuilder aig;
  private final Monitors monitors;
  private final Expressions expressions;

  ConstraintCompiler(Circuit circuit) {
    this.circuit = circuit;
    aig = new AigBuilder("the constraints", circuit.aig());
    monitors = new Monitors(aig);
    List<Word> words = new ArrayList<>(circuit.drivenPorts());
    words.addAll(circuit.signals().all());
    Clock clock = circuit.clock();
    Symbols symbols =
        new Symbols(
            (circuit.rtl() == null ? "in " : "in module ") + Text.printable(circuit.name()),
            words,
            circuit.rtl() == null ? Set.of() : circuit.rtl().packages(),
            clock == null
                ? Map.of()
                : Map.of(clock.name(), "is the clock, which has no value in a cycle"));
    expressions = new Expressions(aig, symbols, monitors::past);
  }

  Constrained compile(List<Constraint> constraints, @Nullable Syntax probe) {
    List<Constrained.Item> items = new ArrayList<>();
    circuit
        .assumptions()
        .forEach(
            own ->
                items.add(
                    new Constrained.Item(Constraint.Kind.ASSUME, own.place(), own.literal(), 1)));
    constraints.forEach(constraint -> items.add(item(constraint)));
    int probed =
        probe == null
            ? Aig.TRUE
            : new Properties(aig, expressions, monitors, Aig.TRUE).matches(probe, false);
    Aig logic = aig.build();
    for (Constraint constraint : constraints) {
      if (constraint.kind() == Constraint.Kind.INIT
          || constraint.kind() == Constraint.Kind.WEIGHT) {
        requireRegistersOnly(constraint, logic);
      }
    }
    List<Register> registers = new ArrayList<>(circuit.registers());
    circuit
        .resets()
        .forEach(
            reset ->
                registers.add(new Register(reset.leaf(), reset.leaf(), Start.of(!reset.level()))));
    BitSet perTrace = new BitSet();
    for (Register monitor : monitors.registers()) {
      perTrace.set(registers.size(), monitors.isPerTrace(monitor));
      registers.add(monitor);
    }
    return new Constrained(
        circuit, logic, List.copyOf(registers), List.copyOf(items), perTrace, probed);
  }

  private Constrained.Item item(Constraint constraint) {
    Constraint.Edge edge = constraint.clock();
    Clock clock = circuit.clock();
    if (edge != null && clock != null && !edge.clock().equals(clock)) {
      throw edge.span()
          .error(
              "the design's clock is @("
                  + (clock.rising() ? "posedge " : "negedge ")
                  + Text.printable(clock.name())
                  + ")");
    }
    Constraint.Kind kind = constraint.kind();
    Syntax disable = constraint.disable();
    if (disable != null && (kind == Constraint.Kind.INIT || kind == Constraint.Kind.WEIGHT)) {
      throw disable.span().error("disable iff belongs to assume, cover and target");
    }
    Properties properties =
        new Properties(
            aig,
            expressions,
            monitors,
            disable == null ? Aig.TRUE : Aig.not(expressions.condition(disable)));
    int literal =
        switch (kind) {
          case INIT, WEIGHT -> expressions.condition(constraint.body());
          case ASSUME -> Aig.not(properties.failure(constraint.body(), Aig.TRUE));
          case TARGET -> properties.matches(constraint.body(), true);
          case COVER -> ever(properties.matches(constraint.body(), true));
        };
    if (kind == Constraint.Kind.WEIGHT && constraint.factor() == 0) {
      // A trace of weight 0 is never drawn, which is just what an assumption says.
      return new Constrained.Item(
          Constraint.Kind.ASSUME,
          constraint.description(),
          aig.or(monitors.cycleZero(), Aig.not(literal)),
          1);
    }
    return new Constrained.Item(kind, constraint.description(), literal, constraint.factor());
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
