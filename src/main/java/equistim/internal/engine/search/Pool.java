package equistim.internal.engine.search;

import com.carrotsearch.hppc.LongHashSet;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Whole runs that meet goals, and the choice of a few that meet each goal often enough. */
final class Pool {
  /** A run, with the first cycle in which it meets each goal, or -1. */
  record Entry(Route route, int[] cycles) {}

  private final int each;
  private final int[] counts;
  private final List<Entry> entries = new ArrayList<>();
  private final LongHashSet hashes = new LongHashSet();

  Pool(int goals, int each) {
    this.each = each;
    counts = new int[goals];
  }

  /** How many runs meet a goal. */
  int count(int goal) {
    return counts[goal];
  }

  /** How many of the goals that a run meets have too few runs. */
  int gain(int[] cycles) {
    return gain(cycles, counts, each);
  }

  /** Keeps a run if it is new and some goal needs it. */
  void offer(Entry entry) {
    long hash = 0;
    for (long[] words : List.of(entry.route.start(), entry.route.inputs())) {
      for (long word : words) {
        hash = Rng.mix(hash + word + 1);
      }
    }
    if (gain(entry.cycles) > 0 && hashes.add(hash)) {
      entries.add(entry);
      add(entry, counts);
    }
  }

  List<Entry> ranked() {
    return ranked(entries, counts.length, each);
  }

  /** Greedily: the first runs meet every goal once, and the next a second time. */
  static List<Entry> ranked(List<Entry> entries, int goals, int each) {
    List<Entry> rest = new ArrayList<>(entries);
    List<Entry> chosen = new ArrayList<>();
    int[] met = new int[goals];
    for (int times = 1; times <= each; ) {
      int best = -1;
      int most = 0;
      for (int e = 0; e < rest.size(); e++) {
        int gain = gain(rest.get(e).cycles, met, times);
        best = gain > most ? e : best;
        most = Math.max(most, gain);
      }
      if (best < 0) {
        times++;
      } else {
        chosen.add(rest.remove(best));
        add(chosen.get(chosen.size() - 1), met);
      }
    }
    return chosen;
  }

  private static int gain(int[] cycles, int[] met, int wanted) {
    int gain = 0;
    for (int g = 0; g < cycles.length; g++) {
      gain += cycles[g] >= 0 && met[g] < wanted ? 1 : 0;
    }
    return gain;
  }

  private static void add(Entry entry, int[] met) {
    Arrays.setAll(met, g -> met[g] + (entry.cycles[g] >= 0 ? 1 : 0));
  }
}
