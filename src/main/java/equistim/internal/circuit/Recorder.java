package equistim.internal.circuit;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;

/** Records literals from the lanes of a simulator into a {@link Waveform} for each lane. */
public final class Recorder {
  /**
   * What to record.
   *
   * @param afterEdges whether to record the moment after each edge too
   */
  public record Probes(int[] literals, boolean afterEdges) {}

  private final Simulator simulator;
  private final Probes probes;
  private final Lanes lanes = new Lanes();
  private final long[] signals;
  private final Tables before;
  private final Tables after;

  /** A table for each lane, or none. */
  private record Tables(BitRows[] values, BitRows[] known) {
    Samples of(int lane) {
      return new Samples(values[lane], known.length == 0 ? null : known[lane]);
    }
  }

  public Recorder(Simulator simulator, Probes probes, int laneCount, int rows) {
    this.simulator = simulator;
    this.probes = probes;
    signals = new long[probes.literals.length];
    before = tables(laneCount, rows);
    after = tables(probes.afterEdges ? laneCount : 0, rows);
  }

  /** Records a cycle from the settled simulator, and takes the edge that ends it. */
  public void recordAndTick(int row) {
    record(before, row);
    simulator.tick();
    if (probes.afterEdges) {
      simulator.settle();
      record(after, row);
    }
  }

  public Waveform waveform(int lane) {
    return new Waveform(before.of(lane), probes.afterEdges ? after.of(lane) : null);
  }

  private void record(Tables tables, int row) {
    for (int i = 0; i < signals.length; i++) {
      signals[i] = simulator.get(probes.literals[i]);
    }
    lanes.scatter(signals, tables.values, row);
    if (tables.known.length > 0) {
      for (int i = 0; i < signals.length; i++) {
        signals[i] = simulator.known(probes.literals[i]);
      }
      lanes.scatter(signals, tables.known, row);
    }
  }

  private Tables tables(int count, int rows) {
    return new Tables(
        BitRows.tables(count, rows, signals.length),
        BitRows.tables(simulator.hasUnknowns() ? count : 0, rows, signals.length));
  }
}
