package equistim.bench;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.DataPaths;
import equistim.internal.circuit.Gates;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.flow.Task;
import equistim.internal.limits.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Copies of a circuit, each with one fault in a gate of its control logic. That is the logic of the
 * one-bit outputs, and of the narrow registers that are neither memory nor data, as far as an
 * output depends on it. The choice rests on structure and a fixed seed alone. A fault acts from
 * cycle 0 on.
 *
 * <p>A mutant is simulated only where it differs from the original, which for most that survive is
 * a few gates.
 */
final class Mutants {
  static final long NEVER = Long.MAX_VALUE;
  private static final int COUNT = 256;
  private static final int CONTROL_BITS = 8;

  /** A gate that has other operands. */
  private record Fault(int gate, int left, int right) {}

  /** The lanes of a node, and those in which it depends on no x. */
  private record Value(int node, long lanes, long known) {}

  private final Problem problem;
  private final Aig aig;
  private final Gates gates;
  private final List<Fault> faults;
  private final BitSet outputs = new BitSet();

  /** By node: the gates that read it, and the numbers of the registers that take it. */
  private final IntArrayList[] readers;

  private final IntArrayList[] takers;
  private final long[] values;
  private final long[] known;
  private final BitSet pending = new BitSet();

  /** The original's values of the nodes that a mutant has written over. */
  private final List<Value> replaced = new ArrayList<>();

  Mutants(Task task) {
    problem = task.problem();
    aig = problem.aig();
    int[] shown = Word.bitsOf(task.circuit().signals().outputs());
    IntStream.of(shown).map(Aig::node).forEach(outputs::set);
    Cones cones = new Cones(aig, problem.registers());
    BitSet cone = cones.nodes(shown);
    gates = new Gates(aig, cone);
    values = new long[aig.size()];
    known = new long[aig.size()];
    readers = new IntArrayList[aig.size()];
    takers = new IntArrayList[aig.size()];
    Arrays.setAll(readers, node -> new IntArrayList());
    Arrays.setAll(takers, node -> new IntArrayList());
    cones.registersAmong(cone).stream()
        .forEach(r -> takers[Aig.node(problem.registers().get(r).next())].add(r));
    BitSet control = aig.cone(control(task.circuit()));
    List<Fault> all = new ArrayList<>();
    for (int gate : cone.stream().filter(aig::isGate).toArray()) {
      readers[Aig.node(aig.left(gate))].add(gate);
      readers[Aig.node(aig.right(gate))].add(gate);
      if (control.get(gate)) {
        all.addAll(faults(gate, aig.left(gate), aig.right(gate)));
      }
    }
    Collections.shuffle(all, new Random(1));
    faults = all.stream().limit(COUNT).toList();
  }

  /**
   * For each mutant, the cycles that the runs take, one after the other, until an output is known
   * in both circuits and differs; or {@link #NEVER}.
   */
  long[] found(List<Run> runs) {
    long[] found = new long[faults.size()];
    Arrays.fill(found, NEVER);
    Lanes lanes = new Lanes();
    long[] inputs = new long[problem.inputs().length];
    for (int first = 0; first < runs.size(); first += Lanes.COUNT) {
      List<Run> batch = runs.subList(first, Math.min(runs.size(), first + Lanes.COUNT));
      BitRows[] tables = batch.stream().map(Run::inputs).toArray(BitRows[]::new);
      List<Mutant> left =
          IntStream.range(0, found.length)
              .filter(m -> found[m] == NEVER)
              .mapToObj(m -> new Mutant(m, Lanes.mask(batch.size())))
              .toList();
      restart(batch);
      for (int cycle = 0; cycle <= problem.cycles(); cycle++) {
        lanes.gather(tables, cycle, inputs, 0);
        for (int i = 0; i < inputs.length; i++) {
          values[Aig.node(problem.inputs()[i])] = inputs[i];
        }
        gates.evaluate(values, known);
        for (Mutant mutant : left) {
          long differ = mutant.watched == 0 ? 0 : mutant.step();
          if (differ != 0) {
            long run = (long) first + Long.numberOfTrailingZeros(differ);
            found[mutant.number] = run * problem.cycles() + cycle;
            mutant.watched = Long.lowestOneBit(differ) - 1;
          }
        }
        problem.registers().stream().map(this::next).toList().forEach(this::put);
      }
    }
    return found;
  }

