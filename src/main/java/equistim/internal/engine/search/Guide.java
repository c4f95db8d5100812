package equistim.internal.engine.search;

import java.io.Serializable;
import java.util.List;

/**
 * What a search knows beyond the problem's gates. All numbers are literals of the problem.
 *
 * @param observed what the traces are spread over
 * @param registerWords the registers that belong together, least significant first
 * @param inputWords likewise for the inputs
 * @param progress the monitors of covers and targets
 * @param stages the prefixes of their sequences, shortest first
 */
public record Guide(
    int[] observed,
    List<int[]> registerWords,
    List<int[]> inputWords,
    int[] progress,
    List<Stage> stages)
    implements Serializable {

  public Guide observing(int[] literals) {
    return new Guide(literals, registerWords, inputWords, progress, stages);
  }

  /** A literal that is true where a match of the first part of a constraint's sequence ends. */
  public record Stage(int literal, String constraint, String text) implements Serializable {}
}
