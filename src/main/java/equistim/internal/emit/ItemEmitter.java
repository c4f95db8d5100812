package equistim.internal.emit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Stimulus;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes {@code items.txt} beside each file of vectors: what the models of the drivers do in each
 * cycle. Every line after the first has one length, so a bench can seek to a trace. A line has a
 * hexadecimal number for each 256 bits, most significant first.
 */
final class ItemEmitter implements Emitter {
  private static final int VERSION = 1;

  private final Writer file;
  private final int column;
  private final int width;
  private final StringBuilder text = new StringBuilder();

  private ItemEmitter(Context context, String folder, int column) throws IOException {
    this.column = column;
    width = context.task.constrained().agents().literals().length;
    file = context.folder.create(folder + "items.txt");
    file.write(
        "equistim-items "
            + VERSION
            + " "
            + width
            + " "
            + context.task.cycles()
            + " "
            + context.run.draws().first()
            + "\n");
  }

  /** {@code column} is where a recording has the agents' literals. */
  static List<Emitter> start(Context context, List<String> formats, int column) throws IOException {
    List<Emitter> emitters = new ArrayList<>();
    if (!context.task.constrained().agents().all().isEmpty()) {
      if (formats.contains("vectors")) {
        emitters.add(new ItemEmitter(context, "", column));
      }
      if (formats.contains("uvm")) {
        emitters.add(new ItemEmitter(context, "uvm/", column));
      }
    }
    return emitters;
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    BitRows values = stimulus.waveform().before().values();
    for (int row = 0; row < values.rows(); row++) {
      for (int bit = (width - 1) & ~3; bit >= 0; bit -= 4) {
        int digit = (int) values.bits(row, column + bit, Math.min(4, width - bit));
        text.append(Character.forDigit(digit, 16));
        if (bit > 0 && bit % VectorEmitter.CHUNK_BITS == 0) {
          text.append(' ');
        }
      }
      Chunks.spill(text.append('\n'), file);
    }
    Chunks.drain(text, file);
  }
}
