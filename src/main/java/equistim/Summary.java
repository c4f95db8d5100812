package equistim;

import equistim.internal.flow.Facts;

/** What the command line prints for a result. Immutable. */
public final class Summary {
  private final String json;
  private final String text;

  Summary(Facts facts) {
    json = facts.json.toString();
    text = facts.text();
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