  /** Stuck at 0, stuck at 1, either operand left out, and either inverted. */
  private static List<Fault> faults(int gate, int left, int right) {
    return List.of(
        new Fault(gate, Aig.FALSE, Aig.FALSE),
        new Fault(gate, Aig.TRUE, Aig.TRUE),
        new Fault(gate, Aig.TRUE, right),
        new Fault(gate, left, Aig.TRUE),
        new Fault(gate, Aig.not(left), right),
        new Fault(gate, left, Aig.not(right)));
  }

  private static int[] control(Circuit circuit) {
    DataPaths paths =
        new DataPaths(circuit.aig(), circuit.inputs(), circuit.registers(), Budget.unlimited());
    IntStream next =
        circuit.registerNumbers().entrySet().stream()
            .filter(word -> word.getKey().indices().isEmpty())
            .filter(word -> word.getValue().length <= CONTROL_BITS)
            .flatMapToInt(word -> Arrays.stream(word.getValue()))
            .filter(r -> r >= 0)
            .mapToObj(circuit.registers()::get)
            .filter(register -> !paths.isData(Aig.node(register.literal())))
            .mapToInt(Register::next);
    List<Word> flags = circuit.signals().outputs().stream().filter(w -> w.width() == 1).toList();
    return IntStream.concat(next, IntStream.of(Word.bitsOf(flags))).toArray();
  }

  private void restart(List<Run> batch) {
    Arrays.fill(known, -1);
    known[Aig.node(Aig.UNKNOWN)] = 0;
    for (int r = 0; r < problem.registers().size(); r++) {
      Register register = problem.registers().get(r);
      long ones = register.start() == Start.ONE ? -1 : 0;
      for (int lane = 0; register.start() == Start.FREE && lane < batch.size(); lane++) {
        ones |= batch.get(lane).start().get(r) ? 1L << lane : 0;
      }
      put(
          new Value(
              Aig.node(register.literal()), ones, register.start() == Start.UNKNOWN ? 0 : -1));
    }
  }

  private Value next(Register register) {
    return new Value(
        Aig.node(register.literal()),
        Aig.lanes(values, register.next()),
        known[Aig.node(register.next())]);
  }

  private void put(Value value) {
    values[value.node] = value.lanes;
    known[value.node] = value.known;
  }

  /** One mutant in a batch of runs. */
  private final class Mutant {
    final int number;

    /** Once a run differs, only those before it still matter. */
    long watched;

    /** The registers that are not as in the original. */
    private final List<Value> state = new ArrayList<>();

    Mutant(int number, long watched) {
      this.number = number;
      this.watched = watched;
    }

    /** Simulates the cycle in which the original has settled, and returns the lanes that differ. */
    long step() {
      Fault fault = faults.get(number);
      state.forEach(register -> change(register.node, register.lanes, register.known));
      state.clear();
      pending.set(fault.gate);
      for (int gate = pending.nextSetBit(0); gate >= 0; gate = pending.nextSetBit(gate + 1)) {
        int left = gate == fault.gate ? fault.left : aig.left(gate);
        int right = gate == fault.gate ? fault.right : aig.right(gate);
        long one = Aig.lanes(values, left);
        long other = Aig.lanes(values, right);
        long oneKnown = known[Aig.node(left)];
        long otherKnown = known[Aig.node(right)];
        change(gate, one & other, (oneKnown & (otherKnown | ~one)) | (otherKnown & ~other));
      }
      pending.clear();
      long differ = 0;
      for (Value original : replaced) {
        int node = original.node;
        if (outputs.get(node)) {
          differ |= (original.lanes ^ values[node]) & original.known & known[node];
        }
        for (int i = 0; i < takers[node].size(); i++) {
          state.add(next(problem.registers().get(takers[node].get(i))));
        }
      }
      replaced.forEach(Mutants.this::put);
      replaced.clear();
      return differ & watched;
    }

    private void change(int node, long lanes, long isKnown) {
      if (((((lanes ^ values[node]) & isKnown) | (isKnown ^ known[node])) & watched) != 0) {
        replaced.add(new Value(node, values[node], known[node]));
        values[node] = lanes;
        known[node] = isKnown;
        for (int i = 0; i < readers[node].size(); i++) {
          pending.set(readers[node].get(i));
        }
      }
    }
  }
}
