package equistim.internal.bus;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Waveform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the transfers out of stimuli. A recording needs only the ports of the buses: each checker
 * is simulated by itself, so what it keeps for this purpose costs no engine anything. Immutable.
 */
public final class Transfers {
  /** The fields that every bus has a column for. */
  private static final List<String> USUAL = List.of("address", "data", "response");

  private final List<Decoder> decoders;
  private final int[] probes;

  /** {@code prefix} records the cycles before cycle 0. */
  public Transfers(Circuit circuit, Function<Recorder.Probes, Stream<Waveform>> prefix) {
    decoders = circuit.buses().stream().map(Decoder::new).toList();
    probes = circuit.buses().stream().map(Bus::inputs).flatMapToInt(Arrays::stream).toArray();
    if (decoders.isEmpty()) {
      return;
    }
    int[] resets = circuit.resets().stream().mapToInt(Transfers::active).toArray();
    int[] recorded = IntStream.concat(Arrays.stream(probes), Arrays.stream(resets)).toArray();
    prefix
        .apply(new Recorder.Probes(recorded, false))
        .forEach(block -> warmUp(block.before(), resets.length));
  }

  /** The literals that a recording must hold, side by side. */
  public int[] probes() {
    return probes;
  }

  /** The names of the fields that a transfer may have, the usual ones first. */
  public List<String> fields() {
    return Stream.concat(USUAL.stream(), decoders.stream().flatMap(Decoder::fields))
        .distinct()
        .toList();
  }

  /** A trace's transfers, in the order of their starts. The probes begin at {@code column}. */
  public List<Transfer> of(Samples samples, int column) {
    List<Transfer> transfers = new ArrayList<>();
    for (Decoder warm : decoders) {
      Decoder decoder = new Decoder(warm);
      for (int row = 0; row < samples.values().rows(); row++) {
        decoder.step(samples, row, column, transfers::add);
      }
      decoder.finish(transfers::add);
      column += decoder.width();
    }
    transfers.sort(Comparator.comparingLong(Transfer::start));
    return transfers;
  }

  private void warmUp(Samples samples, int resets) {
    for (int row = 0; row < samples.values().rows(); row++) {
      int cycle = row;
      boolean inReset =
          IntStream.range(0, resets).anyMatch(r -> samples.values().get(cycle, probes.length + r));
      int column = 0;
      for (Decoder decoder : decoders) {
        if (inReset) {
          decoder.reset();
        } else {
          decoder.step(samples, row, column, earlier -> {});
        }
        column += decoder.width();
      }
    }
  }

  private static int active(Rtl.Reset reset) {
    return reset.level() ? reset.leaf() : Aig.not(reset.leaf());
  }
}
