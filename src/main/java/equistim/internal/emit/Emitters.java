package equistim.internal.emit;

import java.util.ArrayList;
import equistim.internal.circuit.Circuit;
import java.io.IOException;
import equistim.internal.support.Io;
import java.util.Iterator;
import equistim.internal.circuit.Layout;
import java.util.List;
import equistim.internal.circuit.Recorder;
import java.util.Set;
import equistim.internal.circuit.Stimulus;
import java.util.function.Supplier;

/** Streams stimuli into the files of the chosen formats. */
public final class Emitters {
  private Emitters() {}

  /** What a simulation must record for these formats. */
  public static Recorder.Probes probes(Circuit circuit, Set<Format> formats) {
    int[] literals = formats.isEmpty() ? circuit.inputs() : Layout.of(circuit).literals();
    return new Recorder.Probes(literals, formats.contains(Format.VCD));
  }

  public static void emit(Run run, Set<Format> formats, Iterator<Stimulus> stimuli, OutputFolder folder, Supplier<Templates> templates) {
    try {
      List<Emitter> emitters = new ArrayList<>();
      if (!formats.isEmpty()) {
        Context context = new Context(run, folder, templates.get());
        for (Format format : formats) {
          emitters.add(switch (format) {
            case VCD -> new VcdEmitter(context);
            case SV -> new TestbenchEmitter(context);
            case CSV -> new CsvEmitter(context);
            case AIW -> new WitnessEmitter(context);
          });
        }
      }
      while (stimuli.hasNext()) {
        Stimulus stimulus = stimuli.next();
        for (Emitter emitter : emitters) {
          emitter.trace(stimulus);
        }
      }
      
    } catch (IOException e) {
      throw Io.failure("write to", folder.path(), e);
    }
  }
}
