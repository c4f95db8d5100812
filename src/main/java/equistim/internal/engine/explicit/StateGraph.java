package equistim.internal.engine.explicit;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.VectorTable;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.BitSet;
import java.util.List;

/**
 * The states that a problem reaches within its cycles, with their successors. It is built breadth
 * first, and can be taken up again after an allowance of work has run out.
 */
final class StateGraph {
  private static final long STATE_EFFORT = 40;
  private static final long EDGE_EFFORT = 8;

  final Problem problem;
  final VectorTable states;
  final Rows rows = new Rows();

  /**
   * By state: its row of successors. One that is first reached in the last cycle has the empty row.
   */
  final IntArrayList rowOf = new IntArrayList();

  /** The states in which a trace may end. */
  final BitSet last = new BitSet();

  /** The initial states are the first ones. */
  int initialCount = -1;

  private final Budget budget;
  private final Image successors;
  private final Image ending;

  /** By state: the latest listing that has it already. */
  private final IntArrayList stamps = new IntArrayList();

  private final Image.Sink sink = this::addSuccessor;
  private int stamp;
  private int depth;
  private int depthEnd;
  private int listed;
  private Effort effort = Effort.unlimited();

  StateGraph(Problem problem, Budget budget) {
    this.problem = problem;
    this.budget = budget;
    int[] registers = problem.registerLiterals();
    states = new VectorTable(registers.length);
    AigBuilder builder = new AigBuilder("the design", problem.aig());
    int mayEnd = builder.and(problem.assumption(), problem.target());
    Aig aig = builder.build();
    successors =
        new Image(
            aig, registers, problem.inputs(), problem.nextLiterals(), problem.assumption(), budget);
    ending = new Image(aig, registers, problem.inputs(), new int[0], mayEnd, budget);
  }

  void explore(Effort allowance) {
    effort = allowance;
    int resumedAt = rowOf.size();
    budget.progress().enter("reach");
    if (initialCount < 0) {
      listInitial();
    }
    long[] present = new long[states.stride];
    while (rowOf.size() < states.size()) {
      int state = rowOf.size();
      if (state == depthEnd) {
        depthEnd = states.size();
        budget.progress().step(++depth, problem.cycles());
      }
      System.arraycopy(states.words(), state * states.stride, present, 0, states.stride);
      rows.abandon();
      stamp++;
      listed = 0;
      if (depth < problem.cycles()) {
        successors.list(present, 0, effort, sink);
      }
      ending.list(
          present,
          0,
          effort,
          (words, from) -> {
            last.set(state);
            return true;
          });
      rowOf.add(rows.close());
      // Each state that waits is likely to cost about as much as those so far.
      effort.expect(
          0.5 * (states.size() - rowOf.size()) * effort.spent() / (rowOf.size() - resumedAt + 16));
    }
  }

  private void listInitial() {
    List<Register> registers = problem.registers();
    int[] fixed =
        registers.stream()
            .filter(r -> r.start() != Start.FREE)
            .mapToInt(Register::literal)
            .toArray();
    int[] free =
        registers.stream()
            .filter(r -> r.start() == Start.FREE)
            .mapToInt(Register::literal)
            .toArray();
    BitRows starts = new BitRows(1, fixed.length);
    int column = 0;
    for (Register register : registers) {
      if (register.start() != Start.FREE) {
        starts.set(0, column++, register.start() == Start.ONE);
      }
    }
    stamp++;
    listed = 0;
    new Image(problem.aig(), fixed, free, problem.registerLiterals(), problem.initial(), budget)
        .list(starts.words(), 0, effort, sink);
    initialCount = states.size();
    depthEnd = initialCount;
  }

  private boolean addSuccessor(long[] words, int from) {
    int state = states.intern(words, from);
    if (state == stamps.size()) {
      stamps.add(0);
      effort.spend(STATE_EFFORT);
    }
    if (stamps.buffer[state] == stamp) {
      return false;
    }
    stamps.buffer[state] = stamp;
    rows.items.add(state);
    // A state's successors are likely to have as many of their own.
    effort.spend(EDGE_EFFORT);
    if (++listed % 1024 == 0) {
      effort.expect((double) listed * listed * EDGE_EFFORT / 16);
    }
    return true;
  }
}
