package equistim.internal.bus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.constrain.ConstraintReader;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Effort;
import equistim.internal.sat.GateSolver;
import equistim.internal.warmup.Opening;
import equistim.testing.RtlFile;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Every rule of every checker is needed. {@code violations.txt} has a sequence for each, which no
 * stimulus can show, but which some stimulus can once that one rule is taken away.
 */
class RulesTest {
  static final List<String> KINDS = Protocol.KINDS;

  private static final Budget BUDGET = Budget.unlimited();

  private record Violation(Link link, String rule, int cycles, String sequence) {}

  private static final List<Violation> VIOLATIONS =
      Tools.read(Tools.RESOURCES.resolve("bus/violations.txt"))
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .map(line -> line.split("; ", 4))
          .map(
              cells ->
                  new Violation(
                      Link.named(cells[0]), cells[1], Integer.parseInt(cells[2]), cells[3]))
          .toList();

  @ParameterizedTest
  @FieldSource("KINDS")
  void theCheckerHasJustTheRulesThatAreTested(String kind) {
    assertEquals(
        VIOLATIONS.stream()
            .filter(violation -> violation.link.kind.equals(kind))
            .map(Violation::rule)
            .collect(Collectors.toSet()),
        Set.copyOf(Protocol.builtIn(kind).rules()));
  }

  @ParameterizedTest
  @EnumSource
  void eachRuleAloneForbidsItsViolation(Link link, @TempDir Path folder) {
    Circuit circuit = load(link, folder);
    for (Violation violation : VIOLATIONS) {
      if (violation.link == link) {
        assertFalse(isPossible(circuit, violation), "allowed: " + violation);
        assertTrue(
            isPossible(without(circuit, violation.rule), violation), "not needed: " + violation);
      }
    }
  }

  private static Circuit load(Link link, Path folder) {
    Cache cache = new Cache(null, Assertions::fail);
    return RtlFile.load(link.write(folder, link == Link.ALONE ? 6 : 4, 16, 2))
        .with(
            link.buses().stream().map(BusOption::parse).toList(),
            new Modules(cache, BUDGET, Assertions::fail),
            Assertions::fail)
        .circuit();
  }

  private static Circuit without(Circuit circuit, String rule) {
    return circuit.with(
        circuit.aig(),
        circuit.buses().stream()
            .map(
                bus ->
                    new Bus(
                        bus.name(),
                        bus.kind(),
                        bus.role(),
                        bus.ports(),
                        bus.handshake(),
                        bus.checker(),
                        bus.inputs(),
                        bus.registers(),
                        bus.checks().stream()
                            .filter(check -> !check.name().endsWith("." + rule))
                            .toList(),
                        bus.outputs()))
            .toList());
  }

  /** Unrolls the problem, and asks a SAT solver. */
  private static boolean isPossible(Circuit circuit, Violation violation) {
    Constrained constrained =
        Constrained.of(
            circuit,
            List.of(ConstraintReader.option(Constraint.Kind.COVER, violation.sequence)),
            null);
    Problem problem =
        constrained.problem(
            Opening.afterReset(constrained, BUDGET).registers(),
            constrained.items(),
            violation.cycles);
    AigBuilder unrolled = new AigBuilder("the test");
    BitSet all = new BitSet();
    all.set(0, problem.aig().size());
    List<Register> registers = problem.registers();
    int[] state =
        registers.stream().mapToInt(r -> r.start() == Start.ONE ? Aig.TRUE : Aig.FALSE).toArray();
    int[] images = new int[problem.aig().size()];
    int legal = Aig.TRUE;
    for (int cycle = 0; cycle <= violation.cycles; cycle++) {
      Arrays.stream(problem.inputs()).forEach(leaf -> images[Aig.node(leaf)] = unrolled.leaf());
      for (int r = 0; r < state.length; r++) {
        images[Aig.node(registers.get(r).literal())] = state[r];
      }
      unrolled.copy(problem.aig(), all, images);
      legal = unrolled.and(legal, Aig.image(images, problem.assumption()));
      state = registers.stream().mapToInt(r -> Aig.image(images, r.next())).toArray();
    }
    int goal = unrolled.and(legal, Aig.image(images, problem.target()));
    if (Aig.isConstant(goal)) {
      return goal == Aig.TRUE;
    }
    GateSolver solver =
        GateSolver.over(unrolled.build(), new int[] {goal}, Effort.unlimited(), BUDGET);
    solver.assume(goal);
    GateSolver.Answer answer = solver.solve(Integer.MAX_VALUE);
    assertTrue(
        answer == GateSolver.Answer.SATISFIABLE || answer == GateSolver.Answer.UNSATISFIABLE);
    return answer == GateSolver.Answer.SATISFIABLE;
  }
}
