package equistim.internal.rtl.name;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Structure;
import equistim.internal.circuit.Unknown;
import equistim.internal.circuit.Word;
import equistim.internal.rtl.lower.Cycle;
import equistim.internal.rtl.lower.Logic;
import equistim.internal.rtl.lower.Substitution;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Copies what a circuit needs of the logic into a graph of its own, in which each x is a gate. */
final class Export {
  final AigBuilder aig;
  final Map<Logic.Source, IntArrayList> sources = new LinkedHashMap<>();
  private final Cycle cycle;
  private final Substitution copy;

  Export(Logic logic, Cycle cycle, String place) {
    this.cycle = cycle;
    aig = new AigBuilder(place);
    copy =
        new Substitution(
            logic.aig,
            aig,
            leaf -> {
              Logic.Source source = logic.source(leaf);
              if (source == null) {
                return aig.leaf();
              }
              int x = aig.unknown();
              sources.computeIfAbsent(source, first -> new IntArrayList()).add(x);
              return x;
            });
  }

  /** A leaf, or a literal that the cycle has made. */
  int plain(int literal) {
    return copy.of(literal);
  }

  /** A literal of the logic, as it is when a cycle's values are sampled. */
  int sampled(int literal) {
    return copy.of(cycle.sampled(literal));
  }

  int[] sampled(int[] literals) {
    return Arrays.stream(literals).map(this::sampled).toArray();
  }

  Word sampled(Word word) {
    return word.with(sampled(word.bits()));
  }

  Register plain(Register register) {
    return new Register(plain(register.literal()), plain(register.next()), register.start());
  }

  Structure structure(Logic logic) {
    Map<String, Structure.Arm> arms = new LinkedHashMap<>();
    for (int a = 0; a < logic.arms.size(); a++) {
      Structure.Arm arm = logic.arms.get(a).arm();
      Structure.Arm same = arms.get(logic.arms.get(a).key());
      arms.put(
          logic.arms.get(a).key(),
          new Structure.Arm(
              arm.scope(),
              arm.keyword(),
              arm.source(),
              aig.or(plain(cycle.taken(a)), same == null ? Aig.FALSE : same.taken()),
              arm.clocked() || (same != null && same.clocked())));
    }
    return new Structure(
        List.copyOf(arms.values()),
        logic.choices.stream()
            .map(
                choice ->
                    new Structure.Choice(sampled(choice.bits()), choice.source(), choice.values()))
            .toList());
  }

  List<Unknown> unknowns() {
    return sources.entrySet().stream()
        .map(
            source ->
                new Unknown(
                    source.getValue().toArray(),
                    source.getKey().description(),
                    source.getKey().lack() == Logic.Lack.UNMODELLED))
        .toList();
  }
}
