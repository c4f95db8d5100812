package equistim.internal.circuit;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Some ports of a design that follow a protocol, with that protocol's checker attached.
 *
 * @param name how constraints and transfers refer to it
 * @param kind the protocol
 * @param role the side that the stimuli play
 * @param ports what each input of the checker reads, for those that the design has; each word's
 *     name is the design's, or the expression that the user mapped
 * @param handshake the design's words that say when a transfer happens
 * @param checker the checker by itself, with its registers starting as they are after a reset
 * @param inputs the design's literal for each bit of the checker's inputs
 * @param registers the checker's, among the design's literals. They are no part of the circuit
 * @param checks the rules of our side as assumptions, and those of the design's as assertions
 * @param outputs the checker's, among the design's literals, and named as {@code name.idle} is
 */
public record Bus(
    String name,
    String kind,
    Role role,
    Map<String, Word> ports,
    List<Word> handshake,
    Circuit checker,
    int[] inputs,
    List<Register> registers,
    List<Check> checks,
    List<Word> outputs) {

  /** A side of a protocol. */
  public enum Role {
    REQUESTER,
    RESPONDER;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
