package equistim.internal.read;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.AigBuilder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Numbered nets that are defined in any order, turned into gates on demand. It uses no recursion,
 * since a chain of gates may be millions long.
 */
public final class NetGraph {
  /** Makes a net's literal from those of the nets that it reads. */
  public interface Gate {
    int build(AigBuilder aig, int[] operands);
  }

  /** What to do about nets that have no value. */
  public interface Faults {
    /** Returns the literal for a net that nothing drives, or throws. */
    int undriven(int net, int reader);

    /** The failure to throw for these nets, of which each reads the next and the last the first. */
    RuntimeException loop(int[] nets);
  }

  /** The reader that {@link Faults#undriven} is given for a net that was asked for directly. */
  public static final int NO_READER = -1;

  private record Driver(int[] operands, Gate gate) {}

  private static final int OPEN = -1;
  private final IntObjectHashMap<Driver> drivers = new IntObjectHashMap<>();
  private final IntIntHashMap literals = new IntIntHashMap();
  private final AigBuilder aig;
  private final Faults faults;

  public NetGraph(AigBuilder aig, Faults faults) {
    this.aig = aig;
    this.faults = faults;
  }

  public boolean isDriven(int net) {
    return drivers.containsKey(net) || literals.containsKey(net);
  }

  public void bind(int net, int literal) {
    literals.put(net, literal);
  }

  public void drive(int net, int[] operands, Gate gate) {
    drivers.put(net, new Driver(operands, gate));
  }

  public int literal(int net) {
    if (literals.containsKey(net)) {
      return literals.get(net);
    }
    // The path of open nets, each followed by how many of its operands have been visited.
    IntArrayList path = new IntArrayList();
    open(net, NO_READER, path);
    while (!path.isEmpty()) {
      int current = path.get(path.size() - 2);
      int visited = path.get(path.size() - 1);
      Driver driver = drivers.get(current);
      if (visited < driver.operands.length) {
        path.set(path.size() - 1, visited + 1);
        open(driver.operands[visited], current, path);
      } else {
        int[] operands = driver.operands.clone();
        Arrays.setAll(operands, i -> literals.get(driver.operands[i]));
        literals.put(current, driver.gate.build(aig, operands));
        drivers.remove(current);
        path.elementsCount -= 2;
      }
    }
    return literals.get(net);
  }

  private void open(int net, int reader, IntArrayList path) {
    if (!literals.containsKey(net)) {
      if (drivers.containsKey(net)) {
        literals.put(net, OPEN);
        path.add(net, 0);
      } else {
        literals.put(net, faults.undriven(net, reader));
      }
    } else if (literals.get(net) == OPEN) {
      throw faults.loop(
          IntStream.range(0, path.size() / 2)
              .map(i -> path.get(2 * i))
              .dropWhile(n -> n != net)
              .toArray());
    }
  }
}
