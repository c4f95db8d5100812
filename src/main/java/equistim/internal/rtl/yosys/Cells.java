package equistim.internal.rtl.yosys;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns Yosys's combinational cells into gates. */
final class Cells {
  /** Computes a whole cell's output from the literals on its ports. */
  private interface Operation {
    int[] apply(int[] a, int[] b);
  }

  private final AigBuilder aig;
  private final BitVectors vectors;
  private final Nets nets;

  Cells(AigBuilder aig, Nets nets) {
    this.aig = aig;
    this.nets = nets;
    vectors = new BitVectors(aig);
  }

  /** Defines the cell's output; returns false for a kind of cell that is not combinational. */
  boolean lower(FlatModule.Cell cell) {
    switch (cell.type()) {
      case "$pos", "$buf" -> bitwise(cell, (a, b) -> a);
      case "$not" -> bitwise(cell, (a, b) -> Aig.not(a));
      case "$and" -> bitwise(cell, aig::and);
      case "$or" -> bitwise(cell, aig::or);
      case "$xor" -> bitwise(cell, aig::xor);
      case "$xnor" -> bitwise(cell, (a, b) -> Aig.not(aig.xor(a, b)));
      case "$mux", "$bwmux", "$pmux" -> multiplexer(cell);
      default -> {
        Operation operation = operation(cell);
        if (operation == null) {
          return false;
        }
        int width = cell.port("Y").length;
        int[] second = cell.ports().containsKey("S") ? cell.port("S") : cell.port("B");
        nets.driveWord(
            cell,
            cell.port("Y"),
            cell.port("A"),
            second,
            (a, b) -> BitVectors.resize(operation.apply(a, b), width, false));
      }
    }
    return true;
  }

  // Bitwise cells are defined bit by bit, so that a word that feeds its own other bits is no loop.
  private void bitwise(FlatModule.Cell cell, IntBinaryOperator gate) {
    int[] y = cell.port("Y");
    int[] a = BitVectors.resize(cell.port("A"), y.length, isSigned(cell));
    int[] b = BitVectors.resize(cell.port("B"), y.length, isSigned(cell));
    for (int bit = 0; bit < y.length; bit++) {
      nets.drive(
          cell, y[bit], new int[] {a[bit], b[bit]}, (builder, in) -> gate.applyAsInt(in[0], in[1]));
    }
  }

  private void multiplexer(FlatModule.Cell cell) {
    int[] y = cell.port("Y");
    int[] cases = cell.port("B");
    for (int bit = 0; bit < y.length; bit++) {
      int[] selects =
          cell.type().equals("$bwmux") ? new int[] {cell.port("S")[bit]} : cell.port("S");
      int[] operands = new int[1 + 2 * selects.length];
      operands[0] = cell.port("A")[bit];
      for (int s = 0; s < selects.length; s++) {
        operands[1 + 2 * s] = selects[s];
        operands[2 + 2 * s] = cases[s * y.length + bit];
      }
      nets.drive(
          cell,
          y[bit],
          operands,
          (builder, in) -> {
            int value = in[0];
            for (int i = 1; i < in.length; i += 2) {
              value = builder.mux(in[i], in[i + 1], value);
            }
            return value;
          });
    }
  }

