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
 * The cells of arrays, in rows that keep their values while all of some enables are 0. The gates
 * that only one row reads are evaluated only when one of its enables is not. Immutable.
 */
final class Writes {
  /** Some registers, their next values, and the gates that nothing else reads. */
  record Row(int[] registers, int[] next, Gates gates) {}

  /** Enough for a few ports and a reset; the search for them takes 2^this steps at worst. */
  private static final int MOST_ENABLES = 8;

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

  /** Puts in rows what it can of the registers whose nodes are among the {@code cells}. */
  Writes(Aig aig, List<Register> registers, BitSet cells, int[] observed) {
    Map<IntArrayList, List<Register>> byEnables = new LinkedHashMap<>();
    for (Register register : registers) {
      IntArrayList found = new IntArrayList();
      if (cells.get(Aig.node(register.literal()))
          && holds(aig, register.next(), register.literal(), found)) {
        byEnables.computeIfAbsent(found, key -> new ArrayList<>()).add(register);
      } else {
        others.add(register);
      }
    }
    List<int[]> keys = byEnables.keySet().stream().map(IntArrayList::toArray).toList();
    enables = keys.stream().flatMapToInt(Arrays::stream).toArray();
    enabled =
        IntStream.range(0, keys.size())
            .flatMap(row -> Arrays.stream(keys.get(row)).map(enable -> row))
            .toArray();
    int[] settled =
        Stream.of(observed, enables, next(others)).flatMapToInt(Arrays::stream).toArray();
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

  /** Whether a literal equals a register while some enables are 0, which it then lists. */
  private static boolean holds(Aig aig, int literal, int register, IntArrayList enables) {
    int node = Aig.node(literal);
    if (literal == register || !aig.isGate(node) || enables.size() == MOST_ENABLES) {
      return literal == register;
    }
    // The enable, and what passes while it is 0; either way round.
    int[] ways;
    Mux mux = Mux.of(aig, literal);
    if (mux != null) {
      ways = new int[] {mux.select(), mux.otherwise(), Aig.not(mux.select()), mux.then()};
    } else {
      int or = literal & 1;
      int left = aig.left(node);
      int right = aig.right(node);
      ways = new int[] {Aig.not(left), right ^ or, Aig.not(right), left ^ or};
    }
    for (int way = 0; way < ways.length; way += 2) {
      enables.add(ways[way]);
      if (holds(aig, ways[way + 1], register, enables)) {
        return true;
      }
      enables.removeLast();
    }
    return false;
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
    List<Row> due = new ArrayList<>();
    int last = NOBODY;
    for (int e = 0; e < enables.length; e++) {
      boolean idle =
          Aig.lanes(values, enables[e]) == 0
              && (known == null || known[Aig.node(enables[e])] == -1);
      if (!idle && enabled[e] != last) {
        last = enabled[e];
        due.add(rows[last]);
        if (known == null) {
          rows[last].gates.interpret(values);
        } else {
          rows[last].gates.interpret(values, known);
        }
      }
    }
    return due;
  }
}
