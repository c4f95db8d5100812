package equistim.cli;

import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import java.util.stream.Collectors;
import java.util.function.Function;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Start;
import equistim.internal.support.Text;
import equistim.internal.circuit.Word;

/** What {@code inspect} shows. */
final class Inspection {
  private static final int MOST_OTHERS = 40;

  private Inspection() {}

  static void add(Circuit circuit, Summary summary) {
    Clock clock = circuit.clock();
    summary.json.addProperty("clock", clock == null ? null : clock.name());
    summary.line("clock", clock == null ? "implicit" : Text.printable(clock.name()) + (clock.rising() ? ", rising edge" : ", falling edge"));
    summary.json.addProperty("assumptions", circuit.assumptions().length);
    if (circuit.assumptions().length > 0) {
      summary.line("assumes", Text.count(circuit.assumptions().length, "constraint") + " of the design's own");
    }
    Map<Integer, Start> starts = circuit.registers().stream().collect(Collectors.toMap(Register::literal, Register::start));
    Signals signals = circuit.signals();
    list(summary, "inputs", signals.inputs(), word -> null);
    list(summary, "registers", signals.registers(), word -> start(word, starts));
    list(summary, "outputs", signals.outputs(), word -> null);
    JsonArray others = new JsonArray();
    signals.others().forEach(word -> others.add(json(word)));
    summary.json.add("others", others);
    if (!others.isEmpty()) {
      summary.line("others", Text.some(signals.others().stream().map(Word::declaration).toList(), MOST_OTHERS));
    }
  }

  private static void list(Summary summary, String kind, List<Word> words, Function<Word, @Nullable String> starts) {
    JsonArray array = new JsonArray();
    for (Word word : words) {
      JsonObject entry = json(word);
      String start = starts.apply(word);
      if (start != null) {
        entry.addProperty("start", start);
      }
      summary.line(array.isEmpty() ? kind : "", Text.printable(word.declaration()) + (start == null ? "" : "  starts at " + start));
      array.add(entry);
    }
    summary.json.add(kind, array);
  }

  private static JsonObject json(Word word) {
    JsonObject entry = new JsonObject();
    entry.addProperty("name", word.name().toString());
    entry.addProperty("width", word.width());
    entry.addProperty("range", word.range() == null ? null : word.range().toString());
    return entry;
  }

  /** The bits of the first value, with a question mark where both values are initial. */
  private static String start(Word word, Map<Integer, Start> starts) {
    StringBuilder bits = new StringBuilder();
    for (int literal : word.bits()) {
      bits.append("01?x".charAt(starts.getOrDefault(literal, Start.UNKNOWN).ordinal()));
    }
    return bits.reverse().toString();
  }
}
