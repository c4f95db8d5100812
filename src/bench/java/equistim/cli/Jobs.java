package equistim.cli;

import equistim.DesignFiles;
import equistim.Scenario;
import java.util.List;

/** Lets the benchmark read a command line as the product does. */
public final class Jobs {
  private Jobs() {}

  public static DesignFiles design(List<String> words) {
    return requests(words).design();
  }

  public static Scenario scenario(List<String> words) {
    return requests(words).scenario();
  }

  private static Requests requests(List<String> words) {
    return new Requests(new Arguments(words.toArray(String[]::new)));
  }
}
