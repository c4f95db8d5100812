package equistim.internal.rtl.name;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.constrain.DesignProperties;
import equistim.internal.rtl.lower.Cycle;
import equistim.internal.rtl.lower.Logic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Sorts a design's checks into assumptions of one cycle, the others, and those that are left out.
 */
final class Checks {
  final List<Circuit.Assumption> assumptions = new ArrayList<>();
  final List<Check> others = new ArrayList<>();

  private final List<Check> candidates = new ArrayList<>();
  private final Export export;
  private final Consumer<String> warnings;

  Checks(List<Logic.Clocked> all, Cycle cycle, Export export, Consumer<String> warnings) {
    this.export = export;
    this.warnings = warnings;
    for (Logic.Clocked clocked : all) {
      Check check = clocked.check();
      int ticks = export.plain(cycle.ticks(clocked));
      Optional<String> problem =
          ticks == Aig.FALSE || (clocked.spansCycles() && ticks != Aig.TRUE)
              ? Optional.of("its clock is not the one that counts cycles")
              : clocked.spansCycles()
                  ? DesignProperties.problem(check.property(), check.kind() == Check.Kind.COVER)
                  : Optional.empty();
      if (problem.isPresent()) {
        leaveOut(check, problem.get());
      } else {
        int trigger = export.aig.and(ticks, export.sampled(check.trigger()));
        int[] atoms = export.sampled(check.atoms());
        int disable = export.sampled(check.disable());
        boolean plain = check.kind() == Check.Kind.ASSUME && !clocked.spansCycles();
        // A plain assumption becomes its one atom.
        candidates.add(
            new Check(
                check.kind(),
                check.name(),
                check.source(),
                plain ? "" : check.property(),
                plain ? new int[] {export.aig.any(Aig.not(trigger), disable, atoms[0])} : atoms,
                plain ? Aig.TRUE : trigger,
                plain ? Aig.FALSE : disable));
      }
    }
  }

  /** Keeps those that depend on nothing that a simulator has and we lack. */
  void choose(Cones cones) {
    for (Check check : candidates) {
      Optional<String> lacking = Optional.empty();
      if (check.kind() == Check.Kind.ASSUME) {
        BitSet cone = cones.nodes(literals(check));
        lacking =
            export.sources.entrySet().stream()
                .filter(
                    source ->
                        source.getKey().lack() == Logic.Lack.UNMODELLED
                            || source.getKey().lack() == Logic.Lack.UNDRIVEN)
                .filter(
                    source ->
                        Arrays.stream(source.getValue().toArray())
                            .anyMatch(x -> cone.get(Aig.node(x))))
                .map(
                    source ->
                        "it depends on a value that no stimulus sets ("
                            + source.getKey().description()
                            + ")")
                .findFirst();
      }
      if (lacking.isPresent()) {
        leaveOut(check, lacking.get());
      } else if (check.property().isEmpty()) {
        assumptions.add(new Circuit.Assumption(check.atoms()[0], check.description()));
      } else {
        others.add(check);
      }
    }
  }

  /** What the assumptions read, or else what the assertions and covers do. */
  int[] literals(boolean assumed) {
    return IntStream.concat(
            assumptions.stream().filter(plain -> assumed).mapToInt(Circuit.Assumption::literal),
            others.stream()
                .filter(check -> (check.kind() == Check.Kind.ASSUME) == assumed)
                .flatMapToInt(check -> Arrays.stream(literals(check))))
        .toArray();
  }

  private static int[] literals(Check check) {
    return IntStream.concat(
            Arrays.stream(check.atoms()), IntStream.of(check.trigger(), check.disable()))
        .toArray();
  }

  private void leaveOut(Check check, String why) {
    if (check.kind() == Check.Kind.ASSUME) {
      warnings.accept(check.description() + " is left out: " + why);
    }
  }
}
