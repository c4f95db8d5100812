package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.cudd.Diagram;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The diagram variables of a problem: one for each input, and a few adjacent copies for each
 * register. Copy {@link #FROM} is the state before a step and {@link #TO} the state after it.
 */
final class Space implements AutoCloseable {
  static final int FROM = 0;
  static final int TO = 1;
  static final int NO_VARIABLE = -1;

  final Problem problem;
  final Manager dd;
  private final int copies;
  private final StepBack stepBack;

  /** By node: the variable of an input, or the first of a register. */
  private final int[] variables;

  private final int[] registers;
  private final Map<WideAdd, Diagram> exported = new HashMap<>();
  private int exportedAfterSifts;

  Space(Problem problem, int copies, Effort effort, Budget budget) {
    this(problem, VariableOrder.of(problem), copies, effort, budget);
  }

  private Space(Problem problem, int[] leafOrder, int copies, Effort effort, Budget budget) {
    this.problem = problem;
    this.copies = copies;
    stepBack = new StepBack(effort, budget);
    int[] sizes = new int[problem.aig().size()];
    Arrays.stream(problem.inputs()).forEach(input -> sizes[Aig.node(input)] = 1);
    Arrays.stream(problem.registerLiterals())
        .forEach(register -> sizes[Aig.node(register)] = copies);
    // An input that a register captures is that register's next value, and shares its variable.
    int[] owners = IntStream.range(0, sizes.length).toArray();
    for (Register register : problem.registers()) {
      int node = Aig.node(register.next());
      if (!Aig.inverted(register.next()) && sizes[node] == 1 && owners[node] == node) {
        owners[node] = Aig.node(register.literal());
      }
    }
    int[] order =
        Arrays.stream(leafOrder)
            .map(node -> owners[node])
            .filter(node -> sizes[node] > 0)
            .distinct()
            .toArray();
    variables = new int[sizes.length];
    Arrays.fill(variables, NO_VARIABLE);
    int count = 0;
    for (int node : order) {
      variables[node] = count;
      count += sizes[node];
    }
    Arrays.stream(problem.inputs())
        .map(Aig::node)
        .filter(node -> owners[node] != node)
        .forEach(node -> variables[node] = variables[owners[node]] + TO);
    registers =
        Arrays.stream(problem.registerLiterals())
            .map(literal -> variables[Aig.node(literal)])
            .toArray();
    dd = new Manager(Arrays.stream(order).map(node -> sizes[node]).toArray(), effort, budget);
  }

  /** Two copies of some registers with no logic, in which exported diagrams can be restored. */
  static Space ofRegisters(int[] order, Budget budget) {
    AigBuilder builder = new AigBuilder("the design");
    List<Register> state =
        IntStream.generate(builder::leaf)
            .limit(order.length)
            .mapToObj(leaf -> new Register(leaf, leaf, Start.FREE))
            .toList();
    return new Space(
        new Problem(builder.build(), new int[0], state, Aig.TRUE, Aig.TRUE, Aig.TRUE, List.of(), 0),
        Arrays.stream(order).map(r -> Aig.node(state.get(r).literal())).toArray(),
        2,
        Effort.unlimited(),
        budget);
  }

  /** The numbers of the registers, in the present order of their variables. */
  int[] order() {
    return IntStream.range(0, registers.length)
        .boxed()
        .sorted(Comparator.comparingInt(r -> dd.level(registers[r])))
        .mapToInt(r -> r)
        .toArray();
  }

  /** The variable of a leaf, which for a register is its {@link #FROM} copy. */
  int variable(int node) {
    return variables[node];
  }

  int[] inputs() {
    return Arrays.stream(problem.inputs()).map(input -> variables[Aig.node(input)]).toArray();
  }

  /** The variables of one copy, by register. */
  int[] copy(int copy) {
    return Arrays.stream(registers).map(first -> first + copy).toArray();
  }

  /** The permutation that turns each copy c into copy {@code images[c]}. */
  int[] renaming(int... images) {
    int[] permutation = IntStream.range(0, dd.variables()).toArray();
    for (int first : registers) {
      for (int c = 0; c < images.length; c++) {
        permutation[first + c] = first + images[c];
      }
    }
    return permutation;
  }

  /** Copies a function of the {@link #FROM} and {@link #TO} copies for {@link ProductDraw}. */
  Diagram export(WideAdd function) {
    int[] ranks = new int[dd.variables()];
    int[] tags = new int[dd.variables()];
    for (int r = 0; r < registers.length; r++) {
      int level = dd.level(registers[r]);
      for (int c = 0; c < copies; c++) {
        ranks[registers[r] + c] = level;
        tags[registers[r] + c] = ProductDraw.tag(r, c);
      }
    }
    return Diagram.copyOf(function, ranks, tags);
  }

  /**
   * Like {@link #export}, for a function that stays alive: one copy serves until the order changes.
   */
  Diagram exportOnce(WideAdd function) {
    if (exportedAfterSifts != dd.sifts()) {
      exportedAfterSifts = dd.sifts();
      exported.clear();
    }
    return exported.computeIfAbsent(function, this::export);
  }

  /** Σ step(s,s')·future(s') over the {@link #TO} copy, for a step that stays alive. */
  WideAdd stepBack(WideAdd step, WideAdd future, int[] summed) {
    Diagram sum = stepBack.sum(exportOnce(step), export(future), summed.length);
    return sum == null ? step.sumOfProducts(future, summed) : restore(sum);
  }

  /** The inverse of {@link #export}. */
  WideAdd restore(Diagram diagram) {
    return diagram.restore(dd, tag -> registers[tag >>> 1] + (tag & 1));
  }

  @Override
  public void close() {
    dd.close();
  }
}
