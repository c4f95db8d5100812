package equistim.internal.circuit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The two halves of a cycle, on the lanes of each node: the gates settle, and the registers take an
 * edge. A large array costs only for the words that some lane reads or writes. Thread-safe.
 *
 * <p>A method that is given {@code known} also tracks which lanes depend on no x.
 */
public final class Stepper {
  /** With fewer words, 64 lanes address most of them, and compiled gates are quicker. */
  private static final int LEAST_WORDS = 128;

  /** Some reads, and the gates that come after them and before any later ones. */
  private record Stage(List<ReadPort> ports, Gates gates) {}

  private final Stage[] stages;
  private final @Nullable Writes writes;

  /** The registers that take every edge, and their next values. */
  private final int[] registers;

  private final int[] next;

  /** The gates that may not be read. */
  private final BitSet hidden;

  private final int all;

  private Stepper(
      List<Stage> stages, List<Register> plain, @Nullable Writes writes, BitSet hidden, int all) {
    this.stages = stages.toArray(Stage[]::new);
    this.writes = writes;
    this.hidden = hidden;
    this.all = all;
    registers = plain.stream().mapToInt(Register::literal).toArray();
    next = Writes.next(plain);
  }

  /** Evaluates the gates among some nodes, which include the next state. Any may be read. */
  public static Stepper ofNodes(Aig aig, List<Register> state, BitSet nodes) {
    return new Stepper(
        List.of(new Stage(List.of(), new Gates(aig, nodes))),
        state,
        null,
        new BitSet(),
        state.size());
  }

  /** A faster one, of whose gates only the observed may be read. */
  public static Stepper observing(Aig aig, List<Register> state, int[] observed) {
    return observing(aig, state, observed, LEAST_WORDS);
  }

  static Stepper observing(Aig aig, List<Register> state, int[] observed, int leastWords) {
    int[] results =
        IntStream.concat(Arrays.stream(Writes.next(state)), Arrays.stream(observed)).toArray();
    BitSet hidden = new BitSet();
    IntStream.range(0, aig.size()).filter(aig::isGate).forEach(hidden::set);
    Arrays.stream(observed).forEach(literal -> hidden.clear(Aig.node(literal)));
    List<ReadPort> ports = ReadPorts.of(aig, results, leastWords);
    if (ports.isEmpty()) {
      return new Stepper(stages(aig, ports, results), state, null, hidden, state.size());
    }
    BitSet cells = new BitSet();
    ports.forEach(port -> Arrays.stream(port.cells()).forEach(cell -> cells.set(Aig.node(cell))));
    // A read is never one row's own: its gates would bring back the whole tree.
    IntStream outputs = ports.stream().flatMapToInt(port -> Arrays.stream(port.outputs()));
    Writes writes =
        new Writes(
            aig,
            state,
            cells,
            IntStream.concat(Arrays.stream(observed), outputs.map(node -> 2 * node)).toArray());
    return new Stepper(
        stages(aig, ports, writes.needs), writes.others, writes, hidden, state.size());
  }

  /** Puts each port after the gates of its address, and each gate after the ports that it reads. */
  private static List<Stage> stages(Aig aig, List<ReadPort> ports, int[] results) {
    BitSet kept = new BitSet();
    Arrays.stream(results).forEach(literal -> kept.set(Aig.node(literal)));
    ports.forEach(port -> Arrays.stream(port.selects()).forEach(s -> kept.set(Aig.node(s))));
    BitSet gates = (BitSet) kept.clone();
    BitSet read = new BitSet();
    ports.forEach(port -> Arrays.stream(port.outputs()).forEach(read::set));
    for (int n = gates.length() - 1; n >= 0; n = gates.previousSetBit(n - 1)) {
      if (aig.isGate(n) && !read.get(n)) {
        gates.set(Aig.node(aig.left(n)));
        gates.set(Aig.node(aig.right(n)));
      } else {
        gates.clear(n);
      }
    }
    List<Stage> stages = new ArrayList<>();
    List<ReadPort> waiting = new ArrayList<>(ports);
    List<ReadPort> ready = List.of();
    while (true) {
      BitSet later = new BitSet();
      waiting.forEach(port -> Arrays.stream(port.outputs()).forEach(later::set));
      for (int n = gates.nextSetBit(0); n >= 0 && !waiting.isEmpty(); n = gates.nextSetBit(n + 1)) {
        int left = Aig.node(aig.left(n));
        int right = Aig.node(aig.right(n));
        if (later.get(left) || later.get(right)) {
          later.set(n);
          kept.set(left);
          kept.set(right);
        }
      }
      stages.add(
          new Stage(
              ready,
              Gates.keeping(aig, gates.stream().filter(n -> !later.get(n)).toArray(), kept)));
      if (waiting.isEmpty()) {
        return stages;
      }
      gates.and(later);
      ready =
          waiting.stream()
              .filter(port -> Arrays.stream(port.selects()).noneMatch(s -> later.get(Aig.node(s))))
              .toList();
      waiting.removeAll(ready);
    }
  }

  /** Whether a literal is a gate that may not be read. */
  public boolean hides(int literal) {
    return hidden.get(Aig.node(literal));
  }

  /** Brings the gates up to date with the leaves. */
  public void settle(long[] values, long @Nullable [] known) {
    for (Stage stage : stages) {
      for (ReadPort port : stage.ports) {
        port.evaluate(values, known);
      }
      stage.gates.evaluate(values, known);
    }
  }

  /** Like {@link #settle} with no x's, and never compiled. */
  public void interpret(long[] values) {
    for (Stage stage : stages) {
      stage.ports.forEach(port -> port.evaluate(values, null));
      stage.gates.interpret(values);
    }
  }

  /** The space that one thread needs for {@link #tick}. */
  public long[] scratch() {
    return new long[all];
  }

  /** One clock edge, from settled gates. */
  public void tick(long[] values, long @Nullable [] known, long[] scratch) {
    List<Writes.Row> due = writes == null ? List.of() : writes.due(values, known);
    advance(values, 1, due, scratch);
    if (known != null) {
      advance(known, 0, due, scratch);
    }
  }

  /** {@code polarity} is 1 if an inverted literal has inverted lanes, and else 0. */
  private void advance(long[] nodes, int polarity, List<Writes.Row> due, long[] scratch) {
    int at = gather(nodes, next, polarity, scratch, 0);
    for (int row = 0; row < due.size(); row++) {
      at = gather(nodes, due.get(row).next(), polarity, scratch, at);
    }
    at = store(scratch, 0, registers, nodes);
    for (int row = 0; row < due.size(); row++) {
      at = store(scratch, at, due.get(row).registers(), nodes);
    }
  }

  private static int gather(long[] nodes, int[] literals, int polarity, long[] into, int at) {
    for (int i = 0; i < literals.length; i++) {
      into[at + i] = nodes[Aig.node(literals[i])] ^ -(long) (literals[i] & polarity);
    }
    return at + literals.length;
  }

  private static int store(long[] from, int at, int[] leaves, long[] nodes) {
    for (int i = 0; i < leaves.length; i++) {
      nodes[Aig.node(leaves[i])] = from[at + i];
    }
    return at + leaves.length;
  }
}
