package equistim.internal.engine.subsets;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.DataPaths;
import equistim.internal.circuit.Problem;
import equistim.internal.cudd.Manager;
import equistim.internal.engine.symbolic.VariableOrder;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The variables of a problem. Observed registers come first, then control, then data with the bits
 * that are copied to each other side by side.
 *
 * <p>An observed register is a constant wherever logic is built, so its one variable stands for its
 * next value. For a hidden register, the variable after its own is its next value.
 */
final class Encoding implements AutoCloseable {
  /** What may be spent on the order before the other work has to pay for it. */
  private static final long SIFTING_CREDIT = 100_000_000;

  final Problem problem;
  final Manager dd;

  /** The numbers of the observed registers. The variable of the i-th is i. */
  final int[] shown;

  /** The places among the observed literals of those that the observed registers do not decide. */
  final int[] wires;

  /** The numbers of the hidden registers that are not data. */
  final int[] tracked;

  /** Turns each hidden register's next value into its own variable. */
  final int[] unprime;

  /** By node. */
  private final int[] variables;

  /** By variable; -1 for an input or a next value. */
  private final int[] registers;

  Encoding(Problem problem, Effort effort, Budget budget) {
    this.problem = problem;
    Aig aig = problem.aig();
    int[] numbers = BitVectors.filled(-1, aig.size());
    IntStream.range(0, problem.registers().size()).forEach(r -> numbers[node(r)] = r);
    int[] observed = problem.shown();
    shown =
        Arrays.stream(observed)
            .map(literal -> numbers[Aig.node(literal)])
            .filter(r -> r >= 0)
            .distinct()
            .toArray();
    BitSet shownNodes = new BitSet();
    Arrays.stream(shown).forEach(r -> shownNodes.set(node(r)));

    effort.spend(
        (long) aig.size() * (problem.inputs().length + problem.registers().size()) / Long.SIZE);
    DataPaths paths = new DataPaths(aig, problem.inputs(), problem.registers(), budget);
    int[] hidden =
        Arrays.stream(order(problem, paths)).filter(node -> !shownNodes.get(node)).toArray();
    BitSet open = aig.fanout(Arrays.stream(hidden).map(node -> 2 * node).toArray());
    wires =
        IntStream.range(0, observed.length).filter(i -> open.get(Aig.node(observed[i]))).toArray();
    tracked =
        Arrays.stream(hidden)
            .filter(node -> numbers[node] >= 0 && !paths.isData(node))
            .map(node -> numbers[node])
            .toArray();

    variables = new int[aig.size()];
    registers = BitVectors.filled(-1, hidden.length + problem.registers().size());
    IntArrayList groups = new IntArrayList();
    int count = 0;
    for (int node :
        IntStream.concat(Arrays.stream(shown).map(this::node), Arrays.stream(hidden)).toArray()) {
      int size = numbers[node] >= 0 && !shownNodes.get(node) ? 2 : 1;
      variables[node] = count;
      registers[count] = numbers[node];
      groups.add(size);
      count += size;
    }
    unprime =
        IntStream.range(0, count)
            .map(v -> v > shown.length && registers[v - 1] >= 0 ? v - 1 : v)
            .toArray();
    dd = new Manager(groups.toArray(), effort, budget);
    dd.beWary();
  }

  private static int[] order(Problem problem, DataPaths paths) {
    Map<Integer, IntArrayList> slices = new LinkedHashMap<>();
    IntArrayList order = new IntArrayList();
    for (int node : VariableOrder.of(problem)) {
      if (paths.isData(node)) {
        slices.computeIfAbsent(paths.path(node), path -> new IntArrayList()).add(node);
      } else if (node > Aig.node(Aig.UNKNOWN)) {
        order.add(node);
      }
    }
    slices.values().forEach(order::addAll);
    return order.toArray();
  }

  int node(int register) {
    return Aig.node(problem.registers().get(register).literal());
  }

  int variableOfNode(int leaf) {
    return variables[leaf];
  }

  int variable(int register) {
    return variables[node(register)];
  }

  int register(int variable) {
    return registers[variable];
  }

  /** Improves the order if that is due. Call it between operations. */
  void tidy() {
    dd.tidyWithin(SIFTING_CREDIT);
  }

  @Override
  public void close() {
    dd.close();
  }
}
