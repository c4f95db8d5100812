package equistim.internal.files;

/** The version of this build. */
public final class Version {
  public static final String NUMBER = Io.resource("/equistim/version.txt").strip();

  private Version() {}
}
