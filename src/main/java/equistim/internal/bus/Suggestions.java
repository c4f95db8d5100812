package equistim.internal.bus;

import equistim.internal.bus.PortFinder.Candidate;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The {@code --bus} options that the names of a design's ports fit. */
public final class Suggestions {
  private Suggestions() {}

  /** The options' values. No port is in two of them. */
  public static List<String> of(Circuit circuit) {
    PortFinder finder = new PortFinder(circuit);
    Set<Name> taken = new HashSet<>();
    Set<String> options = new LinkedHashSet<>();
    for (String kind : Protocol.KINDS) {
      Protocol protocol = Protocol.builtIn(kind);
      for (Candidate candidate : finder.candidates(protocol, "")) {
        List<Name> names = candidate.all().stream().map(Word::name).toList();
        if (candidate.missing(protocol).isEmpty()
            && finder.named(candidate, protocol.unless()).isEmpty()
            && names.stream().noneMatch(taken::contains)) {
          taken.addAll(names);
          options.add(new BusOption(kind, candidate.stem(), Map.of()).toString());
        }
      }
    }
    return List.copyOf(options);
  }

  /** The options as they are typed. */
  public static String spell(List<String> options) {
    return options.stream()
        .map(option -> "--bus " + Text.shell(Text.printable(option)))
        .collect(Collectors.joining(" "));
  }
}
