package equistim.internal.circuit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Some registers of a problem as a problem of their own, with only the logic that they read.
 *
 * @param registers for each register of the slice, its number in the whole
 */
public record Slice(Problem problem, int[] registers) implements Serializable {
  /** In a table of replacements: this node stays. */
  public static final int KEEP = -1;

  /**
   * Cuts out a set of registers that depends on no other, and holds all that the conditions read. A
   * register that only ever keeps its first value, as a held reset does, becomes that constant.
   */
  public static Slice of(Problem whole, BitSet chosen) {
    int[] replacements = BitVectors.filled(KEEP, whole.aig().size());
    for (Register register : whole.registers()) {
      if (register.next() == register.literal() && register.start() != Start.FREE) {
        replacements[Aig.node(register.literal())] =
            register.start() == Start.ONE ? Aig.TRUE : Aig.FALSE;
      }
    }
    return of(whole, chosen, replacements);
  }

  /**
   * Cuts out a set of registers, with some nodes replaced: a gate by a literal of an earlier node,
   * and a register by a constant or a literal of a register that stays.
   */
  public static Slice of(Problem whole, BitSet chosen, int[] replacements) {
    Aig aig = whole.aig();
    int[] numbers =
        chosen.stream()
            .filter(r -> replacements[Aig.node(whole.registers().get(r).literal())] == KEEP)
            .toArray();
    List<Register> kept = Arrays.stream(numbers).mapToObj(whole.registers()::get).toList();
    BitSet cone = new BitSet();
    IntStream.concat(Arrays.stream(whole.roots()), kept.stream().mapToInt(Register::next))
        .forEach(literal -> cone.set(Aig.node(literal)));
    for (int n = cone.length() - 1; n >= 0; n = cone.previousSetBit(n - 1)) {
      if (aig.isGate(n)) {
        cone.set(Aig.node(replacements[n] == KEEP ? aig.left(n) : replacements[n]));
        cone.set(Aig.node(replacements[n] == KEEP ? aig.right(n) : replacements[n]));
      }
    }
    AigBuilder builder = new AigBuilder("the design");
    int[] images = new int[aig.size()];
    int[] inputs =
        Arrays.stream(whole.inputs())
            .filter(input -> cone.get(Aig.node(input)) && replacements[Aig.node(input)] == KEEP)
            .toArray();
    IntStream.concat(kept.stream().mapToInt(Register::literal), Arrays.stream(inputs))
        .forEach(leaf -> images[Aig.node(leaf)] = builder.leaf());
    IntUnaryOperator image = literal -> Aig.image(images, literal);
    cone.stream()
        .forEach(
            n -> {
              if (replacements[n] != KEEP) {
                images[n] = image.applyAsInt(replacements[n]);
              } else if (aig.isGate(n)) {
                images[n] =
                    builder.and(image.applyAsInt(aig.left(n)), image.applyAsInt(aig.right(n)));
              }
            });
    List<Register> registers =
        kept.stream()
            .map(
                r ->
                    new Register(
                        image.applyAsInt(r.literal()),
                        image.applyAsInt(r.next()),
                        r.start() == Start.UNKNOWN ? Start.ZERO : r.start()))
            .toList();
    List<Problem.Weight> weights =
        whole.weights().stream()
            .map(w -> new Problem.Weight(image.applyAsInt(w.condition()), w.factor()))
            .toList();
    return new Slice(
        new Problem(
            builder.build(),
            Arrays.stream(inputs).map(image).toArray(),
            registers,
            image.applyAsInt(whole.initial()),
            image.applyAsInt(whole.assumption()),
            image.applyAsInt(whole.target()),
            weights,
            whole.cycles(),
            whole.observed() == null ? null : Arrays.stream(whole.shown()).map(image).toArray()),
        numbers);
  }

  /** A slice of this slice's problem, as one of the whole. */
  public Slice then(Slice inner) {
    return new Slice(
        inner.problem, Arrays.stream(inner.registers).map(r -> registers[r]).toArray());
  }
}
