package equistim.internal.emit;

import java.io.IOException;
import java.util.Map;
import equistim.internal.circuit.Stimulus;
import java.io.Writer;

/** Writes {@code tb.sv} and the vectors that it replays, and for a netlist {@code dut.sv}. */
final class TestbenchEmitter implements Emitter {
  private final Context context;
  private final Writer vectors;

  TestbenchEmitter(Context context) throws IOException {
    this.context = context;
    int width = context.layout.literals().length;
    context.write("tb.sv", "tb.sv.ftl", Map.of("row", Map.of("width", width, "chunks", Vectors.chunks(width))));
    new NetlistModule(context).write();
    vectors = context.folder.create("vectors.txt");
    vectors.write("equistim-vectors " + Vectors.VERSION + " " + width + " " + context.run.cycles() + " " + context.run.traces() + "\n");
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    vectors.write("trace " + stimulus.number() + "\n");
    Vectors.write(stimulus.waveform().before(), vectors);
  }
}
