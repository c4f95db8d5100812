package equistim.internal.circuit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of arrays, in rows that keep their values by the same {@link Enables}. The gates that
 * only one row reads are evaluated only when one of its enables is not. Immutable.
 */
final class Writes {
  /** Some registers, their next values, and the gates that nothing else reads. */
  record Row(int[] registers, int[] next, Gates gates) {
    /**
     * A class for each word would swamp the JIT, so only a row as wide as a delay line gets one.
     */
    private static final int LEAST_COMPILED = 256;

    void evaluate(long[] values, long @Nullable [] known) {
      if (registers.length >= LEAST_COMPILED) {
        gates.evaluate(values, known);
      } else if (known == null) {
        gates.interpret(values);
      } else {
        gates.interpret(values, known);
      }
    }
  }

  private static final int NOBODY = -1;
  private static final int MANY = -2;

  /** The registers that are in no row. */
  final List<Register> others = new ArrayList<>();

  /** The literals that must be settled before an edge, the observed ones included. */
  final int[] needs;

  private final Row[] rows;

  /** The enables of all rows, and the row of each. */
  private final int[] enables;

  private final int[] enabled;

  /** While one of these is an x, any row may become unknown. */
  private final int[] selects;

  /** Puts in rows what it can of the registers whose nodes are among the {@code cells}. */
  Writes(Aig aig, List<Register> registers, BitSet cells, int[] observed) {
    Enables.Finder finder = new Enables.Finder(aig);
    Map<List<Integer>, List<Register>> byEnables = new LinkedHashMap<>();
    BitSet sure = new BitSet();
    for (Register register : registers) {
      Enables found = cells.get(Aig.node(register.literal())) ? finder.of(register) : null;
      if (found == null) {
        others.add(register);
      } else {
        byEnables.computeIfAbsent(found.literals(), key -> new ArrayList<>()).add(register);
        found.selects().forEach(sure::set);
      }
    }
    selects = sure.stream().toArray();
    List<int[]> keys =
        byEnables.keySet().stream().map(key -> key.stream().mapToInt(e -> e).toArray()).toList();
    enables = keys.stream().flatMapToInt(Arrays::stream).toArray();
    enabled =
        IntStream.range(0, keys.size())
            .flatMap(row -> Arrays.stream(keys.get(row)).map(enable -> row))
            .toArray();
    int[] settled =
        Stream.of(observed, enables, selects, next(others)).flatMapToInt(Arrays::stream).toArray();
    List<List<Register>> members = List.copyOf(byEnables.values());
    int[] owners = owners(aig, settled, members);
    List<IntArrayList> gates = Stream.generate(IntArrayList::new).limit(members.size()).toList();
    BitSet shared = new BitSet();
    for (int node = 0; node < owners.length; node++) {
      if (owners[node] >= 0 && aig.isGate(node)) {
        gates.get(owners[node]).add(node);
        shared.set(Aig.node(aig.left(node)));
        shared.set(Aig.node(aig.right(node)));
      }
    }
    rows = new Row[members.size()];
    for (int r = 0; r < rows.length; r++) {
      rows[r] =
          new Row(
              members.get(r).stream().mapToInt(Register::literal).toArray(),
              next(members.get(r)),
              new Gates(aig, gates.get(r).toArray()));
      Arrays.stream(rows[r].next).forEach(literal -> shared.set(Aig.node(literal)));
    }
    needs =
        IntStream.concat(
                Arrays.stream(settled),
                shared.stream().filter(node -> owners[node] == MANY).map(node -> 2 * node))
            .toArray();
  }

  static int[] next(List<Register> registers) {
    return registers.stream().mapToInt(Register::next).toArray();
  }

  /** By node: the one row that reads it, or {@link #MANY} if more do or it is settled anyway. */
  private static int[] owners(Aig aig, int[] settled, List<List<Register>> rows) {
    int[] owners = BitVectors.filled(NOBODY, aig.size());
    Arrays.stream(settled).forEach(literal -> claim(owners, literal, MANY));
    for (int row = 0; row < rows.size(); row++) {
      for (Register register : rows.get(row)) {
        claim(owners, register.next(), row);
      }
    }
    for (int node = owners.length - 1; node >= 0; node--) {
      if (owners[node] != NOBODY && aig.isGate(node)) {
        claim(owners, aig.left(node), owners[node]);
        claim(owners, aig.right(node), owners[node]);
      }
    }
    return owners;
  }

  private static void claim(int[] owners, int literal, int owner) {
    int node = Aig.node(literal);
    owners[node] = owners[node] == NOBODY || owners[node] == owner ? owner : MANY;
  }

  /** The rows that may change at the next edge, each with its gates evaluated. */
  List<Row> due(long[] values, long @Nullable [] known) {
    boolean unsure =
        known != null && Arrays.stream(selects).anyMatch(select -> known[Aig.node(select)] != -1);
    List<Row> due = unsure ? Arrays.asList(rows) : enabled(values, known);
    for (Row row : due) {
      row.evaluate(values, known);
    }
    return due;
  }

  private List<Row> enabled(long[] values, long @Nullable [] known) {
    List<Row> found = new ArrayList<>();
    int last = NOBODY;
    for (int e = 0; e < enables.length; e++) {
      boolean idle =
          Aig.lanes(values, enables[e]) == 0
              && (known == null || known[Aig.node(enables[e])] == -1);
      if (!idle && enabled[e] != last) {
        last = enabled[e];
        found.add(rows[last]);
      }
    }
    return found;
  }
}
