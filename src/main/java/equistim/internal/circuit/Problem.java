package equistim.internal.circuit;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.internal.files.Io;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that an engine sees: which traces are legal, and what each weighs.
 *
 * @param inputs the leaves that are sampled in every cycle; a leaf that is neither that nor a
 *     register is 0
 * @param initial over registers; holds in cycle 0, besides each register's own start
 * @param assumption holds in every cycle from 0 to {@code cycles}
 * @param target holds in the last cycle
 * @param observed the literals whose values make a trace, read with each cycle's inputs applied;
 *     null if the registers make it
 * @param biases where inputs are open, a legal vector weighs the product of the factors whose
 *     conditions it meets. They change no trace's probability, so a slice has none
 */
public record Problem(
    Aig aig,
    int[] inputs,
    List<Register> registers,
    int initial,
    int assumption,
    int target,
    List<Weight> weights,
    int cycles,
    int @Nullable [] observed,
    List<Weight> biases)
    implements Serializable {

  /** A factor for each cycle from 1 on in which a condition over registers holds. */
  public record Weight(int condition, double factor) implements Serializable {}

  /** A problem with no biases. */
  public Problem(
      Aig aig,
      int[] inputs,
      List<Register> registers,
      int initial,
      int assumption,
      int target,
      List<Weight> weights,
      int cycles,
      int @Nullable [] observed) {
    this(aig, inputs, registers, initial, assumption, target, weights, cycles, observed, List.of());
  }

  /** A problem whose traces consist of all its registers. */
  public Problem(
      Aig aig,
      int[] inputs,
      List<Register> registers,
      int initial,
      int assumption,
      int target,
      List<Weight> weights,
      int cycles) {
    this(aig, inputs, registers, initial, assumption, target, weights, cycles, null);
  }

  /** The same problem with traces of these literals, or with null, of its registers. */
  public Problem observing(int @Nullable [] literals) {
    return new Problem(
        aig, inputs, registers, initial, assumption, target, weights, cycles, literals, biases);
  }

  /** The same problem with these biases. */
  public Problem biased(List<Weight> factors) {
    return new Problem(
        aig, inputs, registers, initial, assumption, target, weights, cycles, observed, factors);
  }

  /** The literals of which a trace consists. */
  public int[] shown() {
    return observed == null ? registerLiterals() : observed;
  }

  /** The conditions, and what is observed: all that matters lies in their cone. */
  public int[] roots() {
    return observed == null
        ? conditions()
        : IntStream.concat(Arrays.stream(conditions()), Arrays.stream(observed)).toArray();
  }

  public BitSet allRegisters() {
    BitSet all = new BitSet();
    all.set(0, registers.size());
    return all;
  }

  /** A hash of everything in the problem. */
  public String hash() {
    MessageDigest digest = Io.sha256();
    ByteBuffer gate = ByteBuffer.allocate(Long.BYTES);
    IntStream.range(0, aig.size())
        .forEach(
            n ->
                digest.update(
                    gate.putInt(0, aig.left(n)).putInt(Integer.BYTES, aig.right(n)).array()));
    digest.update(
        List.of(
                Arrays.toString(inputs),
                registers,
                initial,
                assumption,
                target,
                weights,
                cycles,
                Arrays.toString(observed),
                biases)
            .toString()
            .getBytes(UTF_8));
    return HexFormat.of().formatHex(digest.digest());
  }

  public int[] registerLiterals() {
    return registers.stream().mapToInt(Register::literal).toArray();
  }

  public int[] nextLiterals() {
    return registers.stream().mapToInt(Register::next).toArray();
  }

  /** Every literal that says which traces are legal or what they weigh. */
  public int[] conditions() {
    return IntStream.concat(
            IntStream.of(initial, assumption, target), weights.stream().mapToInt(Weight::condition))
        .toArray();
  }
}
