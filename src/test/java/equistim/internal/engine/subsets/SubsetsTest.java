package equistim.internal.engine.subsets;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Start;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.constrain.ConstraintReader;
import equistim.internal.constrain.Observed;
import equistim.internal.engine.Engine;
import equistim.internal.engine.RunSampler;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.read.Netlists;
import equistim.internal.reduce.Hidden;
import equistim.testing.ChiSquare;
import equistim.testing.Csv;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Observed traces of seeded random circuits, beside brute force. */
class SubsetsTest {
  private static final int CIRCUITS = 300;
  private static final int DRAWS = 256;
  private static final long NEVER = Long.MAX_VALUE / 4;

  private final Budget budget = Budget.unlimited();
  @TempDir Path folder;

  @Test
  void theCommandLineCountsAndDrawsAsBruteForceDoes() {
    ChiSquare all = ChiSquare.NONE;
    Map<String, Integer> outcomes = new HashMap<>();
    for (int seed = 0; seed < CIRCUITS; seed++) {
      ToyScenario toy = new ToyScenario(seed);
      Map<List<Integer>, Double> traces = toy.traces();
      String what = "seed " + seed + ": " + toy.options();
      Outcome outcome =
          sample(toy, "--traces", DRAWS, "--seed", seed, "--reduce", seed % 5 == 0 ? "off" : "on");
      assertEquals(traces.isEmpty() ? 1 : 0, outcome.status(), what + outcome.err());
      outcomes.merge(
          traces.isEmpty() ? "none" : outcome.json().get("engine").getAsString(), 1, Integer::sum);
      if (!traces.isEmpty()) {
        assertEquals(log10(traces), outcome.log10Count(), 1e-9, what);
        Csv csv = Csv.read(folder.resolve("out"));
        List<List<Integer>> draws = new ArrayList<>();
        for (List<long[]> trace : csv.traces()) {
          ToyScenario.Run run =
              new ToyScenario.Run(
                  csv.packed(trace, "l", toy.circuit.latches).get(0),
                  csv.packed(trace, "i", toy.circuit.inputs));
          draws.add(toy.shownBy(run));
          toy.observed.forEach(
              (name, literal) ->
                  assertEquals(
                      toy.circuit.values(run.start(), run.inputs().get(0))[literal] ? 1 : 0,
                      csv.values(trace, name).get(0),
                      what));
        }
        ChiSquare own = ChiSquare.of(traces, draws);
        assertTrue(own.passes(), what);
        all = all.plus(own);
      }
    }
    assertTrue(all.passes() && all.freedom() > 1000, all.toString());
    assertTrue(
        outcomes.get("subsets") > 100 && outcomes.get("explicit") > 20 && outcomes.get("none") > 20,
        outcomes.toString());
  }

  @Test
  void projectingUniformDrawsOfAllRegistersFailsThatTest() {
    ChiSquare all = ChiSquare.NONE;
    for (int seed = 0; seed < CIRCUITS / 4; seed++) {
      ToyScenario toy = new ToyScenario(seed);
      List<List<Integer>> projections = toy.projections();
      if (!projections.isEmpty()
          && toy.constraints.stream()
              .noneMatch(constraint -> constraint.getKey() == Constraint.Kind.WEIGHT)) {
        all =
            all.plus(
                ChiSquare.of(
                    toy.traces(),
                    new Random(seed)
                        .ints(DRAWS, 0, projections.size())
                        .mapToObj(projections::get)
                        .toList()));
      }
    }
    assertFalse(all.passes(), all.toString());
  }

  @ParameterizedTest
  @ValueSource(longs = {NEVER, -NEVER})
  void eachDirectionAloneIsExact(long headStart) {
    ChiSquare all = ChiSquare.NONE;
    for (int seed = CIRCUITS; seed < 2 * CIRCUITS; seed++) {
      ToyScenario toy = new ToyScenario(seed);
      Map<List<Integer>, Double> traces = toy.traces();
      Problem problem = problem(toy, toy.cycles);
      Subsets.Result result = compile(problem, headStart, Long.MAX_VALUE);
      assertEquals(log10(traces), result.total().log10(), 1e-9, "seed " + seed);
      if (!traces.isEmpty()) {
        all =
            all.plus(
                ChiSquare.of(
                    traces, runs(result, problem, seed, 128).stream().map(toy::shownBy).toList()));
      }
    }
    assertTrue(all.passes() && all.freedom() > 1000, all.toString());
  }

