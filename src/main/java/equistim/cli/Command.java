package equistim.cli;

import java.util.Locale;

/** What equistim can be asked to do. */
enum Command {
  SAMPLE("DESIGN... --cycles N [options]", "draw traces, and write their stimuli"),
  CLOSE("DESIGN... --cycles N [options]", "write stimuli for the goals that earlier runs missed"),
  COUNT("DESIGN... --cycles N [options]", "count the legal traces"),
  INSPECT("DESIGN... [options]", "show what was read");

  final String usage;
  final String purpose;

  Command(String usage, String purpose) {
    this.usage = usage;
    this.purpose = purpose;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
