package equistim.internal.warmup;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Waveform;
import equistim.internal.circuit.Word;
import java.util.List;
import java.util.stream.Stream;

/**
 * The cycles that lead from power-up to cycle 0. Only their inputs are kept; everything else is
 * simulated again when it is written.
 *
 * @param powerUp the circuit's registers, starting as they do before the first of these cycles
 * @param blocks rows of the circuit's inputs and then its resets
 * @param needsPowerUp whether the state at the end depends on an initialiser, so that playing the
 *     prefix again does not bring a used design back to it
 */
public record Prefix(
    Circuit circuit, List<Register> powerUp, List<BitRows> blocks, boolean needsPowerUp) {
  public long cycles() {
    return blocks.stream().mapToLong(BitRows::rows).sum();
  }

  /** Simulates the prefix, a block at a time. */
  public Stream<Waveform> waveforms(Recorder.Probes probes) {
    if (blocks.isEmpty()) {
      return Stream.empty();
    }
    Simulator simulator = Simulator.ofResults(circuit.aig(), powerUp, probes.literals());
    int[] ports = Word.bitsOf(circuit.drivenPorts());
    return blocks.stream()
        .map(
            block -> {
              Recorder recorder = new Recorder(simulator, probes, 1, block.rows());
              for (int row = 0; row < block.rows(); row++) {
                for (int i = 0; i < ports.length; i++) {
                  simulator.set(ports[i], block.get(row, i) ? -1 : 0);
                }
                simulator.settle();
                recorder.recordAndTick(row);
              }
              return recorder.waveform(0);
            });
  }
}
