package equistim.internal.circuit;

import java.io.Serializable;

/** One bit of state: its leaf, the literal that it takes at the next edge, and how it starts. */
public record Register(int literal, int next, Start start) implements Serializable {
  public Register startingAt(Start other) {
    return new Register(literal, next, other);
  }
}
