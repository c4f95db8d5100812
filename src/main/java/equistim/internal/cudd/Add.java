package equistim.internal.cudd;

import java.util.Arrays;

/** A function from bits to non-negative doubles. */
public record Add(Manager manager, long node) implements Handle {
  @Override
  public long[] roots() {
    return new long[] {node};
  }

  /** With this function 0 or 1 everywhere: {@code then} where it is 1, else {@code otherwise}. */
  public Add select(Add then, Add otherwise) {
    return manager.add(Cudd.Cudd_addIte(manager.dd, node, then.node, otherwise.node));
  }

  boolean isZero() {
    return node == Cudd.Cudd_ReadZero(manager.dd);
  }

  Add times(Add other) {
    return manager.add(Cudd.Cudd_addApply(manager.dd, Cudd.TIMES, node, other.node));
  }

  Add plus(Add other) {
    return manager.add(Cudd.Cudd_addApply(manager.dd, Cudd.PLUS, node, other.node));
  }

  /** The sum over both values of each of the variables. */
  Add sum(int[] variables) {
    manager.spendOn(node);
    manager.tidy(); // now, while the product that is summed is alive
    return manager.add(
        Cudd.Cudd_addExistAbstract(manager.dd, node, manager.cube(variables).toAdd().node));
  }

  /** The sum of the product, which is not built. */
  Add transform(Add other, int[] variables) {
    manager.spendOn(node);
    manager.spendOn(other.node);
    long[] summed = Arrays.stream(variables).mapToLong(v -> manager.variable(v).node()).toArray();
    Add sum =
        manager.add(
            Cudd.Cudd_addMatrixMultiply(manager.dd, node, other.node, summed, summed.length));
    manager.tidy();
    return sum;
  }

  Add restrict(Add care) {
    return manager.add(Cudd.Cudd_addRestrict(manager.dd, node, care.node));
  }

  Add permute(int[] permutation) {
    return manager.add(Cudd.Cudd_addPermute(manager.dd, node, permutation));
  }

  Bdd atLeast(double least) {
    return manager.bdd(Cudd.Cudd_addBddThreshold(manager.dd, node, least));
  }

  double max() {
    return Cudd.Cudd_V(manager.add(Cudd.Cudd_addFindMax(manager.dd, node)).node);
  }
}