  @Test
  void longTracesHaveOneCountFromBothEndsAndTheSameRunsFromFewerLayers() {
    for (int seed = 0; seed < 80; seed++) {
      Problem problem = problem(new ToyScenario(seed), 6 + seed % 31);
      Subsets.Result backward = compile(problem, NEVER, Long.MAX_VALUE);
      assertEquals(
          backward.total().log10(),
          compile(problem, -NEVER, Long.MAX_VALUE).total().log10(),
          1e-9,
          "seed " + seed);
      if (!backward.total().isZero()) {
        assertEquals(
            runs(backward, problem, 1, 8),
            runs(compile(problem, NEVER, 1), problem, 1, 8),
            "seed " + seed);
      }
    }
  }

  @Test
  void aTraceDoesNotDependOnThreadsShardsRecoveryOrTheCache() {
    Path cache = folder.resolve("cache");
    for (int seed = 0; seed < 25; seed++) {
      ToyScenario toy = new ToyScenario(seed);
      if (sample(toy, "--traces", 100, "--threads", 1, "--cache", cache).status() == 0) {
        List<String> whole =
            Tools.read(folder.resolve("out/traces.csv"))
                .lines()
                .skip(1 + 37L * (toy.cycles + 1))
                .toList();
        Outcome shard =
            sample(
                    toy,
                    "--first-trace",
                    37,
                    "--traces",
                    63,
                    "--threads",
                    3,
                    "--recover",
                    "sat",
                    "--cache",
                    cache)
                .ok();
        assertFalse(shard.err().contains("cache"), shard.err());
        assertEquals(
            whole,
            Tools.read(folder.resolve("out/traces.csv")).lines().skip(1).toList(),
            "seed " + seed);
      }
    }
  }

  private Outcome sample(ToyScenario toy, Object... more) {
    return Cli.run(
        "sample",
        Tools.write(folder.resolve("toy.aag"), toy.circuit.aag()),
        toy.options(),
        "--emit",
        "csv",
        "--out",
        folder.resolve("out"),
        "--json",
        List.of(more));
  }

  private static double log10(Map<List<Integer>, Double> traces) {
    return Math.log10(traces.values().stream().mapToDouble(weight -> weight).sum());
  }

  private Problem problem(ToyScenario toy, int cycles) {
    Path file = Tools.write(folder.resolve("toy.aag"), toy.circuit.aag());
    Constrained constrained =
        Constrained.of(
            Netlists.read(file, Io.read(file), budget, warning -> {}),
            toy.constraints.stream()
                .map(
                    constraint ->
                        ConstraintReader.option(constraint.getKey(), constraint.getValue()))
                .toList(),
            null);
    Problem problem = constrained.problem(constrained.registers(), constrained.items(), cycles);
    return problem.observing(
        Observed.of(constrained, problem, List.copyOf(toy.observed.keySet()), budget).literals());
  }

  private Subsets.Result compile(Problem problem, long headStart, long bytes) {
    return new Subsets(Hidden.reduce(Hidden.cone(problem), budget), headStart, bytes)
        .compile(Engine.Goal.SAMPLE, Effort.unlimited(), budget);
  }

  private List<ToyScenario.Run> runs(Subsets.Result result, Problem problem, long seed, int count) {
    RunSampler.Drawer drawer = result.sampler().newDrawer(problem, budget);
    List<ToyScenario.Run> runs = new ArrayList<>();
    while (runs.size() < count) {
      for (RunSampler.Run run : drawer.draw(seed, runs.size(), Math.min(Lanes.COUNT, count))) {
        int start =
            IntStream.range(0, problem.registers().size())
                .filter(r -> run.start().get(r) || problem.registers().get(r).start() == Start.ONE)
                .map(r -> 1 << r)
                .sum();
        runs.add(
            new ToyScenario.Run(
                start,
                IntStream.rangeClosed(0, problem.cycles())
                    .mapToObj(cycle -> (int) run.inputs().bits(cycle, 0, problem.inputs().length))
                    .toList()));
      }
    }
    return runs;
  }
}
