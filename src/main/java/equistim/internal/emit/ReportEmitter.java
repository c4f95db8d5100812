package equistim.internal.emit;

import equistim.internal.circuit.Stimulus;

final class ReportEmitter implements Emitter {
  ReportEmitter(Context context) {}

  @Override
  public void trace(Stimulus stimulus) {}
}
