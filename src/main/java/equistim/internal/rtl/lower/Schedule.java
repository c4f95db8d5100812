package equistim.internal.rtl.lower;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Timing;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The levels of the clocks at each moment of a cycle at which one of them changes. With several
 * clocks these differ from cycle to cycle, and a counter of the cycles tells which it is.
 */
final class Schedule {
  private static final int MOST_PHASES = 4096;
  private static final int MOST_MOMENTS = 64;

  final List<Register> counter = new ArrayList<>();

  /** For each clock, its level when a cycle's values are sampled. */
  final int[] atSample;

  /** The same for each moment after that, the first clock's active edge first. */
  final List<int[]> moments = new ArrayList<>();

  private final Logic logic;
  private final List<Timing.Wave> waves;
  private final long cycle;
  private final int[] phase;
  private final int phases;

  Schedule(Logic logic, List<Timing.Wave> waves) {
    this.logic = logic;
    this.waves = waves;
    cycle = waves.isEmpty() ? Timing.USUAL_PICOSECONDS : waves.get(0).picoseconds();
    phases = phases();
    phase =
        IntStream.generate(logic.aig::leaf)
            .limit(BigInteger.valueOf(phases - 1L).bitLength())
            .toArray();
    for (int bit = 0; bit < phase.length; bit++) {
      int mask = 1 << bit;
      counter.add(
          new Register(
              phase[bit],
              table(p -> ((p + 1) % phases & mask) != 0, phase.length - 1, 0),
              Start.ZERO));
    }
    atSample = levels(p -> p * cycle - 1);
    half(0);
    half(cycle / 2);
  }

  private int phases() {
    BigInteger common = BigInteger.valueOf(cycle);
    long edges = 0;
    for (Timing.Wave wave : waves) {
      BigInteger period = BigInteger.valueOf(wave.picoseconds());
      common = common.divide(common.gcd(period)).multiply(period);
      edges += 2 * cycle / wave.picoseconds();
    }
    BigInteger cycles = common.divide(BigInteger.valueOf(cycle));
    if (cycles.compareTo(BigInteger.valueOf(MOST_PHASES)) > 0) {
      throw new BadInputException(
          "--clock: these clocks line up again only after "
              + cycles
              + " cycles, and at most "
              + MOST_PHASES
              + " are supported\n  round the periods");
    }
    if (edges > MOST_MOMENTS) {
      throw new BadInputException(
          "--clock: more than "
              + MOST_MOMENTS
              + " edges fall into one cycle of the first clock\n  name the fastest clock first");
    }
    return cycles.intValue();
  }

  /** A cycle with fewer moments in this half than another repeats its last. */
  private void half(long offset) {
    List<List<Long>> times = new ArrayList<>();
    for (int p = 0; p < phases; p++) {
      long from = p * cycle + offset;
      TreeSet<Long> changes = new TreeSet<>(List.of(from));
      for (Timing.Wave wave : waves) {
        long step = wave.picoseconds() / 2;
        for (long time = (from / step + 1) * step; time < from + cycle / 2; time += step) {
          changes.add(time);
        }
      }
      times.add(List.copyOf(changes));
    }
    for (int m = 0; m < times.stream().mapToInt(List::size).max().orElse(0); m++) {
      int moment = m;
      moments.add(levels(p -> times.get(p).get(Math.min(moment, times.get(p).size() - 1))));
    }
  }

  private int[] levels(IntToLongFunction time) {
    return waves.stream()
        .mapToInt(
            wave ->
                table(
                    p ->
                        (Math.floorMod(time.applyAsLong(p), wave.picoseconds())
                                < wave.picoseconds() / 2)
                            == wave.clock().rising(),
                    phase.length - 1,
                    0))
        .toArray();
  }

  /** A function of the counter, of which the bits above this one are given. */
  private int table(IntPredicate function, int bit, int above) {
    if (bit < 0) {
      return function.test(above) ? Aig.TRUE : Aig.FALSE;
    }
    int low = table(function, bit - 1, above);
    return above + (1 << bit) >= phases
        ? low
        : logic.aig.mux(phase[bit], table(function, bit - 1, above + (1 << bit)), low);
  }
}
