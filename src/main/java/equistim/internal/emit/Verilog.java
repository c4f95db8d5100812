package equistim.internal.emit;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.internal.circuit.Identifiers;

/** Spells a user's text in SystemVerilog, where it must stay a name or a string. */
public final class Verilog {
  private Verilog() {}

  public static boolean isSimple(String name) {
    return Identifiers.isSimple(name);
  }

  /** The name with an underscore for each character that no identifier can hold. */
  static String safe(String name) {
    return Identifiers.safe(name);
  }

  /** The name as an identifier, escaped if need be. */
  static String identifier(String name) {
    return Identifiers.of(name);
  }

  /** The name as an identifier that needs no escape, and that others can be built from. */
  static String plain(String name) {
    String letters = name.replaceAll("\\W", "_");
    return isSimple(letters) ? letters : "_" + letters;
  }

  /** The text as a string literal. */
  static String string(String text) {
    StringBuilder literal = new StringBuilder("\"");
    for (byte b : text.getBytes(UTF_8)) {
      boolean ordinary = b >= ' ' && b <= '~' && b != '"' && b != '\\' && b != '`';
      literal.append(ordinary ? String.valueOf((char) b) : String.format("\\%03o", b & 0xff));
    }
    return literal.append('"').toString();
  }
}
