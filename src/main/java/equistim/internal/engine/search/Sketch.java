package equistim.internal.engine.search;

import java.io.Serializable;

/**
 * The steps that simulation has seen, between states that are told apart by some registers only. A
 * path need not be a run, and a run need not be a path. Edges are sorted by their first state, and
 * then by label.
 *
 * @param mask the registers that tell states apart
 * @param keys the hashes of their values
 * @param keyStates by key, its state
 * @param initial the states of cycle 0, sorted
 * @param firstEdge by state; one more entry ends the last
 * @param labels by edge, the hash of what is observed
 * @param factors by edge, what the weights give it
 * @param successors by edge, its second state
 * @param accepting by edge, whether a trace may end with it
 * @param witnesses by edge, {@link #LEAD} rows of inputs: one that has taken it, and those of the
 *     cycles before, latest first
 */
record Sketch(
    long[] mask,
    long[] keys,
    int[] keyStates,
    int[] initial,
    int[] firstEdge,
    long[] labels,
    double[] factors,
    int[] successors,
    boolean[] accepting,
    long[] witnesses)
    implements Serializable {

  static final int LEAD = 4;

  int states() {
    return firstEdge.length - 1;
  }
}
