package equistim.internal.bus;

import equistim.error.BadInputException;
import equistim.internal.bus.PortFinder.Candidate;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Parser;
import equistim.internal.expression.Source;
import equistim.internal.expression.Symbols;
import equistim.internal.text.Text;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decides which ports one {@code --bus} means, or says why it cannot. */
final class Choice {
  private static final int MOST_NAMES = 12;

  private final Circuit circuit;
  private final PortFinder finder;
  private final Protocol protocol;
  private final BusOption option;

  /** What the option maps; no word where it says that there is no such port. */
  private final Map<String, List<Word>> mapped = new LinkedHashMap<>();

  /** The side that each mapped word puts us on. */
  private final Map<Protocol.Pin, Bus.Role> roles = new LinkedHashMap<>();

  /** The gates of mapped expressions go into {@code aig}. */
  Choice(Circuit circuit, PortFinder finder, Protocol protocol, BusOption option, AigBuilder aig) {
    this.circuit = circuit;
    this.finder = finder;
    this.protocol = protocol;
    this.option = option;
    option.mapped().forEach((port, signal) -> map(pin(port), signal, aig));
  }

  /** The buses, in which each pin has one word, or several if it takes the rest. */
  List<Candidate> buses() {
    List<Candidate> found = finder.candidates(protocol, option.prefix());
    List<Candidate> all =
        Stream.concat(found.stream(), onlyMapped(found))
            .filter(candidate -> mappedRole().orElse(candidate.role()) == candidate.role())
            .map(this::withMapped)
            .toList();
    List<Candidate> complete =
        all.stream().filter(candidate -> candidate.missing(protocol).isEmpty()).toList();
    List<Candidate> exact = complete.stream().filter(this::hasThePrefix).toList();
    if (complete.isEmpty()
        || (exact.isEmpty() && all.stream().anyMatch(this::isMeantButIncomplete))) {
      throw incomplete(all);
    }
    List<Candidate> chosen = exact.isEmpty() ? complete : exact;
    List<String> options = chosen.stream().map(this::spelled).distinct().toList();
    if (chosen.stream()
            .map(bus -> PortFinder.key(bus.stem()).replaceAll("\\[\\d+]", ""))
            .distinct()
            .count()
        > 1) {
      throw error(
          "several sets of ports fit\n  give --bus for each that you mean, of "
              + Text.some(options, MOST_NAMES));
    }
    chosen.forEach(this::requireSingle);
    chosen.forEach(this::requireDirections);
    List<Candidate> neighbours =
        finder.candidates(protocol, "").stream()
            .filter(other -> other.missing(protocol).isEmpty())
            .toList();
    return chosen.stream().map(bus -> withRest(bus, neighbours)).toList();
  }

  private Protocol.Pin pin(String port) {
    List<String> names = protocol.pins().stream().map(Protocol.Pin::name).toList();
    return protocol.pins().stream()
        .filter(pin -> pin.name().toLowerCase(Locale.ROOT).equals(port))
        .findFirst()
        .orElseThrow(
            () ->
                error(
                    "the protocol has no port named "
                        + Text.quote(port)
                        + "; it has "
                        + String.join(", ", names)
                        + Text.didYouMean(port, names)));
  }

  private void map(Protocol.Pin pin, String signal, AigBuilder aig) {
    if (signal.isEmpty()) {
      mapped.put(pin.name(), List.of());
      return;
    }
    Word word =
        finder.ports().stream()
            .filter(port -> port.name().toString().equals(signal))
            .findFirst()
            .orElseGet(() -> compile(signal, aig));
    mapped.put(pin.name(), List.of(word));
    if (!Buses.isConstant(word)) {
      roles.put(pin, PortFinder.role(pin, finder.isDriven(word, aig.build())));
    }
  }

  /** The side that the first of the required pins that are mapped puts us on. */
  private Optional<Bus.Role> mappedRole() {
    return roles.entrySet().stream()
        .filter(entry -> entry.getKey().absent() == null)
        .map(Map.Entry::getValue)
        .findFirst();
  }

  private void requireDirections(Candidate candidate) {
    roles.forEach(
        (pin, role) -> {
          if (role != candidate.role()) {
            throw error(
                Text.quote(
                        candidate
                            .words()
                            .getOrDefault(pin.name(), List.of())
                            .get(0)
                            .name()
                            .toString())
                    + " goes the wrong way to be "
                    + pin.name()
                    + ", which the "
                    + pin.side().label()
                    + " drives: the other ports make the design the "
                    + role.label());
          }
        });
  }

  private Word compile(String text, AigBuilder aig) {
    Source source = Source.option("--bus", text);
    Symbols symbols =
        new Symbols(
            "in " + Text.printable(circuit.name()), circuit.signals().all(), Set.of(), Map.of());
    Expressions expressions =
        new Expressions(
            aig,
            symbols,
            literal -> {
              throw error("a port cannot be mapped to an earlier value: " + Text.quote(text));
            });
    int[] bits = expressions.alone(Parser.whole(source)).bits();
    return new Word(Name.of(text), bits, null, false, Map.of());
  }

