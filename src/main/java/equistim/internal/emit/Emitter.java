package equistim.internal.emit;

import equistim.internal.circuit.Stimulus;
import java.io.IOException;

/** Writes the files of one format. */
interface Emitter {
  void trace(Stimulus stimulus) throws IOException;
}
