package equistim.internal.read;

import equistim.error.BadInputException;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The models of a BLIF file as lists of commands, with comments and continued lines dealt with. */
final class BlifFile {
  /** A line that starts with a dot, and the rows of the table that follow it. */
  record Command(int line, String keyword, List<String> arguments, List<Row> rows) {}

  record Row(int line, List<String> words) {}

  private final Map<String, List<Command>> models = new LinkedHashMap<>();
  private final String file;
  private @Nullable List<Command> open;
  private boolean skipping;

  BlifFile(TextFile text, String defaultName, Budget budget) {
    file = text.name();
    TextFile.Lines lines = text.lines();
    List<String> words = new ArrayList<>();
    int first = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      budget.check();
      int comment = line.indexOf('#');
      String content = (comment < 0 ? line : line.substring(0, comment)).strip();
      boolean continued = content.endsWith("\\");
      first = words.isEmpty() ? lines.number() : first;
      words.addAll(
          TextFile.words(continued ? content.substring(0, content.length() - 1) : content));
      if (!continued && !words.isEmpty()) {
        accept(first, List.copyOf(words), defaultName);
        words.clear();
      }
    }
    if (!words.isEmpty() || (open != null && !text.text().endsWith("\n"))) {
      throw error(lines.number(), "the file stops in mid-line and has no .end; is it cut off?");
    }
    if (models.isEmpty()) {
      throw new BadInputException(file + ": there is no model in this file");
    }
  }

  /** The models by name; the first is the top. */
  Map<String, List<Command>> models() {
    return models;
  }

  /** Whether the last model has its {@code .end}, which the format lets a writer leave out. */
  boolean ended() {
    return open == null;
  }

  private void accept(int line, List<String> words, String defaultName) {
    String keyword = words.get(0).toLowerCase(Locale.ROOT);
    if (keyword.equals(".model")) {
      begin(line, words.size() > 1 ? words.get(1) : defaultName);
      return;
    }
    if (models.isEmpty()) {
      begin(line, defaultName);
    }
    List<Command> commands = open;
    if (commands == null) {
      throw error(line, "expected .model after .end, but found " + Text.quote(words.get(0)));
    }
    switch (keyword) {
      case ".end" -> open = null;
      // External don't-cares and a state table only annotate the logic.
      case ".exdc", ".start_kiss" -> skipping = true;
      case ".end_kiss" -> skipping = false;
      default -> {
        if (!skipping) {
          add(commands, line, keyword, words);
        }
      }
    }
  }

  private void add(List<Command> commands, int line, String keyword, List<String> words) {
    if (keyword.startsWith(".")) {
      commands.add(new Command(line, keyword, words.subList(1, words.size()), new ArrayList<>()));
    } else if (!commands.isEmpty() && commands.get(commands.size() - 1).keyword.equals(".names")) {
      commands.get(commands.size() - 1).rows.add(new Row(line, words));
    } else {
      throw error(line, "expected a command such as .names, but found " + Text.quote(words.get(0)));
    }
  }

  private void begin(int line, String name) {
    open = new ArrayList<>();
    skipping = false;
    if (models.put(name, open) != null) {
      throw error(line, "a second model named " + Text.quote(name));
    }
  }

  private BadInputException error(int line, String cause) {
    return new BadInputException(file + ":" + line + ": " + cause);
  }
}
