package equistim.internal.close;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Waveform;
import equistim.internal.flow.Playback;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the hits that a four-state simulator may not confirm, since they rest on an x. */
final class UnknownHits {
  private static final int MOST_NAMES = 6;

  private UnknownHits() {}

  static Optional<String> warning(Closed closed, Budget budget) {
    List<Closed.Outcome> hits =
        closed.outcomes().stream().filter(o -> o.status() == Closed.Status.HIT).toList();
    int[] literals = hits.stream().mapToInt(hit -> hit.aim().literal()).toArray();
    Playback playback =
        new Playback(closed.problem(), new Recorder.Probes(literals, false), budget);
    BitSet sure = new BitSet();
    for (int first = 0; first < closed.runs().size(); first += Lanes.COUNT) {
      int end = Math.min(closed.runs().size(), first + Lanes.COUNT);
      List<Waveform> played = playback.play(closed.runs().subList(first, end));
      for (int h = 0; h < hits.size(); h++) {
        for (Closed.Meeting meeting : hits.get(h).meetings()) {
          if (meeting.trace() >= first
              && meeting.trace() < end
              && isSure(played.get(meeting.trace() - first), meeting.cycle(), h)) {
            sure.set(h);
          }
        }
      }
    }
    List<String> names =
        IntStream.range(0, hits.size())
            .filter(h -> !sure.get(h))
            .mapToObj(h -> hits.get(h).aim().name())
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the traces meet "
                + Text.count(names.size(), "goal")
                + " only by way of an x, which is sampled as 0: "
                + Text.some(names, MOST_NAMES));
  }

  /** Whether the goal is known to hold in its first cycle, or in any later one but the last. */
  private static boolean isSure(Waveform waveform, int first, int column) {
    Samples samples = waveform.before();
    return first < 0
        || IntStream.range(first, Math.max(first + 1, samples.values().rows() - 1))
            .anyMatch(row -> samples.values().get(row, column) && samples.isKnown(row, column));
  }
}
