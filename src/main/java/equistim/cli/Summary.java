package equistim.cli;

import com.google.gson.JsonObject;

/** The outcome of a command, both as lines for a person and as JSON for a script. */
final class Summary {
  final JsonObject json = new JsonObject();
  private final StringBuilder lines = new StringBuilder();

  void line(String label, String text) {
    lines.append(label).append(" ".repeat(Math.max(1, 11 - label.length()))).append(text).append('\n');
  }

  void print(Terminal terminal, boolean asJson) {
    terminal.result(asJson ? json.toString() : lines.toString());
  }
}
