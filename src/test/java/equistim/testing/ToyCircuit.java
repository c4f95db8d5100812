package equistim.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small circuit with its own evaluator, which shares no code with the product. States and input
 * vectors are numbers, bit 0 first; literals are AIGER's.
 */
public final class ToyCircuit {
  public static final int FREE = 2;

  public final int inputs;
  public final int latches;
  public final int[] next;
  public final int[] start;
  public final List<Integer> constraints = new ArrayList<>();
  public final List<Integer> outputs = new ArrayList<>();
  private final List<int[]> gates = new ArrayList<>();

  public ToyCircuit(int inputs, int latches) {
    this.inputs = inputs;
    this.latches = latches;
    next = new int[latches];
    start = new int[latches];
  }

  /** Some have no inputs, no latches, free latches, constraints, or states with no way on. */
  public static ToyCircuit random(Random random) {
    ToyCircuit circuit = new ToyCircuit(random.nextInt(4), random.nextInt(6));
    circuit.addRandomGates(random, random.nextInt(14));
    for (int l = 0; l < circuit.latches; l++) {
      circuit.next[l] = circuit.anyLiteral(random);
      circuit.start[l] = random.nextInt(5) == 0 ? FREE : random.nextInt(2);
    }
    while (random.nextInt(3) == 0) {
      circuit.constraints.add(circuit.or(circuit.anyLiteral(random), circuit.anyLiteral(random)));
    }
    circuit.outputs.add(circuit.anyLiteral(random));
    return circuit;
  }

  public void addRandomGates(Random random, int count) {
    for (int g = 0; g < count; g++) {
      if (random.nextInt(4) == 0) {
        xor(anyLiteral(random), anyLiteral(random));
      } else {
        and(anyLiteral(random), anyLiteral(random));
      }
    }
  }

  public int anyLiteral(Random random) {
    return variables() == 0 || random.nextInt(40) == 0
        ? random.nextInt(2)
        : 2 + random.nextInt(2 * variables());
  }

  /**
   * The first cycle picks a branch, in latch 1. One captures 5 free inputs in the first half of
   * 1025 cycles and the other in the second, so midway their futures differ by 2^2555 while each
   * has half the traces.
   */
  public static ToyCircuit earlyOrLate() {
    int counter = 10;
    int data = 5;
    ToyCircuit circuit = new ToyCircuit(1 + data, 2 + counter + data);
    int started = circuit.latch(0);
    int late = circuit.latch(1);
    circuit.next[0] = 1;
    circuit.next[1] = circuit.or(late, circuit.and(started ^ 1, circuit.input(0)));
    int carry = started;
    for (int bit = 2; bit < 2 + counter; bit++) {
      circuit.next[bit] = circuit.xor(circuit.latch(bit), carry);
      carry = circuit.and(circuit.latch(bit), carry);
    }
    int choosing = circuit.and(started, circuit.xor(late, circuit.latch(1 + counter)) ^ 1);
    for (int bit = 0; bit < data; bit++) {
      circuit.next[2 + counter + bit] = circuit.and(choosing, circuit.input(1 + bit));
    }
    return circuit;
  }

  public int input(int index) {
    return 2 * (1 + index);
  }

  public int latch(int index) {
    return input(inputs + index);
  }

  public int and(int a, int b) {
    gates.add(new int[] {a, b});
    return 2 * variables();
  }

  public int or(int a, int b) {
    return and(a ^ 1, b ^ 1) ^ 1;
  }

  public int xor(int a, int b) {
    return or(and(a, b ^ 1), and(a ^ 1, b));
  }

  public String aag() {
    StringBuilder text =
        new StringBuilder(
            String.format(
                "aag %d %d %d %d %d 0 %d\n",
                variables(), inputs, latches, outputs.size(), gates.size(), constraints.size()));
    IntStream.range(0, inputs).forEach(i -> text.append(input(i)).append('\n'));
    IntStream.range(0, latches)
        .forEach(
            l ->
                text.append(
                    latch(l)
                        + " "
                        + next[l]
                        + " "
                        + (start[l] == FREE ? latch(l) : start[l])
                        + "\n"));
    Stream.concat(outputs.stream(), constraints.stream())
        .forEach(literal -> text.append(literal).append('\n'));
    for (int g = gates.size() - 1; g >= 0; g--) {
      text.append(latch(latches + g) + " " + gates.get(g)[0] + " " + gates.get(g)[1] + "\n");
    }
    return text.toString();
  }

  public List<Integer> initialStates() {
    return IntStream.range(0, 1 << latches)
        .filter(
            state ->
                IntStream.range(0, latches)
                    .allMatch(l -> start[l] == FREE || start[l] == (state >> l & 1)))
        .boxed()
        .toList();
  }

  /** The value of each literal. */
  public boolean[] values(int state, int vector) {
    boolean[] values = new boolean[2 * variables() + 2];
    long leaves = (long) state << inputs | vector;
    values[1] = true;
    for (int v = 1; v <= variables(); v++) {
      int[] gate = v > inputs + latches ? gates.get(v - 1 - inputs - latches) : null;
      values[2 * v] =
          gate == null ? (leaves >> (v - 1) & 1) != 0 : values[gate[0]] && values[gate[1]];
      values[2 * v + 1] = !values[2 * v];
    }
    return values;
  }

  /** The next state, or -1 if the inputs break a constraint. */
  public int step(int state, int vector) {
    boolean[] values = values(state, vector);
    if (!constraints.stream().allMatch(literal -> values[literal])) {
      return -1;
    }
    return IntStream.range(0, latches).map(l -> values[next[l]] ? 1 << l : 0).sum();
  }

  /** The registers that a set of them depends on, the set and what constraints read included. */
  public int cone(int latchMask) {
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> work = new ArrayDeque<>(constraints);
    IntStream.range(0, latches)
        .filter(l -> (latchMask >> l & 1) != 0)
        .forEach(l -> work.add(latch(l)));
    while (!work.isEmpty()) {
      int index = work.remove() / 2 - 1 - inputs;
      if (index >= 0 && seen.add(index)) {
        Arrays.stream(index < latches ? new int[] {next[index]} : gates.get(index - latches))
            .forEach(work::add);
      }
    }
    return seen.stream().filter(index -> index < latches).mapToInt(index -> 1 << index).sum();
  }

  private int variables() {
    return inputs + latches + gates.size();
  }
}
