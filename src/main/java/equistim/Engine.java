package equistim;

import java.util.Locale;

/** The method of counting and drawing. All but {@link #SEARCH} give the same distribution. */
public enum Engine {
  /** Chooses by the work that each method needs, never by timing. */
  AUTO,
  /** Lists the reachable states. It needs no native code. */
  EXPLICIT,
  /** One decision diagram for each cycle. */
  LAYERS,
  /** One decision diagram for each doubling of the length. */
  SQUARING,
  /**
   * Sets of hidden states, for observed signals. Where hidden registers matter, every exact choice
   * means this.
   */
  SUBSETS,
  /** Legal traces that are well spread, but not uniform and not counted. */
  SEARCH;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
