package equistim.internal.circuit;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the reads of large arrays in a graph. It goes by their gates, so it works on any slice of a
 * design, and no other code has to carry arrays along.
 */
final class ReadPorts {
  /** The bits that have one tree, and each one's cells. */
  private record Bits(IntArrayList outputs, List<int[]> cells) {}

  private static final int MOST_DEPTH = 40;

  private final Aig aig;

  /** By node: how many cells the tree has whose output is the node's inverse, or 0. */
  private final int[] sizes;

  private final byte[] depths;
  private final BitSet inner = new BitSet();

  private ReadPorts(Aig aig) {
    this.aig = aig;
    sizes = new int[aig.size()];
    depths = new byte[aig.size()];
  }

  /** The ports of so many words or more, at least 2, in the cone of some literals. */
  static List<ReadPort> of(Aig aig, int[] results, int leastWords) {
    ReadPorts finder = new ReadPorts(aig);
    finder.measure(results);
    Map<IntArrayList, Bits> ports = new LinkedHashMap<>();
    for (int node = 0; node < aig.size(); node++) {
      if (finder.sizes[node] >= leastWords && !finder.inner.get(node)) {
        IntArrayList tree = new IntArrayList();
        IntArrayList cells = new IntArrayList();
        finder.list(2 * node + 1, tree, cells);
        Bits bits =
            ports.computeIfAbsent(tree, t -> new Bits(new IntArrayList(), new ArrayList<>()));
        bits.outputs.add(node);
        bits.cells.add(cells.toArray());
      }
    }
    return ports.entrySet().stream().map(port -> port(port.getKey(), port.getValue())).toList();
  }

  private static ReadPort port(IntArrayList tree, Bits bits) {
    int width = bits.cells.size();
    int[] cells = new int[width * bits.cells.get(0).length];
    for (int at = 0; at < cells.length; at++) {
      cells[at] = bits.cells.get(at % width)[at / width];
    }
    return new ReadPort(tree.toArray(), cells, bits.outputs.toArray());
  }

  /** A tree takes in only what nothing else reads: a shifter shares its multiplexers. */
  private void measure(int[] results) {
    int[] gates = aig.cone(results).stream().filter(aig::isGate).toArray();
    int[] readers = new int[aig.size()];
    for (int result : results) {
      readers[Aig.node(result)]++;
    }
    for (int gate : gates) {
      readers[Aig.node(aig.left(gate))]++;
      readers[Aig.node(aig.right(gate))]++;
    }
    for (int gate : gates) {
      Mux mux = Mux.of(aig, 2 * gate + 1);
      if (mux == null) {
        continue;
      }
      int low = size(mux.otherwise(), readers);
      int high = size(mux.then(), readers);
      int depth = 1 + Math.max(depths[Aig.node(mux.then())], depths[Aig.node(mux.otherwise())]);
      // A chain of priorities is no tree over an address, and could be too deep to follow.
      if (low > 0 && high > 0 && depth <= MOST_DEPTH) {
        sizes[gate] = low + high;
        depths[gate] = (byte) depth;
        inner.set(Aig.node(mux.then()));
        inner.set(Aig.node(mux.otherwise()));
      }
    }
  }

  private int size(int literal, int[] readers) {
    int node = Aig.node(literal);
    return isCell(node) ? 1 : Aig.inverted(literal) && readers[node] == 1 ? sizes[node] : 0;
  }

  /** A leaf, or the x that an address beyond the array gives. */
  private boolean isCell(int node) {
    return !aig.isGate(node) || (aig.left(node) == Aig.UNKNOWN && aig.right(node) == Aig.UNKNOWN);
  }

  /** Appends a tree in the form of {@link ReadPort}, and returns the reference to it. */
  private int list(int literal, IntArrayList tree, IntArrayList cells) {
    if (isCell(Aig.node(literal))) {
      cells.add(aig.isGate(Aig.node(literal)) ? Aig.UNKNOWN ^ (literal & 1) : literal);
      return -cells.size();
    }
    Mux mux = requireNonNull(Mux.of(aig, literal));
    int at = tree.size();
    tree.add(mux.select(), 0, 0);
    int low = list(mux.otherwise(), tree, cells);
    int high = list(mux.then(), tree, cells);
    tree.set(at + 1, low);
    tree.set(at + 2, high);
    return at;
  }
}