  private @Nullable Operation operation(FlatModule.Cell cell) {
    boolean signed = isSigned(cell);
    boolean signedA = cell.flag("A_SIGNED");
    int width = cell.port("Y").length;
    int widest = Math.max(width, Math.max(cell.port("A").length, cell.port("B").length));
    UnaryOperator<int[]> cut = bits -> BitVectors.resize(bits, width, signed);
    UnaryOperator<int[]> wide = bits -> BitVectors.resize(bits, widest, signed);
    UnaryOperator<int[]> shifted =
        bits -> BitVectors.resize(bits, Math.max(width, bits.length), signedA);
    UnaryOperator<int[]> position =
        bits -> BitVectors.resize(bits, bits.length + 1, cell.flag("B_SIGNED"));
    return switch (cell.type()) {
      case "$neg" -> (a, b) -> vectors.negate(cut.apply(a));
      case "$add" -> (a, b) -> vectors.add(cut.apply(a), cut.apply(b));
      case "$sub" -> (a, b) -> vectors.subtract(cut.apply(a), cut.apply(b));
      case "$mul" -> (a, b) -> vectors.multiply(cut.apply(a), cut.apply(b));
      case "$div" -> (a, b) -> vectors.divide(wide.apply(a), wide.apply(b), signed);
      case "$mod" -> (a, b) -> vectors.remainder(wide.apply(a), wide.apply(b), signed);
      case "$pow" -> (a, b) -> vectors.power(shifted.apply(a), signedA, b, cell.flag("B_SIGNED"));
      case "$shl", "$sshl" -> (a, b) -> vectors.shiftLeft(shifted.apply(a), b, Aig.FALSE);
      case "$shr" -> (a, b) -> vectors.shiftRight(shifted.apply(a), b, Aig.FALSE);
      case "$sshr" ->
          (a, b) ->
              vectors.shiftRight(shifted.apply(a), b, signedA ? BitVectors.sign(a) : Aig.FALSE);
      case "$shift" ->
          (a, b) -> vectors.window(shifted.apply(a), position.apply(b), width, Aig.FALSE);
      case "$shiftx" -> (a, b) -> vectors.window(a, position.apply(b), width, Aig.UNKNOWN);
      case "$eq", "$eqx" -> (a, b) -> bit(vectors.equal(wide.apply(a), wide.apply(b)));
      case "$ne", "$nex" -> (a, b) -> bit(Aig.not(vectors.equal(wide.apply(a), wide.apply(b))));
      case "$lt" -> (a, b) -> bit(vectors.less(wide.apply(a), wide.apply(b), signed));
      case "$gt" -> (a, b) -> bit(vectors.less(wide.apply(b), wide.apply(a), signed));
      case "$le" -> (a, b) -> bit(Aig.not(vectors.less(wide.apply(b), wide.apply(a), signed)));
      case "$ge" -> (a, b) -> bit(Aig.not(vectors.less(wide.apply(a), wide.apply(b), signed)));
      case "$reduce_and" -> (a, b) -> bit(aig.all(a));
      case "$reduce_or", "$reduce_bool" -> (a, b) -> bit(aig.any(a));
      case "$reduce_xor" -> (a, b) -> bit(aig.parity(a));
      case "$reduce_xnor" -> (a, b) -> bit(Aig.not(aig.parity(a)));
      case "$logic_not" -> (a, b) -> bit(Aig.not(aig.any(a)));
      case "$logic_and" -> (a, b) -> bit(aig.and(aig.any(a), aig.any(b)));
      case "$logic_or" -> (a, b) -> bit(aig.or(aig.any(a), aig.any(b)));
      case "$bmux" -> this::choose;
      case "$demux" ->
          (a, s) ->
              IntStream.range(0, width)
                  .map(bit -> aig.and(a[bit % a.length], vectors.is(s, false, bit / a.length)))
                  .toArray();
      default -> null;
    };
  }

  private int[] choose(int[] words, int[] select) {
    int[] rest = words;
    for (int bit = select.length - 1; bit >= 0; bit--) {
      rest =
          vectors.mux(
              select[bit],
              Arrays.copyOfRange(rest, rest.length / 2, rest.length),
              Arrays.copyOf(rest, rest.length / 2));
    }
    return rest;
  }

  private static boolean isSigned(FlatModule.Cell cell) {
    return cell.flag("A_SIGNED") && (!cell.ports().containsKey("B") || cell.flag("B_SIGNED"));
  }

  private static int[] bit(int literal) {
    return new int[] {literal};
  }
}
