package equistim.internal.emit;

import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Timing;
import java.math.BigInteger;
import java.util.List;

/**
 * The moments of a cycle, which the benches and the VCD share. Every clock edge lies on a grid of
 * <em>ticks</em>, counted from the first active edge. The last tick before a cycle's active edge is
 * cut into five <em>steps</em>, in which the inputs change and the values are compared.
 *
 * @param clocks never empty: a design with no clock gets one that is connected to nothing
 * @param betweenEdges whether the inputs must wait until all edges of the cycle before have passed
 */
record Schedule(List<Timing.Wave> clocks, boolean betweenEdges) {
  private static final int STEPS = 5;

  static Schedule of(Circuit circuit, String clockName) {
    Rtl rtl = circuit.rtl();
    if (rtl != null && !rtl.timing().clocks().isEmpty()) {
      Timing timing = rtl.timing();
      return new Schedule(timing.clocks(), timing.betweenEdges() || timing.clocks().size() > 1);
    }
    Clock clock = new Clock(clockName, circuit.clock() == null || circuit.clock().rising());
    return new Schedule(List.of(new Timing.Wave(clock, Timing.USUAL_PICOSECONDS)), false);
  }

  /** The length of a tick in picoseconds. */
  long tick() {
    return clocks.stream()
        .map(wave -> BigInteger.valueOf(wave.picoseconds() / 2))
        .reduce(BigInteger.ZERO, BigInteger::gcd)
        .longValueExact();
  }

  /** The length of a step in picoseconds. */
  long step() {
    return tick() / STEPS;
  }

  /** How many steps before the active edge the inputs change. */
  int setupSteps() {
    return betweenEdges ? 3 : STEPS;
  }

  /** The ticks from one edge of a clock to its next. */
  long halfPeriod(int clock) {
    return clocks.get(clock).picoseconds() / 2 / tick();
  }
}
