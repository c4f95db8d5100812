package equistim.internal.bus;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The outputs by which a checker tells of transfers that end in the order in which they start: all
 * those that begin as some {@code NAME_done} does. The n-th start, the n-th value of each field and
 * the n-th end belong together.
 *
 * @param starts a transfer starts with the earliest of its parts, such as its address and its data
 * @param dropped gives up the transfers that are open
 */
record Channel(String name, int[] starts, int done, int dropped, List<Field> fields) {
  private static final String DONE = "_done";
  private static final String TAKEN = "_taken";
  private static final Set<String> EVENTS = Set.of("start", "done", "dropped");
  private static final Set<String> ANSWERS = Set.of("rdata", "response");

  /** A value that is read in each cycle in which {@code taken} holds. */
  record Field(String name, Word word, int taken) {}

  static List<Channel> of(Circuit checker, String source) {
    return checker.signals().outputs().stream()
        .map(output -> output.name().toString())
        .filter(name -> name.endsWith(DONE))
        .map(name -> named(name.substring(0, name.length() - DONE.length()), checker, source))
        .toList();
  }

  private static Channel named(String name, Circuit checker, String source) {
    Map<String, Word> outputs = new LinkedHashMap<>();
    for (Word output : checker.signals().outputs()) {
      if (output.name().toString().startsWith(name + "_")) {
        outputs.put(output.name().toString().substring(name.length() + 1), output);
      }
    }
    Word start = outputs.get("start");
    if (start == null) {
      throw new BadInputException(
          source
              + ": the output "
              + Text.quote(name + DONE)
              + " needs an output "
              + Text.quote(name + "_start"));
    }
    int done = bit(outputs, "done", Aig.FALSE);
    List<Field> fields = new ArrayList<>();
    outputs.forEach(
        (field, word) -> {
          if (!EVENTS.contains(field) && !field.endsWith(TAKEN)) {
            int usual = ANSWERS.contains(field) ? done : start.bits()[0];
            fields.add(new Field(field, word, bit(outputs, field + TAKEN, usual)));
          }
        });
    return new Channel(
        name, start.bits(), done, bit(outputs, "dropped", Aig.FALSE), List.copyOf(fields));
  }

  private static int bit(Map<String, Word> outputs, String name, int otherwise) {
    Word word = outputs.get(name);
    return word == null ? otherwise : word.bits()[0];
  }
}
