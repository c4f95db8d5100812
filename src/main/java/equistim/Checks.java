package equistim;

/** Checks of arguments. */
final class Checks {
  private Checks() {}

  static long atLeast(long least, long value, String name) {
    if (value < least) {
      throw new IllegalArgumentException(name + " must be at least " + least + ", not " + value);
    }
    return value;
  }
}
