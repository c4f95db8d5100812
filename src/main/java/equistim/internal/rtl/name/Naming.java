package equistim.internal.rtl.name;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.lower.Logic;
import equistim.internal.rtl.lower.Lowering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The words of a design's signals and constants, over the logic's literals. */
final class Naming {
  /** A word, and the state behind its bits. */
  record Stored(Word word, Tree.Scope scope, List<Logic.State> states) {}

  /** How a testbench spells each word that holds state, unless simulators may disagree on it. */
  final Map<Name, String> references = new HashMap<>();

  /** The words that edges write, in the order of the columns of vector files. */
  final List<Stored> stored = new ArrayList<>();

  /**
   * Every word, member and constant that is no temporary. Of two with one name, the first counts.
   */
  final List<Word> all = new ArrayList<>();

  private final Lowering design;

  Naming(Lowering design) {
    this.design = design;
    Tree tree = design.tree;
    Predicate<Tree.Named> lasts = name -> !design.isTemporary(name.signal());
    Map<Tree.Named, List<Stored>> byName = new HashMap<>();
    tree.names().stream().filter(lasts).forEach(name -> byName.put(name, signal(name)));
    tree.names().stream()
        .filter(lasts)
        .sorted(
            Comparator.comparing((Tree.Named name) -> name.scope().levels().size())
                .thenComparing(name -> name.scope().path(tree.signals().get(name.signal()).leaf())))
        .forEach(name -> stored.addAll(byName.getOrDefault(name, List.of())));
    for (Tree.Constant constant : tree.constants()) {
      String digits = constant.digits();
      int[] bits =
          IntStream.range(0, digits.length())
              .map(bit -> "01".indexOf(digits.charAt(digits.length() - 1 - bit)))
              .map(value -> value < 0 ? Aig.UNKNOWN : value)
              .toArray();
      Words.packed(Words.whole(constant.scope(), constant.name(), constant.type()))
          .forEach(part -> add(part, bits));
    }
    for (Word word : List.copyOf(all)) {
      word.labels()
          .forEach(
              (value, label) -> {
                if (!isConstant(word)) {
                  all.add(
                      new Word(
                          new Name(word.name().scope(), label, List.of()),
                          BitVectors.constant(value, word.width()),
                          word.range(),
                          word.signed(),
                          Map.of()));
                }
              });
    }
  }

  private List<Stored> signal(Tree.Named name) {
    Tree.Signal signal = design.tree.signals().get(name.signal());
    int[] bits = design.value(name.signal());
    List<Stored> found = new ArrayList<>();
    for (Words.Part part : Words.packed(Words.whole(name.scope(), signal.leaf(), signal.type()))) {
      Word word = add(part, bits);
      List<Logic.State> states =
          IntStream.range(0, word.width())
              .mapToObj(bit -> design.state(name.signal(), part.offset() + bit))
              .filter(Objects::nonNull)
              .filter(state -> !state.isLatch)
              .toList();
      if (!states.isEmpty() && !name.alias()) {
        found.add(new Stored(word, name.scope(), states));
        if (name.scope().portable()) {
          references.put(word.name(), part.reference());
        }
      }
    }
    return found;
  }

  private Word add(Words.Part part, int[] bits) {
    Word word = part.word(bits);
    all.add(word);
    Words.within(part).forEach(inner -> all.add(inner.word(bits)));
    return word;
  }

  private static boolean isConstant(Word word) {
    return BitVectors.valueOf(word.bits(), false).isPresent();
  }
}
