package equistim.bench;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Stepper;
import equistim.internal.circuit.Word;
import equistim.internal.numbers.Rng;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A cycle of two-state simulation with random inputs: on 64 lanes by the interpreter and compiled,
 * and on one by Verilator. Each computes every register and output.
 */
final class KernelCost {
  private static final int SLICE = 10_000;

  /** A design of so many gates is never compiled, and a short slice of it is long enough. */
  private static final int HUGE = 100_000;

  /** Enough for the kernel to take over, and for the JIT to get through it. */
  private static final int COMPILED_SLICES = 50;

  private static final int INTERPRETED_SLICES = 5;
  private static final int FEW_WORDS = 8;
  private static final int MANY_WORDS = 128;

  private final int[] inputs;
  private final int[] results;
  private final long[] values;
  private final long[] scratch;
  private final Stepper stepper;

  /** The baseline, which knows no arrays. */
  private final Stepper everyGate;

  private final long size;
  private final Rng random = new Rng(1, 0, 0);

  private KernelCost(Circuit circuit) {
    Aig aig = circuit.aig();
    inputs = circuit.inputs();
    int[] next = circuit.registers().stream().mapToInt(Register::next).toArray();
    int[] outputs = Word.bitsOf(circuit.signals().outputs());
    results = IntStream.concat(IntStream.of(next), IntStream.of(outputs)).toArray();
    stepper = Stepper.observing(aig, circuit.registers(), outputs);
    everyGate = Stepper.ofNodes(aig, circuit.registers(), aig.cone(results));
    size = aig.cone(results).stream().filter(aig::isGate).count();
    values = new long[aig.size()];
    scratch = stepper.scratch();
  }

  static void measure(List<Block> blocks) throws IOException {
    System.out.println(
        "| design | gates | compiled, ns a lane's cycle | interpreted, times that | Verilator,"
            + " times that |");
    System.out.println("| --- |" + " ---: |".repeat(4));
    List<Double> overInterpreter = new ArrayList<>();
    List<Double> overVerilator = new ArrayList<>();
    List<Double> overFewWords = new ArrayList<>();
    List<Double> overManyWords = new ArrayList<>();
    for (Block block : blocks) {
      Circuit circuit = block.circuit();
      KernelCost cost = new KernelCost(circuit);
      double compiled =
          cost.nanos(cost.stepper, values -> cost.stepper.settle(values, null), COMPILED_SLICES);
      double interpreted =
          cost.nanos(cost.everyGate, cost.everyGate::interpret, INTERPRETED_SLICES) / compiled;
      overInterpreter.add(interpreted);
      overFewWords.add(cost.wideNanos(circuit, FEW_WORDS) / compiled);
      overManyWords.add(cost.wideNanos(circuit, MANY_WORDS) / compiled);
      String theirs;
      try {
        double ratio = VerilatorSpeed.nanosPerCycle(circuit) / compiled;
        overVerilator.add(ratio);
        theirs = String.format(Locale.ROOT, "%.1f", ratio);
      } catch (BadInputException e) {
        theirs = String.valueOf(e.getMessage()).replace("|", "\\|");
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %.1f | %.1f | %s |%n",
          block.name(),
          cost.size,
          compiled,
          interpreted,
          theirs);
    }
    System.out.printf(
        Locale.ROOT,
        "%nThe geometric means are %.1f for the interpreter, and %.1f for Verilator on %d"
            + " designs.%n",
        Targets.geometricMean(overInterpreter),
        Targets.geometricMean(overVerilator),
        overVerilator.size());
    System.out.printf(
        Locale.ROOT,
        "For vector loops they are %.1f on %d words of lanes, and %.1f on %d.%n",
        Targets.geometricMean(overFewWords),
        FEW_WORDS,
        Targets.geometricMean(overManyWords),
        MANY_WORDS);
  }

  private double wideNanos(Circuit circuit, int words) {
    return nanos(new WideLanes(circuit, results, words)::cycle, words, INTERPRETED_SLICES);
  }

  private double nanos(Stepper edge, Consumer<long[]> settle, int slices) {
    return nanos(() -> cycle(edge, settle), 1, slices);
  }

  /** The processor time for one lane's cycle, in the fastest slice. */
  private double nanos(Runnable cycle, int words, int slices) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    int cycles = 1 + (size < HUGE ? SLICE : SLICE / 500) / words;
    long best = Long.MAX_VALUE;
    for (int slice = 0; slice < slices; slice++) {
      long start = clock.getCurrentThreadCpuTime();
      for (int i = 0; i < cycles; i++) {
        cycle.run();
      }
      best = Math.min(best, clock.getCurrentThreadCpuTime() - start);
    }
    return (double) best / cycles / words / Long.SIZE;
  }

  private void cycle(Stepper edge, Consumer<long[]> settle) {
    for (int input : inputs) {
      values[Aig.node(input)] = random.nextLong();
    }
    settle.accept(values);
    edge.tick(values, null, scratch);
  }
}
