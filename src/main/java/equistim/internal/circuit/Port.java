package equistim.internal.circuit;

import java.io.Serializable;

/**
 * A port of the top that a slice of a vector cannot be connected to. A bench declares an object for
 * it, as {@code before NAME after;}, and reaches each of the port's words through that: the word's
 * reference starts with the port's identifier, and the rest selects from the object.
 *
 * @param identifier the port's name as Verilog spells it
 * @param before such as {@code logic [3:0]}, {@code wire [7:0]} or {@code bus #(.W(8))}
 * @param after such as {@code [0:1]}, or an interface's own connections, which are left open
 */
public record Port(String identifier, Kind kind, String before, String after)
    implements Serializable {
  /** What makes the port special. */
  public enum Kind {
    /** An unpacked array or structure, with a word for each element. */
    AGGREGATE,
    /** An interface, with a word for each signal. The clock or a reset may be among them. */
    INTERFACE,
    /**
     * It has two words of one name: an input that is driven weakly, and an output with the result.
     */
    INOUT
  }
}
