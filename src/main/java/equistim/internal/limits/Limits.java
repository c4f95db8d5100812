package equistim.internal.limits;

import equistim.error.LimitException;
import java.util.Locale;

/** The sizes beyond which input is refused. Each is checked before anything that large is built. */
public enum Limits {
  GATES(8_000_000, "gates"),
  SIGNALS(1_000_000, "inputs, registers or outputs"),
  BUS_WIDTH(65_536, "bits in one bus"),
  CYCLES(1_000_000_000, "cycles"),
  SAMPLED_CYCLES(10_000_000, "cycles in a sampled trace"),
  LINE_LENGTH(16 << 20, "characters in one line"),
  FILE_SIZE(256 << 20, "bytes in one file"),
  SOURCE_FILES(10_000, "source files"),
  HIERARCHY(256, "levels of hierarchy"),
  CONSTRAINTS(10_000, "constraints"),
  NESTING(256, "levels of nesting in an expression"),
  OPERATORS(100_000, "operators in one expression"),
  SEQUENCE_LENGTH(4096, "steps in one sequence"),
  LOOP_TURNS(2_000_000, "turns of one loop in the RTL"),
  COVERAGE_POINTS(2_000_000, "points in a coverage file"),
  RESET_CYCLES(100_000, "reset cycles"),
  DUMP_HEADER(64 << 20, "bytes in a dump's header"),
  DUMP_VARIABLES(200_000, "variables in a dump that are named like the design's");

  private final int most;
  private final String unit;

  Limits(int most, String unit) {
    this.most = most;
    this.unit = unit;
  }

  public int most() {
    return most;
  }

  /** Returns {@code size} if it is within this limit; {@code place} opens the message if not. */
  public int check(long size, String place) {
    if (size > most) {
      throw exceeded(place);
    }
    return (int) size;
  }

  public LimitException exceeded(String place) {
    return new LimitException(
        place
            + ": over the limit of "
            + this
            + "\n  try: a smaller or simpler input; docs/limits.md lists every limit");
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%,d %s", most, unit);
  }
}
