package equistim;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import equistim.internal.flow.Facts;
import java.util.List;

/** What the command line prints for a result. Immutable. */
public final class Summary {
  private final String json;
  private final String text;
  private final List<Failure> failures;

  Summary(Facts facts) {
    json = facts.json.toString();
    text = facts.text();
    failures =
        !(facts.json.get("failures") instanceof JsonArray list)
            ? List.of()
            : list.asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(
                    own ->
                        new Failure(
                            own.get("name").getAsString(),
                            own.get("source").getAsString(),
                            own.get("trace").getAsLong(),
                            own.get("cycle").getAsInt()))
                .toList();
  }

  /** The assertions that the written traces break; for each, the first 100 traces that do. */
  public List<Failure> failures() {
    return failures;
  }

  /** The summary as one JSON object. */
  public String toJson() {
    return json;
  }

  /** The summary as lines for a person. Their wording may change. */
  @Override
  public String toString() {
    return text;
  }
}
