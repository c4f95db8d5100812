package equistim;

/**
 * A port or a register.
 *
 * @param name as an expression spells it, such as {@code core.mem[3]}
 * @param width in bits
 * @param signed whether it is declared signed
 */
public record Signal(String name, int width, boolean signed) {}
