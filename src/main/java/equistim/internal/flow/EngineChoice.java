package equistim.internal.flow;

/** The name of the planner's own choice. */
public final class EngineChoice {
  public static final String AUTO = Planner.AUTO;

  private EngineChoice() {}
}