  /** A bus of which no port is found by its name. */
  private Stream<Candidate> onlyMapped(List<Candidate> found) {
    return mappedRole().stream()
        .filter(role -> found.stream().noneMatch(bus -> hasThePrefix(bus) && bus.role() == role))
        .map(role -> new Candidate(PortFinder.plain(option.prefix()), "", role, Map.of()));
  }

  private Candidate withMapped(Candidate candidate) {
    Map<String, List<Word>> words = new LinkedHashMap<>(candidate.words());
    words.putAll(mapped);
    words.values().removeIf(List::isEmpty);
    return new Candidate(candidate.stem(), candidate.element(), candidate.role(), words);
  }

  private Candidate withRest(Candidate candidate, List<Candidate> neighbours) {
    Map<String, List<Word>> words = new LinkedHashMap<>();
    for (Protocol.Pin pin : protocol.pins()) {
      words.put(
          pin.name(),
          pin.marks().contains("rest") && !mapped.containsKey(pin.name())
              ? finder.rest(candidate, pin, neighbours)
              : candidate.words().getOrDefault(pin.name(), List.of()));
    }
    words.values().removeIf(List::isEmpty);
    return new Candidate(candidate.stem(), candidate.element(), candidate.role(), words);
  }

  private boolean hasThePrefix(Candidate candidate) {
    String stem = PortFinder.key(candidate.stem());
    return stem.equals(PortFinder.key(PortFinder.plain(option.prefix())))
        || stem.equals(PortFinder.key(option.prefix()));
  }

  /** The prefix names this one in full, so a neighbour with a longer stem will not do. */
  private boolean isMeantButIncomplete(Candidate candidate) {
    return !option.prefix().isEmpty()
        && hasThePrefix(candidate)
        && protocol.pins().stream()
            .anyMatch(pin -> pin.absent() == null && candidate.words().containsKey(pin.name()));
  }

  private void requireSingle(Candidate candidate) {
    candidate
        .words()
        .forEach(
            (pin, words) -> {
              if (words.size() > 1) {
                throw error(
                    "cannot tell which port is "
                        + pin
                        + ": "
                        + Text.some(names(words), MOST_NAMES)
                        + "\n  map it, as in --bus "
                        + Text.shell(option + "," + pin + "=" + words.get(0).name()));
              }
            });
  }

  /** Names what the nearest candidate lacks, and the ports that could be mapped to it. */
  private BadInputException incomplete(List<Candidate> all) {
    Candidate nearest =
        all.stream()
            .filter(candidate -> !candidate.missing(protocol).isEmpty())
            .max(
                Comparator.comparing(this::isMeantButIncomplete)
                    .thenComparing(candidate -> candidate.words().size()))
            .orElse(new Candidate("", "", Bus.Role.REQUESTER, Map.of()));
    List<Protocol.Pin> missing = nearest.missing(protocol);
    Protocol.Pin first = missing.get(0);
    List<Word> free =
        finder.ports().stream()
            .filter(word -> !nearest.all().contains(word))
            .filter(word -> first.isVector() || word.width() == 1)
            .filter(
                word ->
                    nearest.words().isEmpty()
                        || PortFinder.role(first, finder.isDriven(word, circuit.aig()))
                            == nearest.role())
            .sorted(
                Comparator.comparing(
                        (Word word) ->
                            !PortFinder.key(word.name().path())
                                .startsWith(PortFinder.key(option.prefix())))
                    .thenComparing(Word::width))
            .toList();
    List<String> fitting = Suggestions.of(circuit);
    return error(
        "found no port for "
            + Text.some(missing.stream().map(Protocol.Pin::name).toList(), MOST_NAMES)
            + (nearest.words().isEmpty()
                ? ""
                : ", beside " + Text.some(names(nearest.all()), MOST_NAMES))
            + "\n  candidates for "
            + first.name()
            + ": "
            + (free.isEmpty() ? "none" : Text.some(names(free), MOST_NAMES))
            + "\n  map each to a port or an expression, as in --bus "
            + Text.shell(
                option
                    + ","
                    + first.name()
                    + "="
                    + (free.isEmpty() ? "SIGNAL" : free.get(0).name()))
            + (fitting.isEmpty()
                ? ""
                : "\n  the design's ports fit " + Suggestions.spell(fitting)));
  }

  private String spelled(Candidate candidate) {
    return new BusOption(option.kind(), candidate.stem(), Map.of()).toString();
  }

  private static List<String> names(List<Word> words) {
    return words.stream().map(word -> word.name().toString()).toList();
  }

  private BadInputException error(String cause) {
    return Buses.error(option, cause);
  }
}
