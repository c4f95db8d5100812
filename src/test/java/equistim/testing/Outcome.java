package equistim.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;

/** What a command did. */
public record Outcome(int status, String out, String err) {
  public Outcome expect(int wanted) {
    assertEquals(wanted, status, out + err);
    return this;
  }

  public Outcome ok() {
    return expect(0);
  }

  /** Asserts a clean refusal whose message has each of these parts. */
  public Outcome refused(int wanted, String... parts) {
    expect(wanted);
    assertFalse(err.contains("Exception") || err.contains("\tat "), err);
    return says(parts);
  }

  public Outcome says(String... parts) {
    for (String part : parts) {
      assertTrue((out + err).contains(part), "no '" + part + "' in:\n" + out + err);
    }
    return this;
  }

  public JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }

  public String count() {
    return json().get("count").getAsString();
  }

  public double log10Count() {
    return json().get("log10_count").getAsDouble();
  }
}
