package equistim.internal.close;

import equistim.error.BadInputException;
import equistim.error.LimitException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constraint;
import equistim.internal.constrain.Observed;
import equistim.internal.engine.search.Closing;
import equistim.internal.engine.search.Exposure;
import equistim.internal.engine.search.Guide;
import equistim.internal.files.Cache;
import equistim.internal.flow.Pipeline;
import equistim.internal.flow.Searching;
import equistim.internal.flow.Task;
import equistim.internal.flow.Unknowns;
import equistim.internal.flow.Watched;
import equistim.internal.limits.Budget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The way from a design to closed goals: list them, take away what was seen, and search for the
 * rest.
 */
public final class Closer {
  /**
   * Which goals, and how hard to try.
   *
   * @param scope the design's scope in the dumps; null to find it
   * @param nanos how long to search; {@link Budget#UNLIMITED} for a fixed amount of work
   * @param shards among how many runs the goals are dealt out; with 0 they are only listed
   */
  public record Request(
      List<String> kinds,
      List<String> instances,
      List<Path> exclusions,
      List<Path> seen,
      @Nullable String scope,
      int each,
      long seed,
      long nanos,
      int shard,
      int shards) {
    public Request listing() {
      return new Request(kinds, instances, exclusions, seen, scope, each, seed, nanos, 0, 0);
    }
  }

  /** The work, in the units of {@code Effort}, of a search with no time limit. */
  private static final long ALLOWANCE = 3_000_000_000L;

  /** The work of making the runs show more at the outputs, and its share of a time limit. */
  private static final long EXPOSING = 1_000_000_000;

  private static final int EXPOSING_PARTS = 5;

  private final Task task;
  private final Request request;
  private final Budget budget;
  private final Aims aims;

  /** The goals that the cycles before cycle 0 meet, and so every trace. */
  private final BitSet opening = new BitSet();

  private Closer(Task task, List<Constraint> constraints, Request request, Budget budget) {
    this.task = task;
    this.request = request;
    this.budget = budget;
    budget.progress().enter("goals");
    aims = Aims.of(task, constraints, budget);
  }

  public static Closed close(
      Circuit circuit,
      Pipeline.Question question,
      Request request,
      String designHash,
      Cache cache,
      Budget budget,
      Consumer<String> warnings) {
    long start = System.nanoTime();
    List<Constraint.Kind> ignored = List.of(Constraint.Kind.TARGET, Constraint.Kind.WEIGHT);
    question.constraints().stream()
        .filter(constraint -> ignored.contains(constraint.kind()))
        .forEach(
            constraint ->
                warnings.accept(
                    "close has no use for " + constraint.description() + "; a goal is a cover"));
    Task task =
        Pipeline.pose(
            circuit,
            question.without(kind -> kind == Constraint.Kind.COVER || ignored.contains(kind)),
            cache,
            budget,
            warnings);
    Closer closer = new Closer(task, question.constraints(), request, budget);
    Predicate<Aim> chosen =
        closer.aims.chosen(request.kinds, request.instances, request.exclusions, warnings);
    if (closer.aims.all().isEmpty()) {
      throw new BadInputException(
          "there is no goal: the design has no cover, state machine, if or case"
              + (circuit.rtl() == null || circuit.rtl().readBySlang() ? "" : " that Yosys tells of")
              + "\n  give --cover");
    }
    budget.progress().enter("seen");
    BitSet seen = new BitSet();
    for (Path file : request.seen) {
      seen.or(new Seen(task, closer.aims, designHash, budget).in(file, request.scope));
    }
    List<Aim> all = closer.aims.all();
    IntStream.range(0, all.size()).filter(a -> all.get(a).isAssertion()).forEach(seen::clear);
    return closer.close(closer.share(chosen, seen), seen, start, warnings);
  }

  /** The numbers of this shard's goals. The holes are dealt out first, and so evenly. */
  private BitSet share(Predicate<Aim> chosen, BitSet seen) {
    List<Integer> goals =
        IntStream.range(0, aims.all().size())
            .filter(a -> chosen.test(aims.all().get(a)))
            .boxed()
            .sorted(Comparator.comparing(seen::get))
            .toList();
    BitSet own = new BitSet();
    for (long i = request.shard; i < goals.size(); i += Math.max(1, request.shards)) {
      own.set(goals.get((int) i));
    }
    return own;
  }

