package equistim.bench;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Gates;
import equistim.internal.circuit.Register;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Evaluating a design's next-state logic on 64 lanes: by the interpreter, and compiled. */
final class KernelCost {
  private static final int SLICE = 10_000;

  /** Enough for the kernel to take over, and for the JIT to get through it. */
  private static final int COMPILED_SLICES = 60;

  private static final int INTERPRETED_SLICES = 5;

  private KernelCost() {}

  static void measure(List<Block> blocks) {
    System.out.println("| design | gates | interpreted, ns a gate | compiled | ratio |");
    System.out.println("| --- |" + " ---: |".repeat(4));
    double logs = 0;
    for (Block block : blocks) {
      Circuit circuit = block.circuit();
      Aig aig = circuit.aig();
      BitSet cone = aig.cone(circuit.registers().stream().mapToInt(Register::next).toArray());
      long count = cone.stream().filter(aig::isGate).count();
      Gates gates = new Gates(aig, cone);
      long[] values = new Random(1).longs(aig.size()).toArray();
      double compiled = nanos(() -> gates.evaluate(values), COMPILED_SLICES) / count;
      double interpreted = nanos(() -> gates.interpret(values), INTERPRETED_SLICES) / count;
      logs += Math.log(interpreted / compiled);
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %.2f | %.2f | %.1f |%n",
          block.name(),
          count,
          interpreted,
          compiled,
          interpreted / compiled);
    }
    System.out.printf(
        Locale.ROOT, "%nThe geometric mean is %.1f.%n", Math.exp(logs / blocks.size()));
  }

  /** The CPU time of one call, as the median of the last few slices. */
  private static double nanos(Runnable work, int slices) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    double[] times = new double[slices];
    for (int slice = 0; slice < slices; slice++) {
      long start = clock.getCurrentThreadCpuTime();
      for (int i = 0; i < SLICE; i++) {
        work.run();
      }
      times[slice] = (double) (clock.getCurrentThreadCpuTime() - start) / SLICE;
    }
    Arrays.sort(times, slices - INTERPRETED_SLICES, slices);
    return times[slices - 1 - INTERPRETED_SLICES / 2];
  }
}
