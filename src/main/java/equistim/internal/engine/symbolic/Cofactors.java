package equistim.internal.engine.symbolic;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.VectorTable;
import equistim.internal.cudd.Diagram;

/**
 * The rows of a step's diagram: for a state, the diagram of its successors alone. Rows are reduced
 * and share their nodes, so a node means the same whichever state led to it, and what has been
 * summed below it serves every trace. One instance serves one thread.
 */
final class Cofactors {
  /** More would share more, but no longer fit the processor's cache. */
  private static final int MOST_NODES = 15_000;

  final Diagram step;

  /** In the layout of a {@link Diagram}, whose leaves are the step's. */
  final IntArrayList nodes = new IntArrayList();

  private final VectorTable unique = new VectorTable(2 * Long.SIZE);
  private final long[] key = new long[2];

  // By node of the step: its image for the present state, if it has the present stamp.
  private final int[] images;
  private final long[] stamps;
  private long stamp;
  private long[] words = key;
  private int row;

  Cofactors(Diagram step) {
    this.step = step;
    images = new int[step.nodes().length / Diagram.NODE_SIZE];
    stamps = new long[images.length];
  }

  boolean isFull() {
    return unique.size() > MOST_NODES;
  }

  void clear() {
    unique.clear();
    nodes.elementsCount = 0;
  }

  /** Sets {@code roots} to the row of each band, for the state in a row of a trace. */
  void rowOf(BitRows trace, int cycle, int[] roots) {
    stamp++;
    words = trace.words();
    row = cycle * trace.stride();
    for (int band = 0; band < roots.length; band++) {
      roots[band] = image(step.roots()[band]);
    }
  }

  private int image(int reference) {
    int[] source = step.nodes();
    int node = ProductDraw.settle(source, reference, Space.TO, words, row);
    if (node < 0) {
      return node;
    }
    int index = node / Diagram.NODE_SIZE;
    if (stamps[index] != stamp) {
      int low = image(source[node + Diagram.LOW]);
      int high = image(source[node + Diagram.HIGH]);
      images[index] =
          low == high
              ? low
              : intern(source[node + Diagram.RANK], source[node + Diagram.TAG], low, high);
      stamps[index] = stamp;
    }
    return images[index];
  }

  private int intern(int rank, int tag, int low, int high) {
    key[0] = rank;
    key[1] = (long) low << 32 | (high & 0xffffffffL);
    int node = Diagram.NODE_SIZE * unique.intern(key, 0);
    if (node == nodes.size()) {
      nodes.add(rank, tag);
      nodes.add(low, high);
    }
    return node;
  }
}
