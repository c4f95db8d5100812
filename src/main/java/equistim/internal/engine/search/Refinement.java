package equistim.internal.engine.search;

import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Problem;
import equistim.internal.engine.search.Survey.Step;
import equistim.internal.numbers.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the hidden words by which a {@link Sketch} should tell states apart: those that help to
 * predict its next step. Each sampled step is predicted from the others, so a word that merely
 * splits the sample, as data does, gains nothing.
 */
final class Refinement {
  private static final int ROUNDS = 6;
  private static final int WIDEST = 24;

  /** The least gain worth having, in nats for each step of the sample. */
  private static final double LEAST_GAIN = 0.001;

  /** A state of the sketch should come so often in the sample, on average. */
  private static final int STEPS_PER_STATE = 5;

  /** A prediction leans on that of the coarser state as if on so many steps. */
  private static final double PRIOR = 6;

  /** What a word gains, for each doubling of the states that it causes. */
  private record Candidate(int word, double merit) {}

  private final Machine machine;
  private final Scope scope;
  private final List<Step> sample;
  private final long[] mask;

  // By step, under the present mask: its state, that with its outcome, and the outcome's chance.
  private final long[] states;
  private final long[] outcomes;
  private final double[] chances;
  private int stateCount;

  private final LongIntHashMap stateCounts = new LongIntHashMap();
  private final LongIntHashMap outcomeCounts = new LongIntHashMap();

  private Refinement(Machine machine, List<Step> sample, long[] mask) {
    this.machine = machine;
    this.sample = sample;
    this.mask = mask.clone();
    scope = machine.scope;
    states = new long[sample.size()];
    outcomes = new long[sample.size()];
    chances = new double[sample.size()];
    predict();
  }

  /** The mask with more words in it, after about so much work. */
  static long[] of(Machine machine, List<Step> sample, long[] mask, long allowance) {
    Refinement refinement = new Refinement(machine, sample, mask);
    long until = machine.effort.spent() + allowance;
    boolean grown = true;
    for (int round = 0; round < ROUNDS && grown; round++) {
      grown = refinement.grow(until);
    }
    return refinement.mask;
  }

  private boolean grow(long until) {
    List<Candidate> candidates = new ArrayList<>();
    for (int word : frontier()) {
      if (machine.effort.spent() < until) {
        candidates.add(new Candidate(word, merit(word)));
      }
    }
    candidates.sort(Comparator.comparingDouble(candidate -> -candidate.merit));
    boolean grown = false;
    for (Candidate candidate : candidates) {
      if (candidate.merit > 0 && (!grown || merit(candidate.word) > 0)) {
        scope.addWord(candidate.word, mask);
        predict();
        grown = true;
      }
    }
    return grown;
  }

  /**
   * The words that the scope adds, and those that the sketch's steps read, that are not wholly in
   * it.
   */
  private int[] frontier() {
    Problem problem = scope.problem;
    int[] registers = problem.registerLiterals();
    int[] next = problem.nextLiterals();
    BitSet read =
        problem
            .aig()
            .cone(
                IntStream.concat(
                        Arrays.stream(problem.roots()),
                        IntStream.range(0, next.length).filter(this::isIn).map(r -> next[r]))
                    .toArray());
    return IntStream.range(0, scope.words.length - 1)
        .filter(w -> scope.words[w + 1] - scope.words[w] <= WIDEST)
        .filter(
            w ->
                IntStream.range(scope.words[w], scope.words[w + 1])
                    .anyMatch(
                        r ->
                            !isIn(r)
                                && (r >= scope.wholeRegisters.length
                                    || read.get(Aig.node(registers[r])))))
        .toArray();
  }

  private boolean isIn(int register) {
    return (mask[register >>> 6] >>> register & 1) != 0;
  }

  private void predict() {
    for (int s = 0; s < states.length; s++) {
      Step step = sample.get(s);
      states[s] = Rng.mix(Rows.hash(step.from(), 0, mask));
      outcomes[s] = Rng.mix(states[s] + step.outcome()) + Rng.mix(~Rows.hash(step.to(), 0, mask));
    }
    count(new long[states.length]);
    stateCount = stateCounts.size();
    for (int s = 0; s < states.length; s++) {
      chances[s] = (outcomeCounts.get(outcomes[s]) - 0.9) / (stateCounts.get(states[s]) - 0.5);
    }
  }

  private double merit(int word) {
    int from = scope.words[word];
    int width = scope.words[word + 1] - from;
    long[] values =
        sample.stream().mapToLong(step -> Rows.bits(step.from(), 0, from, width)).toArray();
    count(values);
    int count = stateCounts.size();
    if (count == stateCount
        || count > Math.min(Survey.mostStates(scope) / 2, states.length / STEPS_PER_STATE)) {
      return 0;
    }
    // A product with its exponent kept apart, which spares a logarithm for each step.
    double ratio = 1;
    long exponent = 0;
    for (int s = 0; s < states.length; s++) {
      ratio *=
          (outcomeCounts.get(outcomes[s] + values[s]) - 1 + PRIOR * chances[s])
              / (stateCounts.get(states[s] + values[s]) - 1 + PRIOR)
              / chances[s];
      int shift = Math.getExponent(ratio);
      exponent += shift;
      ratio = Math.scalb(ratio, -shift);
    }
    double gain = exponent * StrictMath.log(2) / states.length;
    double growth = StrictMath.log((double) count / stateCount);
    return gain < LEAST_GAIN * (1 + 10 * growth) ? 0 : gain / (0.1 + growth);
  }

  private void count(long[] values) {
    machine.budget.check();
    machine.effort.spend(6L * states.length);
    stateCounts.clear();
    outcomeCounts.clear();
    for (int s = 0; s < states.length; s++) {
      stateCounts.addTo(states[s] + values[s], 1);
      outcomeCounts.addTo(outcomes[s] + values[s], 1);
    }
  }
}
