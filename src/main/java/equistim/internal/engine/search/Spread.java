package equistim.internal.engine.search;

import com.carrotsearch.hppc.LongHashSet;
import com.google.gson.JsonObject;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.VectorTable;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How far apart traces are in what is observed. Every pair is compared, so only the first traces of
 * a long run are taken. One thread uses it.
 */
public final class Spread {
  private static final int MOST_TRACES = 2000;
  private static final long MOST_COMPARISONS = 300_000_000;
  private static final long MOST_WORDS = 4_000_000;

  private final int[] columns;
  private final VectorTable states;
  private final LongHashSet transitions = new LongHashSet();
  private final List<int[]> histories = new ArrayList<>();

  /** Takes the columns of a waveform's rows that are observed; one below 0 is left out. */
  public Spread(int[] columns) {
    this.columns = Arrays.stream(columns).filter(column -> column >= 0).toArray();
    states = new VectorTable(Math.max(1, this.columns.length));
  }

  /** Takes the next trace, with a row for each cycle, unless there are enough. */
  public void add(BitRows trace) {
    long count = histories.size();
    if (count >= 2
        && (count == MOST_TRACES
            || count * count / 2 * trace.rows() > MOST_COMPARISONS
            || count * trace.rows() * states.stride > MOST_WORDS)) {
      return;
    }
    int[] history = new int[trace.rows()];
    long[] value = new long[states.stride];
    for (int cycle = 0; cycle < history.length; cycle++) {
      Arrays.fill(value, 0);
      for (int c = 0; c < columns.length; c++) {
        value[c >>> 6] |= trace.get(cycle, columns[c]) ? 1L << c : 0;
      }
      history[cycle] = states.intern(value, 0);
      if (cycle > 0) {
        transitions.add((long) history[cycle - 1] << 32 | history[cycle]);
      }
    }
    histories.add(history);
  }

  /**
   * The figures of the traces so far.
   *
   * @param traces how many were measured
   * @param different how many different histories they show
   * @param nearest the median, over the traces, of the cycles in which one differs from its nearest
   *     neighbour; the lower of two middle values, and 0 for a single trace
   */
  public record Figures(int traces, int different, int states, int transitions, int nearest) {
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.addProperty("traces", traces);
      json.addProperty("different", different);
      json.addProperty("states", states);
      json.addProperty("transitions", transitions);
      json.addProperty("median_distance", nearest);
      return json;
    }

    /** The figures for a person to read, of a run that had so many traces. */
    public String spelled(long drawn) {
      return different
          + " different of "
          + (drawn > traces ? "the first " : "")
          + Text.count(traces, "trace")
          + "; "
          + Text.count(states, "observed state")
          + ", "
          + Text.count(transitions, "transition")
          + (traces < 2 ? "" : "; median " + Text.count(nearest, "cycle") + " from the nearest");
    }
  }

  public Figures figures() {
    int count = histories.size();
    int[] nearest = new int[count];
    Arrays.fill(nearest, Integer.MAX_VALUE);
    int different = 0;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        int distance = distance(histories.get(a), histories.get(b));
        nearest[a] = Math.min(nearest[a], distance);
        nearest[b] = Math.min(nearest[b], distance);
      }
      different += nearest[a] > 0 ? 1 : 0;
    }
    Arrays.sort(nearest);
    return new Figures(
        count,
        different,
        states.size(),
        transitions.size(),
        count < 2 ? 0 : nearest[(count - 1) / 2]);
  }

  private static int distance(int[] a, int[] b) {
    int distance = 0;
    for (int cycle = 0; cycle < a.length; cycle++) {
      distance += a[cycle] == b[cycle] ? 0 : 1;
    }
    return distance;
  }
}
