package equistim.internal.engine.search;

import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Pilot} steers by: the counts of a sketch, as far as there is room for them. With
 * none, it takes each observed value that it meets as often as another.
 */
record Chart(@Nullable Prospects prospects, @Nullable Histories histories) {
  static final Chart NONE = new Chart(null, null);

  static Chart of(@Nullable Sketch sketch, int cycles, Effort effort, Budget budget) {
    if (sketch == null) {
      return NONE;
    }
    effort.spend(sketch.labels().length * (cycles + 1L) / 2);
    return new Chart(
        new Prospects(sketch, cycles, budget), Histories.of(sketch, cycles, effort, budget));
  }

  @Nullable Sketch sketch() {
    return prospects == null ? null : prospects.sketch;
  }
}
