package equistim.internal.circuit;

import java.util.List;
import java.util.stream.Stream;

/**
 * The names of a circuit.
 *
 * @param inputs the input ports that are sampled: neither clock nor reset
 * @param others every further name that an expression may use
 */
public record Signals(
    List<Word> inputs, List<Word> registers, List<Word> outputs, List<Word> others) {
  public List<Word> all() {
    return Stream.of(inputs, registers, outputs, others).flatMap(List::stream).toList();
  }
}
