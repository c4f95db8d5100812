package equistim.internal.rtl.yosys;

import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words of a design, sorted into inputs, registers, outputs and the rest. */
final class Naming {
  private final Lowering design;
  private final Declarations declarations;
  private final Sources sources;

  Naming(Lowering design, Declarations declarations, Sources sources) {
    this.design = design;
    this.declarations = declarations;
    this.sources = sources;
  }

  /** The ports of one direction, in the order of their declaration. */
  List<Word> ports(String direction) {
    List<Word> words = new ArrayList<>();
    for (FlatModule.Port port : design.module.ports()) {
      if (port.direction().equals(direction)) {
        FlatModule.Wire wire = requireNonNull(design.wires.get(port.name()));
        List<Word> parts = words(wire);
        if (parts.size() != 1
            || !parts.get(0).name().toString().equals(port.name())
            || !parts.get(0).name().scope().isEmpty()) {
          throw new BadInputException(
              sources.blame(wire.source(), port.name())
                  + "the port "
                  + Text.quote(port.name())
                  + " is an unpacked array or an interface, which is not supported\n"
                  + "  wrap the design in a module with plain ports");
        }
        words.add(parts.get(0));
      }
    }
    return words;
  }

  /** The variables with these flat names, and the memories that are written, sorted by name. */
  List<Word> registers(Set<String> variables) {
    return all(wire -> variables.contains(wire.name()), true).stream()
        .sorted(
            Comparator.comparing((Word word) -> word.name().scope().size())
                .thenComparing(word -> word.name().path())
                .thenComparing(
                    word -> word.name().indices().stream().mapToInt(index -> index).toArray(),
                    Arrays::compare))
        .toList();
  }

  /** Every name that is not among those given, nor a temporary, nor the clock's. */
  List<Word> others(List<Word> named, Set<String> temporaries, IntPredicate isClock) {
    Set<Name> taken = named.stream().map(Word::name).collect(Collectors.toCollection(HashSet::new));
    List<Word> words = new ArrayList<>(all(wire -> !temporaries.contains(wire.name()), false));
    words.addAll(declarations.constants());
    for (Word word : Stream.concat(named.stream(), words.stream()).toList()) {
      words.addAll(declarations.packedElements(word));
      word.labels()
          .forEach(
              (value, label) ->
                  words.add(
                      new Word(
                          new Name(word.name().scope(), label, List.of()),
                          BitVectors.constant(value, word.width()),
                          word.range(),
                          word.signed(),
                          Map.of())));
    }
    return words.stream()
        .filter(word -> Arrays.stream(word.bits()).noneMatch(isClock) && taken.add(word.name()))
        .toList();
  }

  private List<Word> all(Predicate<FlatModule.Wire> wanted, boolean written) {
    Stream<FlatModule.Wire> elements =
        design.elements.stream()
            .filter(element -> element.written() == written)
            .map(
                element ->
                    new FlatModule.Wire(
                        element.memory().name() + "[" + element.index() + "]",
                        element.nets(),
                        0,
                        false,
                        false,
                        Map.of("src", element.memory().source())));
    return Stream.concat(design.module.wires().stream().filter(wanted), elements)
        .flatMap(wire -> words(wire).stream())
        .toList();
  }

  private List<Word> words(FlatModule.Wire wire) {
    return wire.name().startsWith("$")
        ? List.of()
        : declarations.words(wire, design.nets.literals(wire.nets()));
  }
}
