package equistim.internal.recover;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The logic between the inputs and some literals, as a graph of its own. Whatever the state alone
 * decides is a leaf of it, and whatever no literal reads is left out.
 *
 * @param fixed the literals of the whole circuit that the first leaves stand for
 * @param inputs the numbers of the inputs that the other leaves stand for
 * @param goals the literals in this graph that inputs can change
 * @param sources for each goal, its place among the literals that were asked for
 */
record InputCone(Aig aig, int[] fixed, int[] inputs, int[] goals, int[] sources) {
  /** The first node after the two constants. */
  private static final int FIRST_LEAF = 2;

  static InputCone of(Problem problem, int[] literals) {
    return of(problem.aig(), problem.inputs(), literals);
  }

  static InputCone of(Aig whole, int[] leaves, int[] literals) {
    BitSet varying = whole.fanout(leaves);
    int[] sources =
        IntStream.range(0, literals.length)
            .filter(i -> varying.get(Aig.node(literals[i])))
            .toArray();
    BitSet cone = whole.cone(literals);
    cone.and(varying);
    BitSet boundary = new BitSet();
    cone.stream()
        .filter(whole::isGate)
        .forEach(
            gate -> {
              boundary.set(Aig.node(whole.left(gate)));
              boundary.set(Aig.node(whole.right(gate)));
            });
    boundary.andNot(varying);

    AigBuilder builder = new AigBuilder("input recovery");
    int[] images = new int[whole.size()];
    boundary.stream().forEach(node -> images[node] = builder.leaf());
    int[] inputs =
        IntStream.range(0, leaves.length).filter(i -> cone.get(Aig.node(leaves[i]))).toArray();
    Arrays.stream(inputs).forEach(i -> images[Aig.node(leaves[i])] = builder.leaf());
    builder.copy(whole, cone, images);
    int[] goals = Arrays.stream(sources).map(i -> Aig.image(images, literals[i])).toArray();
    return new InputCone(
        builder.build(), boundary.stream().map(node -> 2 * node).toArray(), inputs, goals, sources);
  }

  int fixedLeaf(int index) {
    return 2 * (FIRST_LEAF + index);
  }

  int inputLeaf(int index) {
    return fixedLeaf(fixed.length + index);
  }

  /**
   * The place among {@link #inputs} of a leaf's node; below 0, its place in {@link #fixed}
   * inverted.
   */
  int place(int node) {
    int index = node - FIRST_LEAF;
    return index < fixed.length ? ~index : index - fixed.length;
  }

  int firstGate() {
    return FIRST_LEAF + fixed.length + inputs.length;
  }
}
