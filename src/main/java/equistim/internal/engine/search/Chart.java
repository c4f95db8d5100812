package equistim.internal.engine.search;

import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Pilot} steers by: the counts of a sketch, as far as there is room for them. With
 * none, it takes each observed value that it meets as often as another.
 */
record Chart(@Nullable Prospects prospects, @Nullable Histories histories) {
  static final Chart NONE = new Chart(null, null);

  /** The edges that listing the histories may read. A sketch of whole states is worth more. */
  private static final long EDGES_OF_PART = 3_000_000;

  private static final long EDGES_OF_WHOLE = 16_000_000;

  static Chart of(@Nullable Sketch sketch, Scope scope, Effort effort, Budget budget) {
    if (sketch == null) {
      return NONE;
    }
    int cycles = scope.cycles();
    boolean whole =
        IntStream.range(0, scope.wholeRegisters.length)
            .allMatch(r -> Rows.bits(sketch.mask(), 0, r, 1) != 0);
    effort.spend(sketch.labels().length * (cycles + 1L) / 2);
    return new Chart(
        new Prospects(sketch, cycles, budget),
        Histories.of(sketch, cycles, whole ? EDGES_OF_WHOLE : EDGES_OF_PART, effort, budget));
  }

  @Nullable Sketch sketch() {
    return prospects == null ? null : prospects.sketch;
  }
}
