package equistim.internal.reduce;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Splits a problem into parts that share no input, register or condition, and so are independent.
 */
final class Components {
  private final Problem problem;
  private final Aig aig;
  private final int[] parents;

  private Components(Problem problem) {
    this.problem = problem;
    aig = problem.aig();
    parents = IntStream.range(0, aig.size()).toArray();
  }

  /**
   * Splits off the registers that only capture an input of their own and that nothing reads.
   *
   * @param captures the numbers of those registers
   */
  record Split(List<Slice> parts, int[] captures) {}

  static Split split(Problem problem, int mostParts) {
    return new Components(problem).parts(mostParts);
  }

  private Split parts(int mostParts) {
    int[] initial = conjuncts(aig, problem.initial());
    int[] assumption = conjuncts(aig, problem.assumption());
    int[] target = conjuncts(aig, problem.target());
    int[] conditions =
        Stream.of(
                initial,
                assumption,
                target,
                problem.weights().stream().mapToInt(Problem.Weight::condition).toArray())
            .flatMapToInt(Arrays::stream)
            .toArray();
    BitSet used =
        aig.cone(
            IntStream.concat(Arrays.stream(conditions), Arrays.stream(problem.nextLiterals()))
                .toArray());
    used.stream()
        .filter(aig::isGate)
        .forEach(
            gate -> {
              join(2 * gate, aig.left(gate));
              join(2 * gate, aig.right(gate));
            });
    problem.registers().stream()
        .filter(register -> !Aig.isConstant(register.next()))
        .forEach(register -> join(register.literal(), register.next()));

    int[] members = new int[aig.size()];
    IntStream.concat(IntStream.range(0, aig.size()).map(n -> 2 * n), Arrays.stream(conditions))
        .forEach(literal -> members[root(literal)]++);
    BitSet inputs = aig.cone(problem.inputs());
    IntPredicate captures =
        r ->
            members[root(problem.registers().get(r).literal())] == 2
                && inputs.get(Aig.node(problem.registers().get(r).next()));
    int[] others =
        IntStream.range(0, problem.registers().size()).filter(captures.negate()).toArray();

    // Beyond so many parts, several share one: each part has a cost of its own.
    Map<Integer, Integer> partOfRoot = new HashMap<>();
    IntUnaryOperator partOf = literal -> requireNonNull(partOfRoot.get(root(literal)));
    IntStream.concat(
            Arrays.stream(others).map(r -> problem.registers().get(r).literal()),
            Arrays.stream(conditions))
        .forEach(literal -> partOfRoot.putIfAbsent(root(literal), partOfRoot.size() % mostParts));
    List<Slice> parts = new ArrayList<>();
    for (int part = 0; part < Math.min(mostParts, partOfRoot.size()); part++) {
      int number = part;
      IntPredicate inside = literal -> partOf.applyAsInt(literal) == number;
      AigBuilder builder = new AigBuilder("the design", aig);
      ToIntFunction<int[]> share =
          literals -> builder.all(Arrays.stream(literals).filter(inside).toArray());
      int[] own = Stream.of(initial, assumption, target).mapToInt(share).toArray();
      Problem restricted =
          new Problem(
              builder.build(),
              problem.inputs(),
              problem.registers(),
              own[0],
              own[1],
              own[2],
              problem.weights().stream().filter(weight -> inside.test(weight.condition())).toList(),
              problem.cycles());
      BitSet registers = new BitSet();
      Arrays.stream(others)
          .filter(r -> inside.test(problem.registers().get(r).literal()))
          .forEach(registers::set);
      parts.add(
          Slice.of(restricted, registers, BitVectors.filled(Slice.KEEP, restricted.aig().size())));
    }
    return new Split(
        parts, IntStream.range(0, problem.registers().size()).filter(captures).toArray());
  }

  static int[] conjuncts(Aig aig, int literal) {
    IntArrayList found = new IntArrayList();
    IntHashSet seen = IntHashSet.from(Aig.TRUE);
    IntArrayList work = IntArrayList.from(literal);
    while (!work.isEmpty()) {
      int next = work.removeLast();
      if (!seen.add(next)) {
        continue;
      }
      if (!Aig.inverted(next) && aig.isGate(Aig.node(next))) {
        work.add(aig.left(Aig.node(next)), aig.right(Aig.node(next)));
      } else {
        found.add(next);
      }
    }
    return found.toArray();
  }

  private void join(int a, int b) {
    parents[root(a)] = root(b);
  }

  private int root(int literal) {
    int node = Aig.node(literal);
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }
}
