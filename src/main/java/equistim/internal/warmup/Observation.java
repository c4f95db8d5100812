package equistim.internal.warmup;

import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Word;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What another simulation shows of a design at one moment. It is filled in again for each cycle.
 */
final class Observation {
  static final byte ZERO = 0;
  static final byte ONE = 1;

  /** An x, or a signal that is not shown at all. */
  static final byte UNKNOWN = 2;

  /** The bits of the inputs, then the resets. */
  final byte[] ports;

  /** By the number of the register. */
  final byte[] registers;

  /** The bits of the outputs. */
  final byte[] outputs;

  /** For a register that is not shown itself, the output bit that is wired to it; or -1. */
  final int[] shownBy;

  /** The numbers of the registers that can have a value here. */
  int[] shown;

  /** The moment, in the source's own unit. */
  long time;

  private final Circuit circuit;

  Observation(Circuit circuit) {
    this.circuit = circuit;
    ports = new byte[circuit.inputs().length + circuit.resets().size()];
    registers = new byte[circuit.registers().size()];
    outputs = new byte[circuit.signals().outputs().stream().mapToInt(Word::width).sum()];
    shownBy = new int[registers.length];
    shown = IntStream.range(0, registers.length).toArray();
    Arrays.fill(shownBy, -1);
    Arrays.fill(outputs, UNKNOWN);
    Arrays.fill(ports, UNKNOWN);
    Arrays.fill(registers, UNKNOWN);
  }

  /** The value of a character of a dump; VHDL's weak levels count as the strong ones. */
  static byte of(int character) {
    // No branch on the digit itself, which no processor can predict.
    if ((character | 1) == '1') {
      return (byte) (character & 1);
    }
    return switch (character) {
      case 'l', 'L' -> ZERO;
      case 'h', 'H' -> ONE;
      default -> UNKNOWN;
    };
  }

  /** A register's value, under its own name or that of an output. */
  byte register(int number) {
    return shownBy[number] < 0 ? registers[number] : outputs[shownBy[number]];
  }

  void setResets(boolean active) {
    for (int r = 0; r < circuit.resets().size(); r++) {
      ports[circuit.inputs().length + r] = circuit.resets().get(r).level() == active ? ONE : ZERO;
    }
  }

  boolean inReset() {
    for (int r = 0; r < circuit.resets().size(); r++) {
      if (ports[circuit.inputs().length + r] == (circuit.resets().get(r).level() ? ONE : ZERO)) {
        return true;
      }
    }
    return false;
  }
}
