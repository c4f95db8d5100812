package equistim;

import equistim.internal.circuit.Circuit;
import equistim.internal.flow.Pipeline;

/** Lets the benchmark put the API's objects to the pipeline itself. */
public final class Insides {
  private Insides() {}

  public static Circuit circuit(Design design) {
    return design.loaded.circuit();
  }

  public static Pipeline.Question question(Scenario scenario) {
    return scenario.question(null, true);
  }
}
