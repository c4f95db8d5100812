package equistim.internal.flow;

import java.util.Locale;

/** The engines that a user can ask for. */
public enum EngineChoice {
  AUTO,
  EXPLICIT,
  LAYERS,
  SQUARING;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
