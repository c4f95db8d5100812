package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.numbers.Rng;
import equistim.internal.sat.GateSolver.Answer;
import equistim.internal.sat.GrowingSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bounded model checking: the scope's logic, copied for one cycle after another with constants
 * folded, under one incremental solver. Questions are about the newest cycle. One instance serves
 * one thread.
 */
final class Unrolling {
  private static final int MOST_GATES = 1_500_000;

  private final Machine machine;
  private final Problem problem;
  private final AigBuilder graph = new AigBuilder("the search");
  private final GrowingSolver solver;
  private final BitSet all = new BitSet();
  private final int[] start;
  private final List<int[]> inputs = new ArrayList<>();

  /** By node of the scope: its literal in the newest cycle. */
  private final int[] images;

  /** What must hold, and has not been given to the solver because nothing was asked since. */
  private final IntArrayList pending = new IntArrayList();

  private int size;

  /** Unrolls the first cycle from a state, or with null from any initial one. */
  Unrolling(Machine machine, long @Nullable [] state) {
    this.machine = machine;
    problem = machine.scope.problem;
    solver = new GrowingSolver(graph, machine.effort, machine.budget);
    images = new int[problem.aig().size()];
    all.set(0, images.length);
    start = new int[problem.registers().size()];
    for (int r = 0; r < start.length; r++) {
      Start first = problem.registers().get(r).start();
      if (state != null) {
        start[r] = (int) (state[r >>> 6] >>> r & 1);
      } else {
        start[r] = first == Start.FREE ? graph.leaf() : first == Start.ONE ? Aig.TRUE : Aig.FALSE;
      }
    }
    enter(start);
    if (state == null) {
      pending.add(Aig.image(images, problem.initial()));
    }
  }

  /** The number of the newest cycle, from 0. */
  int depth() {
    return inputs.size() - 1;
  }

  boolean isFull() {
    return size > MOST_GATES;
  }

  void deepen() {
    enter(
        problem.registers().stream()
            .mapToInt(Register::next)
            .map(l -> Aig.image(images, l))
            .toArray());
  }

  /** Whether any of the literals can be true in the newest cycle, with every cycle legal. */
  Answer reaches(int[] literals, long allowance) {
    return solve(
        graph.any(Arrays.stream(literals).map(l -> Aig.image(images, l)).toArray()), allowance);
  }

  /**
   * Unrolls all cycles, and asks for a legal run in which a literal holds in cycle {@code latest}
   * or before.
   */
  Answer meetsOnWholeRun(int literal, int latest, long allowance) {
    int ever = Aig.FALSE;
    for (; !isFull(); deepen()) {
      ever = depth() > latest ? ever : graph.or(ever, Aig.image(images, literal));
      if (depth() == problem.cycles()) {
        return solve(graph.and(ever, Aig.image(images, problem.target())), allowance);
      }
    }
    return Answer.UNDECIDED;
  }

  private Answer solve(int any, long allowance) {
    if (any == Aig.FALSE) {
      return Answer.UNSATISFIABLE;
    }
    Arrays.stream(pending.toArray()).forEach(solver::require);
    pending.clear();
    Answer answer = solver.solve(any, allowance);
    if (answer == Answer.UNSATISFIABLE) {
      pending.add(Aig.not(any));
    }
    return answer;
  }

  /** The run that was just found, up to the newest cycle. What it leaves open is random. */
  Route witness(Rng random) {
    int stride = machine.scope.inputStride;
    long[] state = new long[machine.scope.stateStride];
    read(start, state, 0, random);
    long[] rows = new long[inputs.size() * stride];
    for (int cycle = 0; cycle < inputs.size(); cycle++) {
      read(inputs.get(cycle), rows, cycle * stride, random);
    }
    return new Route(state, rows, inputs.size());
  }

  private void read(int[] leaves, long[] rows, int at, Rng random) {
    for (int i = 0; i < leaves.length; i++) {
      rows[at + (i >>> 6)] |= solver.value(leaves[i], random.nextLong() < 0) ? 1L << i : 0;
    }
  }

  private void enter(int[] state) {
    machine.budget.check();
    machine.effort.spend(3L * images.length);
    for (int r = 0; r < state.length; r++) {
      images[Aig.node(problem.registers().get(r).literal())] = state[r];
    }
    int[] leaves = new int[problem.inputs().length];
    for (int i = 0; i < leaves.length; i++) {
      leaves[i] = graph.leaf();
      images[Aig.node(problem.inputs()[i])] = leaves[i];
    }
    inputs.add(leaves);
    graph.copy(problem.aig(), all, images);
    pending.add(Aig.image(images, problem.assumption()));
    size = Math.max(size, Aig.node(Arrays.stream(images).max().orElse(0)));
  }
}
