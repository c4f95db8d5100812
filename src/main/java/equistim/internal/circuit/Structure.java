package equistim.internal.circuit;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/** The decisions in a design's source, from which goals of coverage are made. */
public record Structure(List<Arm> arms, List<Choice> choices) {
  public static final Structure NONE = new Structure(List.of(), List.of());

  /**
   * One way through an {@code if} or a {@code case}, in one instance.
   *
   * @param scope the instance's path with a dot after it; empty for the top
   * @param keyword {@code if}, {@code else}, {@code case} or {@code default}
   * @param source the file and line of the {@code if}, or of the item
   * @param taken true in each cycle in which it is taken
   * @param clocked whether that takes the edge that ends the cycle
   */
  public record Arm(String scope, String keyword, String source, int taken, boolean clocked) {}

  /** What a {@code case} chooses by, and the names of the values that it lists. */
  public record Choice(int[] bits, String source, Map<BigInteger, String> values) {}
}
