package equistim.internal.close;

import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Recorder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Slice;
import equistim.internal.circuit.Start;
import equistim.internal.engine.Engine;
import equistim.internal.engine.RunSampler;
import equistim.internal.engine.Sampler;
import equistim.internal.engine.explicit.Explicit;
import equistim.internal.flow.Watched;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.Recovery;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Draws a goal's traces uniformly over its cone, or shows that there is none, where that is cheap.
 */
final class Exactly {
  private static final int MOST_BITS = 32;
  private static final long EACH = 5_000_000;
  private static final long ALL = 200_000_000;

  private final Problem problem;
  private final Cones cones;
  private final Budget budget;
  private long left = ALL;

  /** A cone that was too hard. Any that holds it is too. */
  private final List<BitSet> hard = new ArrayList<>();

  Exactly(Problem problem, Budget budget) {
    this.problem = problem;
    this.budget = budget;
    cones = new Cones(problem.aig(), problem.registers());
  }

  /** Empty if it is not cheap; an empty list if no legal trace meets the goal. */
  Optional<List<RunSampler.Run>> draw(Aim aim, int count, long seed, long first) {
    if (left <= 0) {
      return Optional.empty();
    }
    BitSet cone =
        cones.registers(
            IntStream.concat(IntStream.of(aim.literal()), Arrays.stream(problem.conditions()))
                .toArray());
    left -= problem.aig().size();
    if (cone.cardinality() > MOST_BITS
        || hard.stream().anyMatch(other -> other.stream().allMatch(cone::get))) {
      return Optional.empty();
    }
    Problem posed = reaching(aim);
    BitSet traced = (BitSet) cone.clone();
    traced.set(problem.registers().size());
    Slice slice = Slice.of(posed, traced);
    Effort effort = new Effort(EACH);
    try {
      Sampler sampler =
          new Explicit().compile(slice.problem(), Engine.Goal.SAMPLE, effort, budget).sampler();
      return Optional.of(
          sampler == null
              ? List.of()
              : runs(posed, slice, sampler, Math.min(Lanes.COUNT, count), seed, first));
    } catch (Effort.Spent e) {
      hard.add(cone);
      return Optional.empty();
    } finally {
      left -= effort.spent() + (long) problem.aig().size() * (50 + problem.cycles() / 2);
    }
  }

  /** The problem with one more register, which remembers that the goal was met. */
  private Problem reaching(Aim aim) {
    AigBuilder aig = new AigBuilder("the goals", problem.aig());
    int met = aig.leaf();
    int next = aig.or(met, aim.literal());
    int target = aig.and(problem.target(), aim.needsEdge() ? met : next);
    List<Register> registers = new ArrayList<>(problem.registers());
    registers.add(new Register(met, next, Start.ZERO));
    return Watched.extended(problem, aig.build(), registers, target);
  }

  private List<RunSampler.Run> runs(
      Problem posed, Slice slice, Sampler sampler, int count, long seed, long first) {
    BitRows[] states = BitRows.tables(count, posed.cycles() + 1, slice.registers().length);
    sampler.newDrawer(budget).draw(Rng.streams(seed, first, count, 1), states);
    int[] free =
        IntStream.range(0, problem.registers().size())
            .filter(r -> problem.registers().get(r).start() == Start.FREE)
            .toArray();
    int[] probes =
        IntStream.concat(
                Arrays.stream(problem.inputs()),
                Arrays.stream(free).map(r -> problem.registers().get(r).literal()))
            .toArray();
    return new Recovery(
            posed, slice.registers(), Recovery.Method.AUTO, new Recorder.Probes(probes, false))
        .new Worker(budget)
        .recover(List.<BitRows[]>of(states), Rng.streams(seed, first, count, 0)).stream()
            .map(
                waveform -> {
                  BitRows rows = waveform.before().values();
                  BitSet start = new BitSet();
                  IntStream.range(0, free.length)
                      .forEach(i -> start.set(free[i], rows.get(0, problem.inputs().length + i)));
                  return new RunSampler.Run(start, rows);
                })
            .toList();
  }
}
