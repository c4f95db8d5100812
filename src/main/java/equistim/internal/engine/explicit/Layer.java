package equistim.internal.engine.explicit;

import equistim.internal.circuit.BitVectors;
import equistim.internal.numbers.Magnitude;
import java.io.Serializable;

/**
 * A number for each class: {@code values[c] · 2^(256 · scales[c])}, with the value 0 or in [1,
 * 2^256). Each has its own scale, so none can vanish beside another. The scale is coarse so that
 * neighbours mostly share it, and a sum is then plain arithmetic.
 */
public record Layer(double[] values, int[] scales) implements Serializable {
  static final int SCALE_BITS = 256;

  /** The scale of 0, below every other. */
  static final int NONE = Integer.MIN_VALUE / 2;

  private static final double UP = 0x1p256;
  private static final double DOWN = 0x1p-256;

  public Layer(int classes) {
    this(new double[classes], BitVectors.filled(NONE, classes));
  }

  /**
   * The factor that brings a value down by some steps of scale. Beyond two it is far below the last
   * bit.
   */
  static double lowered(int steps) {
    return steps == 0 ? 1 : steps == 1 ? DOWN : steps == 2 ? DOWN * DOWN : 0;
  }

  /** Stores a value that is 0, or in [1, 2^768). */
  void set(int index, double value, int scale) {
    int steps = value < UP ? 0 : value < UP * UP ? 1 : 2;
    values[index] = value * lowered(steps);
    scales[index] = value == 0 ? NONE : scale + steps;
  }

  public void set(int index, Magnitude number) {
    set(
        index,
        number.mantissa() * Magnitude.power(Math.floorMod(number.exponent(), SCALE_BITS)),
        (int) Math.floorDiv(number.exponent(), SCALE_BITS));
  }

  public Magnitude get(int index) {
    return Magnitude.of(values[index], (long) SCALE_BITS * scales[index]);
  }
}
