package equistim.internal.expression;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Resolves names, and the indices and part selects that follow them. */
final class Selects {
  /** Bits with the range by which they are indexed. */
  private record Vector(int[] bits, Word.@Nullable Range declared, boolean signed) {
    Word.Range range(Syntax select) {
      if (declared == null) {
        throw select
            .span()
            .error(
                "the dimensions of this signal could not be worked out",
                "\n  select its plain bits instead, as in {name}[3:0]");
      }
      return declared;
    }

    static Vector of(int[] bits) {
      return new Vector(bits, new Word.Range(bits.length - 1, 0), false);
    }

    static Vector of(Word word, int[] bits) {
      return new Vector(
          bits,
          word.range() == null && bits.length == 1 ? new Word.Range(0, 0) : word.range(),
          word.signed());
    }
  }

  private final Expressions expressions;
  private final Symbols symbols;
  private final AigBuilder aig;
  private final BitVectors vectors;

  Selects(Expressions expressions, Symbols symbols, AigBuilder aig) {
    this.expressions = expressions;
    this.symbols = symbols;
    this.aig = aig;
    vectors = new BitVectors(aig);
  }

  Operand operand(Syntax syntax) {
    Vector vector = vector(syntax);
    return Operand.of(vector.bits, vector.signed);
  }

  private Vector vector(Syntax syntax) {
    if (syntax instanceof Syntax.Typed typed) {
      long left = expressions.number(typed.left());
      long right = expressions.number(typed.right());
      int width = expressions.width(Math.abs(left - right) + 1, typed.left());
      return new Vector(
          Expressions.assigned(expressions.operand(typed.operand()), width),
          new Word.Range((int) left, (int) right),
          typed.signed());
    }
    String path = path(syntax);
    Word word = path == null ? null : symbols.word(path);
    if (word != null) {
      return Vector.of(word, word.bits());
    }
    Vector element = element(syntax);
    if (element != null) {
      return element;
    }
    List<Syntax> indices = new ArrayList<>();
    List<Word> members = symbols.members(shape(syntax, indices));
    if (!members.isEmpty()) {
      return choose(members, Symbols::allIndices, indices, syntax);
    }
    if (syntax instanceof Syntax.Index index) {
      return window(vector(index.base()), index.index(), 0, 1);
    }
    if (syntax instanceof Syntax.Part part) {
      return part(part);
    }
    if (syntax instanceof Syntax.Identifier) {
      throw symbols.missing(path == null ? syntax.span().text() : path, syntax.span());
    }
    return Vector.of(expressions.operand(syntax).bits());
  }

  /** The full name that a node spells, if all its indices are constant. */
  private @Nullable String path(Syntax syntax) {
    if (syntax instanceof Syntax.Identifier name) {
      String owner = name.owner() == null ? "" : path(name.owner());
      return owner == null ? null : owner.isEmpty() ? name.name() : owner + "." + name.name();
    }
    if (syntax instanceof Syntax.Index index) {
      String base = path(index.base());
      return base == null
          ? null
          : expressions.value(index.index()).map(value -> base + "[" + value + "]").orElse(null);
    }
    return null;
  }

  /** A name with its indices left out, such as {@code tab[].v}; they are added to the list. */
  private static String shape(Syntax syntax, List<Syntax> indices) {
    if (syntax instanceof Syntax.Index index) {
      String base = shape(index.base(), indices);
      indices.add(index.index());
      return base + "[]";
    }
    return syntax instanceof Syntax.Identifier name
        ? (name.owner() == null ? "" : shape(name.owner(), indices) + ".") + name.name()
        : " ";
  }

