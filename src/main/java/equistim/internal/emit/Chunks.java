package equistim.internal.emit;

import java.io.IOException;
import java.io.Writer;

/** Passes text from a builder to a writer in large pieces: each write takes a lock. */
final class Chunks {
  private static final int SIZE = 1 << 14;

  private Chunks() {}

  /** Empties the builder if it has grown large. */
  static void spill(StringBuilder text, Writer out) throws IOException {
    if (text.length() >= SIZE) {
      drain(text, out);
    }
  }

  static void drain(StringBuilder text, Writer out) throws IOException {
    out.append(text);
    text.setLength(0);
  }
}
