package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.DataPaths;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stuck gates in a scope's control logic, and the runs that carry each to a signal that the scope
 * observes. A faulty circuit is simulated only where it differs from the sound one. One instance
 * serves one thread.
 */
final class Faults {
  private static final int MOST = 4096;

  /** A gate with other operands, and the registers that are not as they should be because of it. */
  private static final class Fault {
    final int gate;
    final int left;
    final int right;
    final IntArrayList registers = new IntArrayList();
    final LongArrayList differences = new LongArrayList();

    Fault(int gate, int left, int right) {
      this.gate = gate;
      this.left = left;
      this.right = right;
    }
  }

  private final Machine machine;
  private final Aig aig;
  private final List<Fault> faults = new ArrayList<>();
  private final boolean[] observed;

  /** By node: the gates that read it, and the registers that take it. */
  private final int[][] readers;

  private final int[][] takers;

  /** By node: the lanes in which the faulty circuit differs. */
  private final long[] differing;

  private final IntArrayList touched = new IntArrayList();
  private final BitSet pending = new BitSet();

  Faults(Machine machine, Rng random) {
    this.machine = machine;
    machine.revealGates();
    Problem problem = machine.scope.problem;
    aig = problem.aig();
    differing = new long[aig.size()];
    observed = new boolean[aig.size()];
    Arrays.stream(problem.shown()).forEach(literal -> observed[Aig.node(literal)] = true);
    BitSet visible = new Cones(aig, problem.registers()).nodes(problem.shown());
    int[] gates = visible.stream().filter(aig::isGate).toArray();
    readers = new int[aig.size()][0];
    takers = new int[aig.size()][0];
    link(gates, problem.registers(), visible);

    DataPaths paths = new DataPaths(aig, problem.inputs(), problem.registers(), machine.budget);
    IntStream steering =
        problem.registers().stream()
            .filter(register -> !paths.isData(Aig.node(register.literal())))
            .mapToInt(Register::next);
    BitSet control =
        aig.cone(IntStream.concat(steering, Arrays.stream(machine.scope.stages)).toArray());
    control.or(aig.cone(problem.shown()));
    for (int gate : Arrays.stream(gates).filter(control::get).toArray()) {
      faults.add(new Fault(gate, Aig.FALSE, Aig.FALSE));
      faults.add(new Fault(gate, Aig.TRUE, aig.right(gate)));
      faults.add(new Fault(gate, aig.left(gate), Aig.TRUE));
    }
    int all = faults.size();
    faults.removeIf(fault -> random.nextInt(all) >= MOST);
  }

  int size() {
    return faults.size();
  }

  /** For each of some faults, by number, those of up to 64 whole runs that show it. */
  long[] shownBy(List<Route> runs, int[] chosen, Rng random) {
    Rng[] streams = Machine.shared(random);
    long lanes = Lanes.mask(runs.size());
    long[] shown = new long[chosen.length];
    for (int f : chosen) {
      faults.get(f).registers.clear();
      faults.get(f).differences.clear();
    }
    machine.start(runs);
    for (int cycle = 0; cycle <= machine.scope.cycles(); cycle++) {
      machine.feed(runs, cycle);
      machine.settle(0, 0, streams);
      long work = chosen.length;
      for (int i = 0; i < chosen.length; i++) {
        if (shown[i] != lanes) {
          Fault fault = faults.get(chosen[i]);
          work += propagate(fault, lanes & ~shown[i]);
          shown[i] |= collect(fault);
        }
      }
      machine.effort.spend(work);
      machine.tick();
    }
    return shown;
  }

  /** Fills {@link #differing} for a cycle, and returns how many gates that took. */
  private int propagate(Fault fault, long lanes) {
    for (int i = 0; i < fault.registers.size(); i++) {
      differ(fault.registers.get(i), fault.differences.get(i) & lanes);
    }
    if (touched.isEmpty() && (difference(fault.gate, fault.left, fault.right) & lanes) == 0) {
      return 0;
    }
    pending.set(fault.gate);
    int count = 0;
    for (int gate = pending.nextSetBit(0); gate >= 0; gate = pending.nextSetBit(gate + 1)) {
      count++;
      differ(
          gate,
          lanes
              & (gate == fault.gate
                  ? difference(gate, fault.left, fault.right)
                  : difference(gate, aig.left(gate), aig.right(gate))));
    }
    pending.clear();
    return count;
  }

  /** Keeps what the registers take of the differences, and returns the lanes that show one. */
  private long collect(Fault fault) {
    fault.registers.elementsCount = 0;
    fault.differences.elementsCount = 0;
    long shown = 0;
    for (int i = 0; i < touched.size(); i++) {
      int node = touched.get(i);
      shown |= observed[node] ? differing[node] : 0;
      for (int register : takers[node]) {
        fault.registers.add(register);
        fault.differences.add(differing[node]);
      }
      differing[node] = 0;
    }
    touched.elementsCount = 0;
    return shown;
  }

  private long difference(int gate, int left, int right) {
    return machine.get(2 * gate)
        ^ ((machine.get(left) ^ differing[Aig.node(left)])
            & (machine.get(right) ^ differing[Aig.node(right)]));
  }

  private void differ(int node, long lanes) {
    if (lanes != 0) {
      differing[node] = lanes;
      touched.add(node);
      for (int reader : readers[node]) {
        pending.set(reader);
      }
    }
  }

  private void link(int[] gates, List<Register> registers, BitSet visible) {
    for (int gate : gates) {
      append(readers, Aig.node(aig.left(gate)), gate);
      append(readers, Aig.node(aig.right(gate)), gate);
    }
    registers.stream()
        .filter(register -> visible.get(Aig.node(register.literal())))
        .forEach(r -> append(takers, Aig.node(r.next()), Aig.node(r.literal())));
  }

  private static void append(int[][] lists, int list, int item) {
    lists[list] = Arrays.copyOf(lists[list], lists[list].length + 1);
    lists[list][lists[list].length - 1] = item;
  }
}
