package equistim.internal.emit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Stimulus;
import equistim.internal.circuit.Waveform;
import equistim.internal.warmup.Prefix;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the data files that generated SystemVerilog reads with {@code $fscanf}. A row is a line of
 * hexadecimal numbers of 256 bits each, most significant first: simulators limit the width of one
 * conversion.
 */
final class VectorEmitter implements Emitter {
  static final int CHUNK_BITS = 256;
  private static final int VERSION = 1;

  private final Writer file;
  private final int width;
  private final boolean masked;
  private final StringBuilder text = new StringBuilder();

  /**
   * Writes the prefix, and starts the traces, in a folder whose name is empty or ends with a slash.
   */
  VectorEmitter(Context context, String folder) throws IOException {
    int[] literals = context.layout.literals();
    width = literals.length;
    masked = context.hasUnknowns();
    Prefix prefix = context.task.opening().prefix();
    if (prefix.cycles() > 0) {
      try (Writer out = context.folder.create(folder + "prefix.txt")) {
        out.write(
            "equistim-prefix " + VERSION + " " + literals.length + " " + prefix.cycles() + "\n");
        for (Iterator<Waveform> blocks = context.prefix(false).iterator(); blocks.hasNext(); ) {
          rows(blocks.next().before(), false, out);
        }
      }
    }
    file = context.folder.create(folder + "vectors.txt");
    file.write(
        "equistim-vectors "
            + VERSION
            + " "
            + literals.length
            + " "
            + context.task.cycles()
            + " "
            + context.run.draws().count()
            + " "
            + (masked ? 1 : 0)
            + "\n");
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    file.write("trace " + stimulus.number() + "\n");
    rows(stimulus.waveform().before(), masked, file);
  }

  /** Writes each row's values, and after them if asked the mask of those that are known. */
  private void rows(Samples samples, boolean withMask, Writer out) throws IOException {
    for (int row = 0; row < samples.values().rows(); row++) {
      hex(samples.values(), row);
      if (withMask) {
        text.append(' ');
        hex(samples.known(), row);
      }
      Chunks.spill(text.append('\n'), out);
    }
    Chunks.drain(text, out);
  }

  /** No table stands for all ones. */
  private void hex(@Nullable BitRows bits, int row) {
    if (width == 0) {
      text.append('0');
    }
    for (int bit = (width - 1) & ~3; bit >= 0; bit -= 4) {
      int count = Math.min(4, width - bit);
      text.append(
          Character.forDigit(
              bits == null ? (1 << count) - 1 : (int) bits.bits(row, bit, count), 16));
      if (bit > 0 && bit % CHUNK_BITS == 0) {
        text.append(' ');
      }
    }
  }
}
