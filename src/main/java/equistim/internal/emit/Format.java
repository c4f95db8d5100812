package equistim.internal.emit;

import java.util.Locale;

/** The kinds of output that a user can ask for. */
public enum Format {
  VCD,
  SV,
  CSV,
  AIW;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
