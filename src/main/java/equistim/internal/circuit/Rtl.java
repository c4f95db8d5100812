package equistim.internal.circuit;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a circuit that came from Verilog has beyond a netlist.
 *
 * @param visible for each register, the literal that shows under its name: behind an asynchronous
 *     reset, that is not the register's own leaf
 * @param references how a testbench spells each register word below the top; one that simulators do
 *     not agree on has no entry
 * @param parameters overrides for the top module, as Verilog
 * @param compileArguments what a simulator needs to compile the source
 * @param images the text of the files that it reads with {@code $readmemh}, by their relative names
 * @param ports those that are more than a vector; their words have references too
 * @param instances the module of each instance below the top, by its path
 * @param phase the leaves of the registers that count where several clocks stand to each other
 * @param levels the leaves of the registers that keep a level: a latch's, or that of an edge which
 *     the inputs can make. They are state, but no part of a trace
 * @param checks those that are not among the circuit's plain assumptions
 * @param checkRegisters state that only assertions and covers read; it is no part of the circuit
 * @param inferred those of "top", "clock" and "reset" that no option gave
 */
public record Rtl(
    List<Reset> resets,
    int resetCycles,
    int[] visible,
    Map<Name, String> references,
    Map<String, String> parameters,
    List<String> compileArguments,
    Map<String, String> images,
    Set<String> packages,
    Set<String> inferred,
    boolean readBySlang,
    Timing timing,
    List<Port> ports,
    Map<String, String> instances,
    int[] phase,
    int[] levels,
    List<Check> checks,
    List<Register> checkRegisters,
    List<Unknown> unknowns,
    Structure structure) {

  /** A one-bit input port that resets the design at a level. */
  public record Reset(Word port, boolean level) {
    public int leaf() {
      return port.bits()[0];
    }

    @Override
    public String toString() {
      return port.name() + "=" + (level ? 1 : 0);
    }
  }
}
