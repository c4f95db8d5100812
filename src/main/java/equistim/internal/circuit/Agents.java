package equistim.internal.circuit;

import java.util.Arrays;
import java.util.List;

/**
 * What is known of the bench that will play the traces.
 *
 * @param inputs the leaves that the models add to the design's inputs: starts and fields
 * @param resting true in a cycle in which the pins show no transfer. A bench that cannot see a
 *     register which it reads takes that as it starts
 */
public record Agents(List<Agent> all, int[] inputs, int resting) {
  public static final Agents NONE = new Agents(List.of(), new int[0], Aig.TRUE);

  /** Those of each agent in turn. */
  public int[] literals() {
    return all.stream().flatMapToInt(agent -> Arrays.stream(agent.literals())).toArray();
  }
}
