package equistim.internal.cudd;

import java.util.BitSet;
import java.util.function.IntFunction;

/** A Boolean function. Equal functions are equal records. */
public record Bdd(Manager manager, long node) implements Handle {
  @Override
  public long[] roots() {
    return new long[] {node};
  }

  public boolean isFalse() {
    return not().isTrue();
  }

  public boolean isTrue() {
    return node == manager.one;
  }

  /** The complement, which lives exactly as long as this function does. */
  public Bdd not() {
    return new Bdd(manager, node ^ 1);
  }

  public Bdd and(Bdd other) {
    return manager.bdd(Cudd.Cudd_bddAnd(manager.dd, node, other.node));
  }

  public Bdd or(Bdd other) {
    return not().and(other.not()).not();
  }

  public Bdd iff(Bdd other) {
    return manager.bdd(Cudd.Cudd_bddXnor(manager.dd, node, other.node));
  }

  public Bdd exists(Bdd cube) {
    return manager.bdd(Cudd.Cudd_bddExistAbstract(manager.dd, node, cube.node));
  }

  public Bdd andExists(Bdd other, Bdd cube) {
    manager.spendOn(node);
    manager.spendOn(other.node);
    return manager.bdd(Cudd.Cudd_bddAndAbstract(manager.dd, node, other.node, cube.node));
  }

  /**
   * The generalised cofactor: equal to this function on {@code care}; it distributes over gates.
   */
  public Bdd constrain(Bdd care) {
    return manager.bdd(Cudd.Cudd_bddConstrain(manager.dd, node, care.node));
  }

  /** A function that equals this one on {@code care}, and is no larger. */
  public Bdd restrict(Bdd care) {
    return care.isFalse() ? this : manager.bdd(Cudd.Cudd_bddRestrict(manager.dd, node, care.node));
  }

  /** This function with each variable v replaced by {@code permutation[v]}. */
  public Bdd permute(int[] permutation) {
    return manager.bdd(Cudd.Cudd_bddPermute(manager.dd, node, permutation));
  }

  /** This function with each of some variables replaced by a function, all at once. */
  public Bdd compose(int[] variables, IntFunction<Bdd> functions) {
    return manager.compose(node, variables, functions);
  }

  /** Whether both functions are true somewhere. It makes no node. */
  public boolean meets(Bdd other) {
    return Cudd.Cudd_bddLeq(manager.dd, node, other.node ^ 1) == 0;
  }

  /** The size, booked as work: for the result of an operation that books none itself. */
  public int measured() {
    return manager.spendOn(node);
  }

  /** The function with the values 0 and 1. */
  public Add toAdd() {
    return manager.add(Cudd.Cudd_BddToAdd(manager.dd, node));
  }

  public int size() {
    return Cudd.Cudd_DagSize(node);
  }

  public BitSet support() {
    return manager.support(node);
  }
}
