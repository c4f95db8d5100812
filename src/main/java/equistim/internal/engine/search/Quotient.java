package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Merges the states of a {@link Sketch} that have the same future, such as those whose pointers
 * differ only by an offset. Classes are split by their edges until none splits.
 */
final class Quotient {
  private static final long MOST_EDGES_READ = 10_000_000;

  private Quotient() {}

  /** The smaller sketch, or the same one if that takes too long. */
  static Sketch of(Sketch sketch, Effort effort) {
    int[] classes = new int[sketch.states()];
    long[] marks = new long[sketch.labels().length];
    for (long read = 0, count = 1; read < MOST_EDGES_READ; read += marks.length) {
      effort.spend(2L * marks.length);
      LongIntHashMap numbers = new LongIntHashMap();
      int[] finer = new int[classes.length];
      for (int state = 0; state < classes.length; state++) {
        int from = sketch.firstEdge()[state];
        int to = sketch.firstEdge()[state + 1];
        for (int e = from; e < to; e++) {
          marks[e] = mark(sketch, e, classes);
        }
        Arrays.sort(marks, from, to);
        long signature = Rng.mix(classes[state] + 1L);
        for (int e = from; e < to; e++) {
          signature += e > from && marks[e] == marks[e - 1] ? 0 : marks[e];
        }
        finer[state] = numbers.getOrDefault(signature, numbers.size());
        numbers.put(signature, finer[state]);
      }
      classes = finer;
      if (numbers.size() == count) {
        return merged(sketch, classes);
      }
      count = numbers.size();
    }
    return sketch;
  }

  private static long mark(Sketch sketch, int edge, int[] classes) {
    long onwards = 2L * classes[sketch.successors()[edge]] + (sketch.accepting()[edge] ? 1 : 0);
    return Rng.mix(Rng.mix(~sketch.labels()[edge]) + onwards);
  }

  /** Takes classes that are numbered in the order of their first states, and keeps those. */
  private static Sketch merged(Sketch sketch, int[] classes) {
    IntArrayList firstEdge = IntArrayList.from(0);
    IntArrayList edges = new IntArrayList();
    for (int state = 0; state < classes.length; state++) {
      if (classes[state] == firstEdge.size() - 1) {
        LongHashSet seen = new LongHashSet();
        IntStream.range(sketch.firstEdge()[state], sketch.firstEdge()[state + 1])
            .filter(e -> seen.add(mark(sketch, e, classes)))
            .forEach(edges::add);
        firstEdge.add(edges.size());
      }
    }
    int[] kept = edges.toArray();
    boolean[] accepting = new boolean[kept.length];
    for (int e = 0; e < kept.length; e++) {
      accepting[e] = sketch.accepting()[kept[e]];
    }
    int stride = sketch.witnesses().length / sketch.labels().length;
    return new Sketch(
        sketch.mask(),
        sketch.keys(),
        Arrays.stream(sketch.keyStates()).map(state -> classes[state]).toArray(),
        Arrays.stream(sketch.initial()).map(state -> classes[state]).sorted().distinct().toArray(),
        firstEdge.toArray(),
        Arrays.stream(kept).mapToLong(e -> sketch.labels()[e]).toArray(),
        Arrays.stream(kept).mapToDouble(e -> sketch.factors()[e]).toArray(),
        Arrays.stream(kept).map(e -> classes[sketch.successors()[e]]).toArray(),
        accepting,
        Arrays.stream(kept)
            .boxed()
            .flatMapToLong(e -> Arrays.stream(sketch.witnesses(), e * stride, (e + 1) * stride))
            .toArray());
  }
}
