package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.elaborate.Expression;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The system functions that slang could not work out. A task such as {@code $error} does nothing.
 */
record SystemFunctions(Draft draft, Evaluator evaluator, Executor.Effects effects) {
  int[] value(Expression.SystemCall call) {
    Expression first = argument(call, 0);
    int[] result = first == null ? null : value(call, evaluator.value(first));
    return result == null
        ? evaluator.unmodelled(call.width(), call.name(), call.place())
        : BitVectors.resize(result, call.width(), false);
  }

  private int @Nullable [] value(Expression.SystemCall call, int[] bits) {
    AigBuilder aig = draft.aig;
    BitVectors vectors = new BitVectors(aig);
    return switch (call.name()) {
      case "$countones" -> vectors.countOnes(bits);
      case "$onehot" -> new int[] {aig.and(aig.any(bits), vectors.atMostOne(bits))};
      case "$onehot0" -> new int[] {vectors.atMostOne(bits)};
      case "$isunknown" ->
          new int[] {aig.any(Arrays.stream(bits).map(new Operations(draft)::isUnknown).toArray())};
      case "$clog2" -> logarithm(bits, call.width());
      case "$past" -> past(call, bits);
      case "$stable" -> new int[] {vectors.equal(bits, effects.past(bits, Aig.TRUE))};
      case "$changed" -> new int[] {Aig.not(vectors.equal(bits, effects.past(bits, Aig.TRUE)))};
      case "$rose", "$fell" -> {
        int flip = call.name().equals("$fell") ? 1 : 0;
        int before = effects.past(new int[] {bits[0]}, Aig.TRUE)[0];
        yield new int[] {aig.and(bits[0] ^ flip, Aig.not(before) ^ flip)};
      }
      default -> null;
    };
  }

  private int[] past(Expression.SystemCall call, int[] now) {
    Expression count = argument(call, 1);
    Expression gate = argument(call, 2);
    long cycles =
        count == null
            ? 1
            : BitVectors.valueOf(evaluator.value(count), false).orElse(BigInteger.ONE).longValue();
    int enable = gate == null ? Aig.TRUE : evaluator.truth(gate);
    int[] bits = now;
    for (int cycle = Limits.SEQUENCE_LENGTH.check(cycles, call.place()); cycle > 0; cycle--) {
      bits = effects.past(bits, enable);
    }
    return bits;
  }

  /** The length of one less than the value, and 0 for 0. */
  private int[] logarithm(int[] bits, int width) {
    BitVectors vectors = new BitVectors(draft.aig);
    int[] less = vectors.subtract(bits, BitVectors.constant(1, bits.length));
    int[] length = new int[width];
    for (int bit = 0; bit < less.length; bit++) {
      length = vectors.mux(less[bit], BitVectors.constant(bit + 1, width), length);
    }
    return vectors.mux(draft.aig.any(bits), length, new int[width]);
  }

  private static @Nullable Expression argument(Expression.SystemCall call, int index) {
    return index < call.arguments().size() ? call.arguments().get(index) : null;
  }
}