  /** The element of an array that a node selects by any indices, or null if it does not. */
  private @Nullable Vector element(Syntax syntax) {
    Deque<Syntax> indices = new ArrayDeque<>();
    Syntax base = syntax;
    for (; base instanceof Syntax.Index index; base = index.base()) {
      indices.push(index.index());
    }
    String path = path(base);
    List<Word> array = path == null ? List.of() : symbols.array(path);
    List<Word> elements =
        array.stream().filter(word -> word.name().indices().size() == indices.size()).toList();
    if (elements.isEmpty()) {
      if (!array.isEmpty()
          && array.stream().allMatch(word -> word.name().indices().size() > indices.size())) {
        throw syntax
            .span()
            .error(
                Text.quote(String.valueOf(path))
                    + " is an array; choose an element, such as "
                    + array.get(0).name());
      }
      return null;
    }
    return choose(elements, Name::indices, List.copyOf(indices), syntax);
  }

  /** The one of some words whose place the indices give. */
  private Vector choose(
      List<Word> elements,
      Function<Name, List<Integer>> places,
      List<Syntax> indices,
      Syntax syntax) {
    List<Operand> values = indices.stream().map(index -> expressions.alone(index)).toList();
    int[] bits = BitVectors.filled(Aig.UNKNOWN, elements.get(0).width());
    int any = Aig.FALSE;
    for (Word element : elements) {
      List<Integer> place = places.apply(element.name());
      int chosen =
          aig.all(
              IntStream.range(0, values.size())
                  .map(i -> vectors.is(values.get(i).bits(), values.get(i).signed(), place.get(i)))
                  .toArray());
      if (chosen == Aig.FALSE) {
        continue;
      }
      if (element.width() != bits.length) {
        throw syntax.span().error("these differ in width, so the index must be a constant");
      }
      bits = vectors.mux(chosen, element.bits(), bits);
      any = aig.or(any, chosen);
    }
    if (any == Aig.FALSE) {
      throw syntax
          .span()
          .error(
              "no such element; the array runs from "
                  + elements.get(0).name()
                  + " to "
                  + elements.get(elements.size() - 1).name());
    }
    return Vector.of(elements.get(0), bits);
  }

  private Vector part(Syntax.Part part) {
    String path = path(part.base());
    if (path != null && !symbols.array(path).isEmpty()) {
      throw part.span().error("a slice of an array is not supported; join its elements with {}");
    }
    Vector base = vector(part.base());
    Word.Range range = base.range(part);
    boolean descending = range.left() >= range.right();
    if (part.operator().equals(":")) {
      long left = expressions.number(part.left());
      long right = expressions.number(part.right());
      if (left != right && (left > right) != descending) {
        throw part.span().error("this select runs against the declared range " + range);
      }
      return window(base, part.right(), 0, expressions.width(Math.abs(left - right) + 1, part));
    }
    int width = expressions.width(expressions.number(part.right()), part.right());
    return window(
        base, part.left(), part.operator().equals("+:") == descending ? 0 : width - 1, width);
  }

  /** The {@code width} bits that start {@code below} places under the bit with that index. */
  private Vector window(Vector base, Syntax index, int below, int width) {
    Word.Range range = base.range(index);
    Operand value = expressions.alone(index);
    int size = Math.max(value.width(), Integer.SIZE) + 2;
    int[] wide = BitVectors.resize(value.bits(), size, value.signed());
    int[] right = BitVectors.constant(range.right(), size);
    int[] position =
        range.left() >= range.right()
            ? vectors.subtract(wide, right)
            : vectors.subtract(right, wide);
    int[] lowest = vectors.subtract(position, BitVectors.constant(below, size));
    Optional<BigInteger> fixed = BitVectors.valueOf(lowest, true);
    if (fixed.isEmpty()) {
      return Vector.of(vectors.window(base.bits, lowest, width, Aig.UNKNOWN));
    }
    if (fixed.get().signum() < 0
        || fixed.get().compareTo(BigInteger.valueOf((long) base.bits.length - width)) > 0) {
      throw index.span().error("this select goes outside the declared range " + range);
    }
    return Vector.of(
        Arrays.copyOfRange(base.bits, fixed.get().intValue(), fixed.get().intValue() + width));
  }
}