  private Closed close(BitSet chosen, BitSet seen, long start, Consumer<String> warnings) {
    List<Aim> all = aims.all();
    if (request.shards == 0) {
      List<Closed.Outcome> listed = chosen.stream().mapToObj(a -> unsought(a, seen)).toList();
      return new Closed(task, aims.problem(), listed, List.of(), false);
    }
    findOpening();
    BitSet unmodelled = Unknowns.unmodelled(task, aims.problem());
    if (unmodelled.get(Aig.node(aims.problem().assumption()))) {
      Unknowns.refuseUnmodelled(task);
    }
    // A goal that rests on what cannot be modelled can be neither hit nor proved.
    List<Integer> holes =
        chosen.stream()
            .filter(a -> !seen.get(a) && !unmodelled.get(Aig.node(all.get(a).literal())))
            .boxed()
            .toList();
    List<Aim> sought =
        holes.stream().map(a -> opening.get(a) ? all.get(a).always() : all.get(a)).toList();
    BitSet needsEdge = new BitSet();
    IntStream.range(0, sought.size())
        .filter(h -> sought.get(h).needsEdge())
        .forEach(needsEdge::set);
    Guide guide = guide(sought);
    Closing closing;
    boolean cutShort;
    try (Budget part = budget.part(timeLeft(start, request.nanos / EXPOSING_PARTS))) {
      closing = new Closing(aims.problem(), guide, needsEdge, request.each, request.seed, part);
      cutShort = !finishes(part, () -> search(closing, sought, part));
    }
    List<Closing.Found> found = exposed(closing.ranked(), guide, needsEdge, timeLeft(start, 0));
    List<Closed.Outcome> outcomes = new ArrayList<>();
    for (int a = 0, h = 0; a < all.size(); a++) {
      if (h < holes.size() && holes.get(h) == a) {
        outcomes.add(outcome(a, h++, closing, found));
      } else if (chosen.get(a)) {
        outcomes.add(unsought(a, seen));
      }
    }
    if (found.isEmpty()
        && !cutShort
        && !closing.hasRun()
        && outcomes.stream().anyMatch(o -> o.status() == Closed.Status.OPEN)) {
      warnings.accept(
          "no run was found that keeps the assumptions to the end; equistim count says whether"
              + " there is one");
    }
    Closed closed =
        new Closed(
            task,
            aims.problem(),
            outcomes,
            found.stream().map(Closing.Found::run).toList(),
            cutShort);
    UnknownHits.warning(closed, budget).ifPresent(warnings);
    return closed;
  }

  private long timeLeft(long start, long reserve) {
    return request.nanos == Budget.UNLIMITED
        ? request.nanos
        : Math.max(0, request.nanos - reserve - (System.nanoTime() - start));
  }

  /** Runs some work, and returns false if the part's own time ended it. */
  private boolean finishes(Budget part, Runnable work) {
    try {
      work.run();
      return true;
    } catch (LimitException e) {
      budget.check();
      if (!part.stopped()) {
        throw e;
      }
      return false;
    }
  }

  private List<Closing.Found> exposed(
      List<Closing.Found> found, Guide guide, BitSet needsEdge, long nanos) {
    int[] outputs = Word.bitsOf(task.circuit().signals().outputs());
    // Improving anything takes some dozens of passes over the whole design.
    if (found.isEmpty() || 10.0 * aims.problem().aig().size() * task.cycles() > EXPOSING) {
      return found;
    }
    budget.progress().enter("expose");
    try (Budget part = budget.part(nanos)) {
      Exposure exposure =
          new Exposure(
              aims.problem(),
              guide.observing(outputs),
              needsEdge,
              request.each,
              request.seed,
              part);
      finishes(part, () -> exposure.run(found, EXPOSING, budget.progress()));
      return exposure.ranked();
    }
  }

  private Closed.Outcome unsought(int aim, BitSet seen) {
    return new Closed.Outcome(
        aims.all().get(aim),
        seen.get(aim) ? Closed.Status.SEEN : Closed.Status.OPEN,
        false,
        List.of());
  }

  private void search(Closing closing, List<Aim> sought, Budget part) {
    budget.progress().enter("close");
    Exactly exactly = new Exactly(aims.problem(), part);
    for (int h = 0; h < sought.size(); h++) {
      int hole = h;
      if (closing.needs(hole)) {
        exactly
            .draw(sought.get(hole), 2 * request.each, request.seed, 2L * request.each * hole)
            .ifPresent(
                runs -> {
                  if (runs.isEmpty()) {
                    closing.prove(hole, false);
                  } else {
                    closing.offer(runs);
                  }
                });
      }
    }
    closing.run(request.nanos == Budget.UNLIMITED ? ALLOWANCE : Long.MAX_VALUE, budget.progress());
  }

  private Closed.Outcome outcome(int aim, int hole, Closing closing, List<Closing.Found> found) {
    List<Closed.Meeting> meetings =
        IntStream.range(0, found.size())
            .filter(t -> found.get(t).cycles()[hole] >= 0)
            .mapToObj(
                t -> new Closed.Meeting(t, opening.get(aim) ? -1 : found.get(t).cycles()[hole]))
            .toList();
    return new Closed.Outcome(
        aims.all().get(aim),
        !meetings.isEmpty()
            ? Closed.Status.HIT
            : closing.unreachable.get(hole) ? Closed.Status.UNREACHABLE : Closed.Status.OPEN,
        closing.never.get(hole),
        meetings);
  }

  private void findOpening() {
    int[] arms =
        IntStream.range(0, aims.all().size())
            .filter(a -> aims.all().get(a).kind().equals(Aim.ARM))
            .toArray();
    Watched.prefix(task, IntStream.of(arms).map(a -> aims.all().get(a).literal()).toArray())
        .forEach(
            block -> {
              Samples samples = block.before();
              for (int row = 0; row < block.cycles(); row++) {
                budget.check();
                for (int i = 0; i < arms.length; i++) {
                  opening.set(
                      arms[i],
                      opening.get(arms[i])
                          || (samples.values().get(row, i) && samples.isKnown(row, i)));
                }
              }
            });
  }

  /** The search tells states apart by the design's control, and by how far the covers have come. */
  private Guide guide(List<Aim> sought) {
    Guide plain = Searching.guide(task);
    Problem problem = aims.problem();
    int designNodes = task.problem().aig().size();
    return new Guide(
        task.observed().isEmpty()
            ? Word.bitsOf(Observed.automatic(task.circuit(), budget))
            : plain.observed(),
        plain.registerWords(),
        plain.inputWords(),
        IntStream.of(problem.registerLiterals())
            .filter(literal -> Aig.node(literal) >= designNodes)
            .toArray(),
        sought.stream().map(aim -> new Guide.Stage(aim.literal(), aim.name(), "")).toList());
  }
}
