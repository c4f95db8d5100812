package equistim.internal.rtl.name;

import equistim.internal.circuit.Identifiers;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.rtl.elaborate.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cuts a signal into words along its type. */
final class Words {
  /**
   * A packed value within a signal.
   *
   * @param reference how Verilog spells it from the top
   * @param offset of its least significant bit in the signal
   */
  record Part(Name name, String reference, Tree.Type type, int offset) {
    Word word(int[] signal) {
      Word.Range range = type.range();
      Tree.Type element = type.element();
      if (range == null || element == null || element.width() != 1) {
        range = new Word.Range(type.width() - 1, 0);
      }
      return new Word(
          name,
          Arrays.copyOfRange(signal, offset, offset + type.width()),
          type.width() == 1 && range.right() == 0 ? null : range,
          type.signed(),
          type.labels());
    }

    private Part element(int index, Tree.Type element, long position) {
      List<Integer> indices = Stream.concat(name.indices().stream(), Stream.of(index)).toList();
      return new Part(
          new Name(name.scope(), name.leaf(), indices),
          reference + "[" + index + "]",
          element,
          offset + (int) position * element.width());
    }

    private Part member(Tree.Member member) {
      List<String> scope =
          Stream.concat(name.scope().stream(), Stream.of(name.leaf() + name.subscripts())).toList();
      return new Part(
          new Name(scope, member.name(), List.of()),
          reference + "." + Identifiers.of(member.name()),
          member.type(),
          offset + member.offset());
    }
  }

  private Words() {}

  static Part whole(Tree.Scope scope, String leaf, Tree.Type type) {
    String reference =
        Stream.concat(
                scope.levels().stream()
                    .map(level -> Identifiers.of(level.name()) + level.indices()),
                Stream.of(Identifiers.of(leaf)))
            .collect(Collectors.joining("."));
    return new Part(new Name(scope.parts(), leaf, List.of()), reference, type, 0);
  }

  /** The elements of what is unpacked, by rising index; members from the last to the first. */
  static List<Part> packed(Part part) {
    return part.type.packed()
        ? List.of(part)
        : children(part).stream().flatMap(child -> packed(child).stream()).toList();
  }

  /** The members and elements within a packed value, down to those that are mere bits. */
  static List<Part> within(Part part) {
    Tree.Type element = part.type.element();
    List<Part> all = new ArrayList<>();
    if (element == null || element.width() > 1 || !element.members().isEmpty()) {
      for (Part child : children(part)) {
        all.add(child);
        all.addAll(within(child));
      }
    }
    return all;
  }

  private static List<Part> children(Part part) {
    Word.Range range = part.type.range();
    Tree.Type element = part.type.element();
    if (range == null || element == null) {
      return part.type.members().stream()
          .sorted(Comparator.comparingInt(Tree.Member::offset))
          .map(part::member)
          .toList();
    }
    List<Part> elements = new ArrayList<>();
    for (long index = Math.min(range.left(), range.right());
        index <= Math.max(range.left(), range.right());
        index++) {
      elements.add(part.element((int) index, element, range.position(index)));
    }
    return elements;
  }
}
