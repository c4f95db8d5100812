package equistim;

import java.util.Locale;

/** The method of counting and drawing. Each gives the same distribution. */
public enum Engine {
  /** Chooses by the work that each method needs, never by timing. */
  AUTO,
  /** Lists the reachable states. It needs no native code. */
  EXPLICIT,
  /** One decision diagram for each cycle. */
  LAYERS,
  /** One decision diagram for each doubling of the length. */
  SQUARING;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
