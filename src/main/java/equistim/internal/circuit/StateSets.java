package equistim.internal.circuit;

import java.io.Serializable;
import java.util.function.IntPredicate;

/**
 * Sets of states, as one shared decision diagram in a Java array. Immutable.
 *
 * <p>A set is {@link #EMPTY}, {@link #ALL}, or twice the offset in {@code nodes} of three numbers,
 * plus one for the complement: a register's number, and the sets for its values 0 and 1.
 */
public record StateSets(int[] nodes) implements Serializable {
  public static final int ALL = 0;
  public static final int EMPTY = 1;

  /** The register that a set tests first. */
  public int register(int set) {
    return nodes[set >>> 1];
  }

  /** What is left of a set where that register has a value. */
  public int branch(int set, boolean value) {
    return nodes[(set >>> 1) + (value ? 2 : 1)] ^ (set & 1);
  }

  /** Whether a set holds the state that has these values, by register. */
  public boolean holds(int set, IntPredicate state) {
    int rest = set;
    while (rest > EMPTY) {
      rest = branch(rest, state.test(register(rest)));
    }
    return rest == ALL;
  }
}
