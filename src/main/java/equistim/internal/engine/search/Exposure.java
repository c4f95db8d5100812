package equistim.internal.engine.search;

import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Progress;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes the runs of a closure tell more. A bench notices a bug only at an output, and a run that
 * meets a goal may never carry its effect there. So each run is varied in turn, and a variant takes
 * its place if it meets the goals that rest on it and shows more of the {@link Faults} that no
 * other run shows. The runs stay valid if the budget ends it at any moment. One instance serves one
 * thread.
 */
public final class Exposure {
  /** The passes of edits that may be needed to find a batch of variants that keep their goals. */
  private static final int MOST_PASSES = 6;

  /** It ends once a round over all runs, and so many turns more, have gained nothing. */
  private static final int IDLE_TURNS = 48;

  private final Problem whole;
  private final Scope scope;
  private final Machine machine;
  private final int each;
  private final Rng random;
  private final Completion completion;
  private final Mutator mutator;
  private final List<Pool.Entry> runs = new ArrayList<>();

  /** By run, the faults that it is known to show. */
  private final List<BitSet> showing = new ArrayList<>();

  /** Takes the goals as the guide's stages, and the design's outputs as what it observes. */
  public Exposure(
      Problem whole, Guide guide, BitSet needsEdge, int each, long seed, Budget budget) {
    this.whole = whole;
    this.each = each;
    scope = new Scope(whole, guide, Prelude.NONE);
    machine = new Machine(scope, budget);
    random = new Rng(seed, 0, 1);
    completion = new Completion(machine, needsEdge, random);
    mutator = new Mutator(machine);
  }

  /** Improves some runs with at most so much work. */
  public void run(List<Closing.Found> found, long allowance, Progress progress) {
    found.forEach(one -> runs.add(new Pool.Entry(scope.narrow(one.run()), one.cycles())));
    machine.effort.attempt(
        allowance,
        () -> {
          Faults faults = new Faults(machine, random);
          survey(faults);
          for (int turn = 0, idle = 0; idle < runs.size() + IDLE_TURNS; turn++) {
            progress.step(100 * machine.effort.spent() / allowance, 100);
            idle = improve(turn % runs.size(), faults) ? 0 : idle + 1;
          }
        });
  }

  /** As many runs as were given, the most useful first. */
  public List<Closing.Found> ranked() {
    List<Pool.Entry> ranked = new ArrayList<>(Pool.ranked(runs, scope.stages.length, each));
    runs.stream().filter(run -> !ranked.contains(run)).forEach(ranked::add);
    return ranked.stream()
        .map(entry -> new Closing.Found(scope.widen(whole, entry.route(), random), entry.cycles()))
        .toList();
  }

  private void survey(Faults faults) {
    int[] all = IntStream.range(0, faults.size()).toArray();
    for (int first = 0; first < runs.size(); first += Lanes.COUNT) {
      List<Pool.Entry> batch = runs.subList(first, Math.min(runs.size(), first + Lanes.COUNT));
      long[] shown = faults.shownBy(routes(batch), all, random);
      for (int lane = 0; lane < batch.size(); lane++) {
        showing.add(ofLane(lane, all, shown));
      }
    }
  }

  private boolean improve(int run, Faults faults) {
    BitSet elsewhere = new BitSet();
    IntStream.range(0, runs.size())
        .filter(r -> r != run)
        .forEach(r -> elsewhere.or(showing.get(r)));
    int[] wanted = IntStream.range(0, faults.size()).filter(f -> !elsewhere.get(f)).toArray();
    if (Arrays.stream(wanted).allMatch(showing.get(run)::get)) {
      return false;
    }
    List<Pool.Entry> variants = variants(run);
    long[] shown = faults.shownBy(routes(variants), wanted, random);
    int best = 0;
    int[] counts = new int[variants.size()];
    for (int lane = 0; lane < counts.length; lane++) {
      counts[lane] = ofLane(lane, wanted, shown).cardinality();
      best = counts[lane] > counts[best] ? lane : best;
    }
    runs.set(run, variants.get(best));
    showing.set(run, ofLane(best, wanted, shown));
    return best > 0;
  }

  /** The run itself, and then others that could take its place. */
  private List<Pool.Entry> variants(int run) {
    Pool.Entry own = runs.get(run);
    int[] resting =
        IntStream.range(0, scope.stages.length)
            .filter(g -> own.cycles()[g] >= 0)
            .filter(g -> runs.stream().filter(other -> other.cycles()[g] >= 0).count() <= each)
            .toArray();
    int done = Arrays.stream(resting).map(g -> own.cycles()[g]).max().orElse(-1) + 1;
    List<Pool.Entry> variants = new ArrayList<>(List.of(own));
    for (int pass = 0; pass < MOST_PASSES && variants.size() < Lanes.COUNT; pass++) {
      edits(own.route(), done).stream()
          .filter(other -> Arrays.stream(resting).allMatch(g -> other.cycles()[g] >= 0))
          .filter(other -> Arrays.stream(other.cycles()).anyMatch(cycle -> cycle >= 0))
          .filter(other -> runs.stream().noneMatch(kept -> kept.route().isSame(other.route())))
          .limit(Math.min(Lanes.COUNT / 2, Lanes.COUNT - variants.size()))
          .forEach(variants::add);
    }
    return variants;
  }

  /** Either new endings from some cycle on, or edits anywhere. */
  private List<Pool.Entry> edits(Route route, int done) {
    boolean endings = done < route.length() && random.nextInt(2) == 0;
    List<Route> beginnings =
        endings
            ? IntStream.range(0, Lanes.COUNT)
                .mapToObj(lane -> route.first(done + random.nextInt(route.length() - done)))
                .toList()
            : mutator.edits(route, random);
    return beginnings.isEmpty()
        ? List.of()
        : completion.of(beginnings, false).stream().flatMap(List::stream).toList();
  }

  private static List<Route> routes(List<Pool.Entry> entries) {
    return entries.stream().map(Pool.Entry::route).toList();
  }

  private static BitSet ofLane(int lane, int[] faults, long[] shown) {
    BitSet own = new BitSet();
    for (int i = 0; i < faults.length; i++) {
      own.set(faults[i], (shown[i] >>> lane & 1) != 0);
    }
    return own;
  }
}
