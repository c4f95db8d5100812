package equistim.internal.engine.symbolic;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Problem;
import equistim.internal.constrain.Constrained;
import equistim.internal.engine.Engine;
import equistim.internal.engine.Sampler;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.numbers.Magnitude;
import equistim.internal.numbers.Rng;
import equistim.internal.read.Netlists;
import equistim.testing.ToyCircuit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Puts toy circuits straight to an engine, with no reductions. */
final class Toys {
  private Toys() {}

  static Problem problem(ToyCircuit circuit, int cycles) {
    byte[] text = circuit.aag().getBytes(UTF_8);
    Constrained constrained =
        Constrained.of(
            Netlists.read(Path.of("toy.aag"), text, Budget.unlimited(), warning -> {}),
            List.of(),
            null);
    return constrained.problem(constrained.registers(), constrained.items(), cycles);
  }

  /** The problem with a target and two weights, on its first two registers. */
  static Problem weighted(Problem plain, int seed) {
    int[] bits = plain.registerLiterals();
    return new Problem(
        plain.aig(),
        plain.inputs(),
        plain.registers(),
        plain.initial(),
        plain.assumption(),
        bits[0] ^ (seed & 1),
        List.of(new Problem.Weight(bits[1], 0.3), new Problem.Weight(bits[0], 7)),
        plain.cycles());
  }

  static Engine.Result compile(Engine engine, Problem problem) {
    return engine.compile(problem, Engine.Goal.SAMPLE, Effort.unlimited(), Budget.unlimited());
  }

  static double total(Engine engine, Problem problem) {
    Magnitude total = compile(engine, problem).total();
    return Math.scalb(total.mantissa(), (int) total.exponent());
  }

  static BitRows[] tables(Sampler sampler, ToyCircuit circuit, int cycles, int from, int to) {
    BitRows[] traces = BitRows.tables(to - from, cycles + 1, circuit.latches);
    sampler.newDrawer(Budget.unlimited()).draw(Rng.streams(1, from, to - from, 1), traces);
    return traces;
  }

  /** The states of some traces, by their numbers. */
  static List<List<Integer>> draw(
      Sampler sampler, ToyCircuit circuit, int cycles, int from, int to) {
    return Arrays.stream(tables(sampler, circuit, cycles, from, to))
        .map(
            trace ->
                Arrays.stream(trace.words())
                    .mapToObj(word -> (int) word & ((1 << circuit.latches) - 1))
                    .toList())
        .toList();
  }
}
