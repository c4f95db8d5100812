package equistim.bench;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.numbers.Rng;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * The alternative to the kernel: many words of lanes for each node, and a loop for each gate, which
 * the JIT turns into vector instructions. Gates take over the words of those that are no longer
 * read, so that all stay in the cache.
 */
final class WideLanes {
  private final Circuit circuit;
  private final int[] gates;
  private final long[][] values;
  private final long[][] scratch;
  private final Rng random = new Rng(1, 0, 0);

  WideLanes(Circuit circuit, int[] results, int words) {
    this.circuit = circuit;
    Aig aig = circuit.aig();
    gates = aig.cone(results).stream().filter(aig::isGate).toArray();
    int[] lastReaders = new int[aig.size()];
    for (int gate : gates) {
      lastReaders[Aig.node(aig.left(gate))] = gate;
      lastReaders[Aig.node(aig.right(gate))] = gate;
    }
    Arrays.stream(results).forEach(result -> lastReaders[Aig.node(result)] = 0);
    values = new long[aig.size()][];
    Arrays.setAll(values, node -> new long[aig.isGate(node) ? 0 : words]);
    Deque<long[]> free = new ArrayDeque<>();
    for (int gate : gates) {
      values[gate] = free.isEmpty() ? new long[words] : free.pop();
      for (int operand : new int[] {Aig.node(aig.left(gate)), Aig.node(aig.right(gate))}) {
        if (aig.isGate(operand) && lastReaders[operand] == gate) {
          free.push(values[operand]);
        }
      }
    }
    scratch = new long[circuit.registers().size()][words];
  }

  /** One cycle with random inputs. */
  void cycle() {
    Aig aig = circuit.aig();
    for (int input : circuit.inputs()) {
      Arrays.setAll(values[Aig.node(input)], word -> random.nextLong());
    }
    for (int gate : gates) {
      and(aig.left(gate), aig.right(gate), values[gate]);
    }
    for (int r = 0; r < scratch.length; r++) {
      and(circuit.registers().get(r).next(), Aig.TRUE, scratch[r]);
    }
    for (int r = 0; r < scratch.length; r++) {
      Register register = circuit.registers().get(r);
      long[] old = values[Aig.node(register.literal())];
      values[Aig.node(register.literal())] = scratch[r];
      scratch[r] = old;
    }
  }

  private void and(int left, int right, long[] into) {
    long[] a = values[Aig.node(left)];
    long[] b = values[Aig.node(right)];
    long flipA = -(left & 1);
    long flipB = -(right & 1);
    for (int word = 0; word < into.length; word++) {
      into[word] = (a[word] ^ flipA) & (b[word] ^ flipB);
    }
  }
}
