package equistim.internal.emit;

import java.io.IOException;
import equistim.internal.circuit.Stimulus;

/** Writes the files of one format. */
interface Emitter {
  void trace(Stimulus stimulus) throws IOException;

  

  
}
