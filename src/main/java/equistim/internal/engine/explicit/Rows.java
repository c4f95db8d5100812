package equistim.internal.engine.explicit;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.numbers.Rng;
import java.util.Arrays;

/** Sorted lists of numbers, each stored once however often it is added. */
final class Rows {
  final IntArrayList items = new IntArrayList();
  private final IntArrayList starts = IntArrayList.from(0);
  private final LongIntHashMap byHash = new LongIntHashMap();

  int count() {
    return starts.size() - 1;
  }

  int start(int row) {
    return starts.get(row);
  }

  int end(int row) {
    return starts.get(row + 1);
  }

  /** Ends the list that has been appended to {@link #items}, and returns its number. */
  int close() {
    int from = starts.get(count());
    int to = items.size();
    Arrays.sort(items.buffer, from, to);
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = Rng.mix(hash + items.buffer[i] + 1);
    }
    int known = byHash.getOrDefault(hash, -1);
    if (known >= 0
        && Arrays.equals(items.buffer, start(known), end(known), items.buffer, from, to)) {
      items.elementsCount = from;
      return known;
    }
    byHash.put(hash, count());
    starts.add(to);
    return count() - 1;
  }

  /** Drops what has been appended since the last list ended. */
  void abandon() {
    items.elementsCount = starts.get(count());
  }
}
