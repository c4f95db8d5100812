package equistim.internal.flow;

import java.util.Locale;

/** The engines that a user can ask for. */
public enum EngineChoice {
  AUTO,
  LAYERS,
  SQUARING;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
