package equistim.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;

/** A VCD file as pywellen reads it. */
public record Waves(JsonObject changes) {
  public static Waves read(Path file) {
    return new Waves(Tools.python("read_vcd.py", file).ok().json());
  }

  /** The value of a signal just before a time. */
  public String before(String name, long time) {
    assertTrue(changes.has(name), name + " is not among " + changes.keySet());
    String value = null;
    for (JsonElement change : changes.getAsJsonArray(name)) {
      if (change.getAsJsonArray().get(0).getAsLong() < time) {
        value = change.getAsJsonArray().get(1).getAsString();
      }
    }
    return value;
  }

  /** The times at which a bit changes to a value, its first value aside. */
  public List<Long> edges(String name, String value) {
    return changes.getAsJsonArray(name).asList().stream()
        .skip(1)
        .map(JsonElement::getAsJsonArray)
        .filter(change -> change.get(1).getAsString().equals(value))
        .map(change -> change.get(0).getAsLong())
        .toList();
  }
}
