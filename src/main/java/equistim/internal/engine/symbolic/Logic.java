package equistim.internal.engine.symbolic;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.cudd.Bdd;
import equistim.internal.cudd.Manager;
import equistim.internal.cudd.WideAdd;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Turns the gates of a problem into BDDs. */
final class Logic {
  /** Called between operations; returns false to give up. */
  interface Checkpoint {
    /**
     * Takes a bound on the pairs of nodes that the next operation visits, or 0 if it is not known.
     */
    boolean proceed(long pairs);
  }

  private final Space space;
  private final Manager dd;
  private final Aig aig;

  Logic(Space space) {
    this.space = space;
    dd = space.dd;
    aig = space.problem.aig();
  }

  /** Never gives up, and reorders when that is due. */
  Checkpoint patient() {
    return pairs -> {
      dd.tidy();
      return true;
    };
  }

  /**
   * The function of one literal; it is right on the states of {@code care}, and arbitrary
   * elsewhere.
   */
  Bdd function(int literal, Bdd care) {
    return functions(new int[] {literal}, care, patient()).orElseThrow().get(0);
  }

  Optional<List<Bdd>> functions(int[] literals, Bdd care, Checkpoint checkpoint) {
    BitSet cone = aig.cone(literals);
    int[] readers = new int[aig.size()];
    Arrays.stream(literals).forEach(literal -> readers[Aig.node(literal)]++);
    cone.stream()
        .filter(aig::isGate)
        .forEach(
            gate -> {
              readers[Aig.node(aig.left(gate))]++;
              readers[Aig.node(aig.right(gate))]++;
            });
    Bdd[] values = new Bdd[aig.size()];
    try (Manager.Scope scope = dd.scope()) {
      for (int n = cone.nextSetBit(0); n >= 0; n = cone.nextSetBit(n + 1)) {
        if (!aig.isGate(n)) {
          int variable = space.variable(n);
          values[n] =
              variable == Space.NO_VARIABLE
                  ? dd.constant(false)
                  : dd.variable(variable).constrain(care);
          continue;
        }
        values[n] = value(values, aig.left(n)).and(value(values, aig.right(n)));
        for (int operand : new int[] {Aig.node(aig.left(n)), Aig.node(aig.right(n))}) {
          if (--readers[operand] == 0 && aig.isGate(operand)) {
            scope.release(values[operand]);
          }
        }
        if (!checkpoint.proceed(0)) {
          return Optional.empty();
        }
      }
      return Optional.of(
          Arrays.stream(literals)
              .mapToObj(literal -> scope.export(value(values, literal)))
              .toList());
    }
  }

  /** The states in which cycle 0 may be. */
  Bdd initial() {
    try (Manager.Scope scope = dd.scope()) {
      Bdd states = dd.constant(true);
      for (Register register : space.problem.registers()) {
        if (register.start() != Start.FREE) {
          Bdd bit = dd.variable(space.variable(Aig.node(register.literal())));
          states = states.and(register.start() == Start.ONE ? bit : bit.not());
          scope.keepOnly(states);
        }
      }
      return scope.export(states.and(function(space.problem.initial(), states)));
    }
  }

  /** Among the states of {@code care}, those in which a trace may end. */
  Bdd last(Bdd care) {
    try (Manager.Scope scope = dd.scope()) {
      Bdd target = function(space.problem.target(), care);
      return scope.export(
          function(space.problem.assumption(), care).andExists(target, dd.cube(space.inputs())));
    }
  }

  /** On the states of {@code care}, the weight of entering each. */
  WideAdd weight(Bdd care) {
    try (Manager.Scope scope = dd.scope()) {
      WideAdd product = WideAdd.of(dd.constant(true));
      for (Problem.Weight weight : space.problem.weights()) {
        product =
            product.times(WideAdd.weight(function(weight.condition(), care), weight.factor()));
      }
      return scope.export(product);
    }
  }

  private static Bdd value(Bdd[] values, int literal) {
    return Aig.inverted(literal) ? values[Aig.node(literal)].not() : values[Aig.node(literal)];
  }
}
