package equistim.internal.warmup;

import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Start;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How a trace begins.
 *
 * @param registers all registers, monitors too, starting as they are in cycle 0
 * @param deposits whether the prefix does not lead there, so that a testbench must write registers
 * @param history the cycles that are known to have come before cycle 0. They are the prefix, except
 *     after a hand-over, where nothing is played again
 */
public record Opening(Prefix prefix, List<Register> registers, boolean deposits, Prefix history) {
  Opening(Prefix prefix, List<Register> registers, boolean deposits) {
    this(prefix, registers, deposits, prefix);
  }

  /** After the resets have been held for the design's reset cycles, with every other input at 0. */
  public static Opening afterReset(Constrained constrained, Budget budget) {
    Circuit circuit = constrained.circuit();
    Rtl rtl = circuit.rtl();
    Opening opening =
        new Opening(
            new Prefix(circuit, circuit.registers(), List.of(), false),
            constrained.registers(),
            false);
    if (rtl != null) {
      Replay replay = new Replay(constrained, Replay.From.POWER_UP, new int[0], circuit.name());
      Observation held = new Observation(circuit);
      Arrays.fill(held.ports, Observation.ZERO);
      held.setResets(true);
      for (int cycle = 0; cycle < (rtl.resets().isEmpty() ? 0 : rtl.resetCycles()); cycle++) {
        budget.check();
        replay.observe(held);
        replay.tick();
      }
      opening = replay.finish();
    }
    return constrained.has(Constraint.Kind.INIT) ? opening.freed(circuit) : opening;
  }

  /** With any value in every register that the design names. */
  private Opening freed(Circuit circuit) {
    List<Register> started = new ArrayList<>(registers);
    circuit
        .registerNumbers()
        .forEach(
            (name, numbers) ->
                Arrays.stream(numbers)
                    .filter(r -> r >= 0)
                    .forEach(r -> started.set(r, started.get(r).startingAt(Start.FREE))));
    return new Opening(prefix, started, circuit.rtl() != null);
  }
}
