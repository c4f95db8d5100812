package equistim.internal.emit;

import equistim.internal.support.BitRows;
import java.io.IOException;
import equistim.internal.circuit.Samples;
import java.io.Writer;

/**
 * The rows of a vector file, which generated SystemVerilog reads with {@code $fscanf}. A row is a
 * line of hexadecimal numbers of 256 bits each, most significant first: simulators limit the width
 * of one conversion.
 */
final class Vectors {
  static final int VERSION = 1;
  static final int CHUNK_BITS = 256;

  private Vectors() {}

  static int chunks(int width) {
    return Math.max(1, (width + CHUNK_BITS - 1) / CHUNK_BITS);
  }

  /** Writes each row's values, followed by its mask of known bits if there is one. */
  static void write(Samples samples, Writer out) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < samples.values().rows(); row++) {
      hex(samples.values(), row, text);
      if (samples.known() != null) {
        hex(samples.known(), row, text.append(' '));
      }
      Chunks.spill(text.append('\n'), out);
    }
    Chunks.drain(text, out);
  }

  private static void hex(BitRows bits, int row, StringBuilder text) {
    if (bits.width() == 0) {
      text.append('0');
    }
    for (int bit = (bits.width() - 1) & ~3; bit >= 0; bit -= 4) {
      text.append(Character.forDigit((int) bits.bits(row, bit, Math.min(4, bits.width() - bit)), 16));
      if (bit > 0 && bit % CHUNK_BITS == 0) {
        text.append(' ');
      }
    }
  }
}
