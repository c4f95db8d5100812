package equistim.internal.circuit;

import java.util.List;

/**
 * The design's own name for a word.
 *
 * @param scope the instances and generate blocks above it, outermost first
 * @param leaf its own name, as text: never escaped
 * @param indices its place in an array, if it is an element of one
 */
public record Name(List<String> scope, String leaf, List<Integer> indices) {
  public static Name of(String leaf) {
    return new Name(List.of(), leaf, List.of());
  }

  /** The indices as they are written, such as {@code [2][0]}. */
  public String subscripts() {
    StringBuilder text = new StringBuilder();
    indices.forEach(index -> text.append('[').append(index).append(']'));
    return text.toString();
  }

  /** The path without the indices, such as {@code core.mem}. */
  public String path() {
    return scope.isEmpty() ? leaf : String.join(".", scope) + "." + leaf;
  }

  @Override
  public String toString() {
    return indices.isEmpty() ? path() : path() + subscripts();
  }
}
