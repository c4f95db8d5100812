package equistim.internal.circuit;

import java.util.stream.IntStream;
import java.util.List;

/**
 * All that an engine sees: which traces are legal, and what each weighs.
 *
 * @param inputs the leaves that are sampled in every cycle; any other leaf that is not a register is 0
 * @param initial over registers; holds in cycle 0, besides each register's own start
 * @param assumption holds in every cycle from 0 to {@code cycles}
 * @param target holds in the last cycle
 */
public record Problem(
    Aig aig,
    int[] inputs,
    List<Register> registers,
    int initial,
    int assumption,
    int target,
    List<Weight> weights,
    int cycles) {

  /** A factor for each cycle from 1 on in which a condition over registers holds. */
  public record Weight(int condition, double factor) {}

  /** The problem that a circuit poses with no constraint but its own. */
  public static Problem of(Circuit circuit, int cycles) {
    AigBuilder builder = new AigBuilder(circuit.name(), circuit.aig());
    int assumption = builder.all(circuit.assumptions());
    return new Problem(builder.build(), circuit.inputs(), circuit.registers(), Aig.TRUE, assumption, Aig.TRUE, List.of(), cycles);
  }

  public int[] registerLiterals() {
    return registers.stream().mapToInt(Register::literal).toArray();
  }

  public int[] nextLiterals() {
    return registers.stream().mapToInt(Register::next).toArray();
  }

  /** Every literal that says which traces are legal or what they weigh. */
  public int[] conditions() {
    return IntStream.concat(IntStream.of(initial, assumption, target), weights.stream().mapToInt(Weight::condition)).toArray();
  }
}
