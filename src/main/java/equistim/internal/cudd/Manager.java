package equistim.internal.cudd;

import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.procedures.LongIntProcedure;
import equistim.error.BadInputException;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A CUDD manager, and the only owner of reference counts. Every result belongs to the innermost
 * open {@link Scope} and dies with it, unless it is exported. One thread at a time may use it.
 *
 * <p>CUDD's automatic reordering stays off, because the moment at which it fires depends on its
 * caches, and so on addresses. {@link #tidy} reorders between operations instead, by the number of
 * live nodes, which depends only on the functions held. The same calls thus give the same order.
 */
public final class Manager implements AutoCloseable {
  private static final int FIRST_SIFT = 20_000;
  private static final int CACHE_ENTRIES = 1 << 16;
  private static final int MOST_CACHE_ENTRIES = 1 << 21;
  private static final int LOOSE_SLOTS = 1 << 19;
  private static final long CALL_EFFORT = 100;
  private static final long NODE_EFFORT = 25;
  private static final long PASS_EFFORT = 3;
  private static final double PAIRS_PER_UNIT = 8;

  final long dd;
  final long one;
  private final int variables;
  private final Effort effort;
  private final Budget budget;
  private final Budget.Registration stopper;
  private final Deque<Scope> scopes = new ArrayDeque<>();
  private int siftAt = FIRST_SIFT;
  private int sifts;
  private long visited;
  private double patience = 1;
  private boolean broken;
  private boolean wary;
  private long siftEffort;
  private long passes;
  private long[] identity = new long[0];

  /** Numbers variables from 0, in groups of these sizes that reordering keeps as they are. */
  public Manager(int[] groups, Effort effort, Budget budget) {
    this.effort = effort;
    Optional<String> problem = CuddLibrary.problem();
    if (problem.isPresent()) {
      throw new BadInputException(problem.get());
    }
    this.budget = budget;
    variables = Arrays.stream(groups).sum();
    dd = Cudd.Cudd_Init(variables, 0, 64, CACHE_ENTRIES, 0);
    if (dd == 0) {
      throw budget.outOfMemory();
    }
    one = Cudd.Cudd_ReadOne(dd);
    Cudd.Cudd_SetEpsilon(dd, 0);
    Cudd.Cudd_SetMaxCacheHard(dd, MOST_CACHE_ENTRIES);
    Cudd.Cudd_SetLooseUpTo(dd, LOOSE_SLOTS);
    Cudd.Cudd_SetMaxGrowth(dd, 1.1);
    if (budget.bytes() != Budget.UNLIMITED) {
      Cudd.Cudd_SetMaxMemory(dd, budget.bytes());
    }
    int first = 0;
    for (int size : groups) {
      if (size > 1) {
        Cudd.Cudd_MakeTreeNode(dd, first, size, Cudd.GROUP_FIXED);
      }
      first += size;
    }
    // CUDD polls its time limit in every recursion, so setting it to 0 ends a running call.
    stopper = budget.onStop(() -> Cudd.Cudd_SetTimeLimit(dd, 0));
    scopes.push(new Scope());
  }

  /** Owns the results that are made while it is the innermost scope. */
  public final class Scope implements AutoCloseable {
    private LongIntHashMap references = new LongIntHashMap();

    private Scope() {}

    /** Shares a diagram with the scope around this one. */
    public <T extends Handle> T export(T handle) {
      Scope outer =
          scopes.stream().dropWhile(scope -> scope != this).skip(1).findFirst().orElseThrow();
      outer.hold(handle.roots());
      return handle;
    }

    /** Frees all that this scope owns, except these. */
    public void keepOnly(Handle... handles) {
      keepOnly(Arrays.asList(handles));
    }

    public void keepOnly(Collection<? extends Handle> handles) {
      LongIntHashMap before = references;
      references = new LongIntHashMap();
      handles.forEach(handle -> hold(handle.roots()));
      if (!broken) {
        before.forEach((LongIntProcedure) (node, count) -> Cudd.Cudd_RecursiveDeref(dd, node));
      }
    }

    /** Frees one result that was made in this scope. */
    public void release(Bdd result) {
      long node = result.node() & ~1L;
      int left = references.addTo(node, -1);
      if (left < 0) {
        throw new IllegalStateException("released a diagram that the scope does not own");
      }
      if (left == 0) {
        references.remove(node);
        Cudd.Cudd_RecursiveDeref(dd, node);
      }
    }

    @Override
    public void close() {
      keepOnly();
      scopes.pop();
    }

    private void hold(long... nodes) {
      for (long node : nodes) {
        if (references.addTo(node & ~1L, 1) == 1) {
          Cudd.Cudd_Ref(node);
        }
      }
    }
  }

  public Scope scope() {
    Scope scope = new Scope();
    scopes.push(scope);
    return scope;
  }

  /** Keeps a function until the manager is closed. */
  public Bdd keep(Bdd function) {
    scopes.getLast().hold(function.node());
    return function;
  }

  public Bdd constant(boolean value) {
    return new Bdd(this, value ? one : one ^ 1);
  }

  public Add constant(double value) {
    return add(Cudd.Cudd_addConst(dd, value));
  }

  public Bdd variable(int index) {
    return bdd(Cudd.Cudd_bddIthVar(dd, index));
  }

  public Bdd cube(int... indices) {
    return indices.length == 0
        ? constant(true)
        : bdd(Cudd.Cudd_IndicesToCube(dd, indices, indices.length));
  }

  /** The function that is true where these variables have these values. */
  public Bdd cube(Map<Integer, Boolean> values) {
    Bdd cube = constant(true);
    // From the bottom up, each variable adds one node and rebuilds none.
    for (int index :
        values.keySet().stream().sorted(Comparator.comparingInt(v -> -level(v))).toList()) {
      cube = cube.and(values.getOrDefault(index, true) ? variable(index) : variable(index).not());
    }
    return cube;
  }

  /**
   * From now on, gives up at a diagram so large that one operation on it might take the rest of a
   * limited allowance. An operation can visit every pair of nodes, and cannot be broken off at the
   * same point on every machine.
   */
  public void beWary() {
    wary = true;
  }

  /** Books many quick passes over so many nodes in all. They are no reason to sift. */
  public void spendOnPasses(long nodes) {
    passes += PASS_EFFORT * nodes;
    effort.spend(PASS_EFFORT * nodes);
  }

  public int variables() {
    return variables;
  }

  /** The position of a variable in the present order. */
  public int level(int variable) {
    return Cudd.Cudd_ReadPerm(dd, variable);
  }

  public int liveNodes() {
    return Cudd.Cudd_ReadNodeCount(dd);
  }

  /** How often the order has changed. Diagrams copied under different orders do not mix. */
  public int sifts() {
    return sifts;
  }

  /**
   * Sifts the variables if the live nodes have doubled since the last time, or if the work since
   * then has been a few times what sifting costs.
   */
  public void tidy() {
    int live = liveNodes();
    if (live > siftAt || visited > patience * (live + 2000L) * variables / 16) {
      sift();
    }
  }

  /**
   * Like {@link #tidy}, but all sifting together stays below the other work, after a start of so
   * many units. That suits many small functions, for which a better order gains little.
   */
  public void tidyWithin(long credit) {
    long cost = 3L * liveNodes() * variables;
    if (siftEffort + cost <= credit + (effort.spent() - siftEffort - passes) / 4) {
      tidy();
    }
  }

  private void sift() {
    int before = liveNodes();
    siftEffort += 3L * before * variables;
    effort.spend(3L * before * variables);
    checked(Cudd.Cudd_ReduceHeap(dd, Cudd.REORDER_SIFT, 0));
    sifts++;
    visited = 0;
    patience = liveNodes() < 0.8 * before ? patience : 4 * patience;
    siftAt = Math.max(FIRST_SIFT, 2 * liveNodes());
  }

  /** Frees all native memory, and fails if a reference count was wrong. */
  @Override
  public void close() {
    stopper.close();
    broken |= budget.stopped();
    while (!scopes.isEmpty()) {
      scopes.getFirst().close();
    }
    int leaked = broken ? 0 : Cudd.Cudd_CheckZeroRef(dd);
    Cudd.Cudd_Quit(dd);
    if (leaked != 0) {
      throw new IllegalStateException(leaked + " CUDD nodes are still referenced");
    }
  }

  BitSet support(long node) {
    BitSet read = new BitSet();
    for (long cube = own(Cudd.Cudd_Support(dd, node)); cube != one; cube = Cudd.Cudd_T(cube)) {
      read.set(Cudd.Cudd_NodeReadIndex(cube));
    }
    return read;
  }

  Bdd compose(long node, int[] replaced, IntFunction<Bdd> functions) {
    if (identity.length < variables) {
      identity = IntStream.range(0, variables).mapToLong(v -> Cudd.Cudd_bddIthVar(dd, v)).toArray();
    }
    long[] vector = identity.clone();
    for (int variable : replaced) {
      vector[variable] = functions.apply(variable).node();
    }
    // Each node takes an operation of its own.
    effort.spend(4 * NODE_EFFORT * spendOn(node));
    return bdd(Cudd.Cudd_bddVectorCompose(dd, node, vector));
  }

  Bdd bdd(long result) {
    return new Bdd(this, own(result));
  }

  Add add(long result) {
    return new Add(this, own(result));
  }

  /** Books the work of an operation that visits about every node of a diagram. */
  int spendOn(long node) {
    int size = Cudd.Cudd_DagSize(node);
    visited += size;
    effort.spend(NODE_EFFORT * size);
    if (wary) {
      effort.expect((double) size * size / PAIRS_PER_UNIT);
    }
    return size;
  }

  private long own(long result) {
    scopes.getFirst().hold(checked(result));
    effort.spend(CALL_EFFORT);
    return result;
  }

  /** A null result means that a limit was hit, and leaves the manager fit only to be closed. */
  private long checked(long result) {
    if (result == 0 || budget.stopped()) {
      broken = true;
      budget.check();
      throw budget.outOfMemory();
    }
    return result;
  }
}
