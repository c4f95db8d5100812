package equistim.internal.rtl.yosys;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Symbols;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recovers the design's own names and types from Yosys's flat ones. */
final class Declarations {
  private static final Pattern INDICES = Pattern.compile("(?:\\[-?\\d{1,9}])+$");
  private static final String BUILT_IN_TYPE =
      "logic|reg|wire|bit|var|tri|input|output|(un)?signed|byte|shortint|int|longint|integer|parameter|localparam|\\W*";
  private static final int MOST_TYPEDEFS = 16;
  private static final String LABEL = "enum_value_";

  private final Sources sources;
  private final SlangTypes slang;
  final boolean usesSlang;
  private final boolean arraysFromLeft;
  private final Map<List<String>, List<Word>> parameters = new HashMap<>();
  private final Map<String, Shape> shapes = new HashMap<>();

  Declarations(Sources sources, Elaborator.Output output, FlatModule module) {
    this.sources = sources;
    slang = new SlangTypes(output.types());
    usesSlang = !output.types().isEmpty();
    arraysFromLeft = output.arraysFromLeft();
    for (FlatModule.Wire wire : module.wires()) {
      if (wire.attributes().containsKey("parameter")
          || wire.attributes().containsKey("localparam")) {
        name(wire.name())
            .ifPresent(
                name ->
                    parameters
                        .computeIfAbsent(name.scope(), scope -> new ArrayList<>())
                        .add(
                            new Word(
                                Name.of(name.leaf()),
                                Arrays.stream(wire.nets())
                                    .map(net -> net < 0 ? Aig.UNKNOWN : net & 1)
                                    .toArray(),
                                new Word.Range(wire.nets().length - 1, 0),
                                wire.signed(),
                                Map.of())));
      }
    }
  }

  /** Parameters and labels that are no wires of the netlist. */
  List<Word> constants() {
    return slang.constants;
  }

  /**
   * Splits a flat name at the dots that are not within an escaped identifier; empty if Yosys made
   * it up.
   */
  Optional<Name> name(String flat) {
    List<String> parts = new ArrayList<>();
    for (int from = 0; from < flat.length(); ) {
      int start = from;
      int escapedEnd =
          sources.escaped().stream()
              .filter(name -> flat.startsWith(name, start))
              .mapToInt(name -> start + name.length())
              .filter(end -> end == flat.length() || ".[".indexOf(flat.charAt(end)) >= 0)
              .max()
              .orElse(start);
      int end = flat.indexOf('.', escapedEnd) < 0 ? flat.length() : flat.indexOf('.', escapedEnd);
      parts.add(flat.substring(start, end));
      from = end + 1;
    }
    if (parts.isEmpty()
        || parts.stream().anyMatch(part -> part.contains("$") && !sources.mentions(base(part)))) {
      return Optional.empty();
    }
    String last = parts.remove(parts.size() - 1);
    List<Integer> indices =
        Pattern.compile("-?\\d+")
            .matcher(last.substring(base(last).length()))
            .results()
            .map(index -> Integer.valueOf(index.group()))
            .toList();
    return Optional.of(new Name(List.copyOf(parts), base(last), indices));
  }

  /** How a testbench spells a name, unless simulators may disagree on it. */
  Optional<String> reference(Name name) {
    Shape shape = shapes.getOrDefault(name.path(), Shape.PLAIN);
    if (shape.unpacked() == null
        || name.scope().stream()
            .anyMatch(part -> !sources.mentions(base(part)) && part.startsWith("genblk"))) {
      return Optional.empty();
    }
    Function<String, String> spell =
        base -> sources.escaped().contains(base) ? "\\" + base + " " : base;
    return Optional.of(
        Stream.concat(
                name.scope().stream()
                    .map(part -> spell.apply(base(part)) + part.substring(base(part).length())),
                Stream.of(spell.apply(name.leaf()) + name.subscripts()))
            .collect(Collectors.joining(".")));
  }

  /**
   * The words that a wire or a word of a memory stands for: several where it holds a whole array.
   */
  List<Word> words(FlatModule.Wire wire, int[] bits) {
    Name flat = name(wire.name()).orElse(null);
    if (flat == null || bits.length == 0) {
      return List.of();
    }
    Shape shape =
        shapes.computeIfAbsent(
            flat.path(),
            path -> usesSlang ? slang.shapes.getOrDefault(path, Shape.PLAIN) : scan(flat, wire));
    List<Word.Range> unpacked = Objects.requireNonNullElse(shape.unpacked(), List.of());
    Name name =
        !usesSlang && unpacked.size() > 1 && flat.indices().size() == 1
            ? new Name(flat.scope(), flat.leaf(), unflatten(flat.indices().get(0), unpacked))
            : flat;
    int width = bits.length;
    Word.Range range =
        wire.ascending()
            ? new Word.Range(wire.offset(), wire.offset() + width - 1)
            : new Word.Range(wire.offset() + width - 1, wire.offset());
    List<Word.Range> packed = Objects.requireNonNullElse(shape.packed(), List.of());
    if (packed.size() == 1 && Shape.size(packed) == width) {
      range = packed.get(0);
    } else if (shape.packed() == null || (width == 1 && wire.offset() == 0)) {
      range = null;
    }
    Word whole = new Word(name, bits, range, wire.signed() || shape.signed(), shape.labels());
    int given = Math.min(name.indices().size(), unpacked.size());
    return usesSlang
        ? split(
            whole,
            unpacked.subList(given, unpacked.size()),
            packed.size() == 1 ? packed.get(0) : null)
        : List.of(whole);
  }

  /**
   * The elements of a packed array of several dimensions, so that {@code a[1]} is not just a bit.
   */
  List<Word> packedElements(Word word) {
    List<Word.Range> packed =
        shapes.getOrDefault(word.name().path(), Shape.PLAIN).packedIn(word.width());
    List<Word> elements = new ArrayList<>();
    for (int depth = 1; depth < packed.size(); depth++) {
      Word unsigned = new Word(word.name(), word.bits(), null, false, Map.of());
      elements.addAll(
          split(
              unsigned,
              packed.subList(0, depth),
              depth == packed.size() - 1 ? packed.get(depth) : null));
    }
    return elements;
  }

  /** Splits a word along dimensions whose left bounds are its most significant end. */
  private static List<Word> split(
      Word word, List<Word.Range> dimensions, Word.@Nullable Range innermost) {
    if (dimensions.isEmpty() || word.width() % Shape.size(dimensions) != 0) {
      return List.of(word);
    }
    int count = (int) Shape.size(dimensions.get(0));
    int width = word.width() / count;
    Word.Range range =
        innermost != null && Shape.size(innermost) == width
            ? innermost
            : width == 1 ? null : new Word.Range(width - 1, 0);
    List<Word> parts = new ArrayList<>();
    for (int position = 0; position < count; position++) {
      List<Integer> indices =
          Stream.concat(
                  word.name().indices().stream(), Stream.of(dimensions.get(0).index(position)))
              .toList();
      Word part =
          new Word(
              new Name(word.name().scope(), word.name().leaf(), indices),
              Arrays.copyOfRange(word.bits(), position * width, (position + 1) * width),
              range,
              word.signed(),
              word.labels());
      parts.addAll(split(part, dimensions.subList(1, dimensions.size()), innermost));
    }
    return parts;
  }

  private List<Integer> unflatten(int flat, List<Word.Range> dimensions) {
    Deque<Integer> indices = new ArrayDeque<>();
    long rest = flat;
    for (int d = dimensions.size() - 1; d >= 0; d--) {
      Word.Range range = dimensions.get(d);
      int step = (int) (rest % Shape.size(range));
      indices.push(
          arraysFromLeft && range.left() > range.right()
              ? range.left() - step
              : Math.min(range.left(), range.right()) + step);
      rest /= Shape.size(range);
    }
    return List.copyOf(indices);
  }

  /** Reads off the source what Yosys's own reader forgets. */
  private Shape scan(Name name, FlatModule.Wire wire) {
    Map<BigInteger, String> labels = new TreeMap<>();
    wire.attributes()
        .forEach(
            (key, label) -> {
              if (key.matches(LABEL + "[01]+")) {
                labels.put(
                    new BigInteger(key.substring(LABEL.length()), 2),
                    label.strip().replaceFirst("^\\\\", "").replaceFirst(".*::", ""));
              }
            });
    Sources.Place place = sources.place(wire.source(), name.leaf()).orElse(null);
    if (place == null) {
      return new Shape(false, List.of(), List.of(), labels);
    }
    List<String> unpacked =
        name.indices().size() == 1 ? place.text().unpacked(name.leaf(), place.line()) : List.of();
    List<String> packed = new ArrayList<>(place.text().packed(name.leaf(), place.line()));
    // A dimension in front of a type of the user's own counts elements, and not bits.
    boolean nested =
        !packed.isEmpty()
            && !place.text().typeName(name.leaf(), place.line()).matches(BUILT_IN_TYPE);
    boolean signed = false;
    String declared = name.leaf();
    for (int depth = 0; place != null && depth < MOST_TYPEDEFS; depth++) {
      signed = place.text().isSigned(declared, place.line());
      packed.addAll(depth == 0 ? List.of() : place.text().packed(declared, place.line()));
      declared = place.text().typeName(declared, place.line());
      place =
          declared.matches(BUILT_IN_TYPE)
              ? null
              : sources.typedef(declared, place.text()).orElse(null);
    }
    List<Word.Range> ranges =
        packed.size() > 1 || nested || !name.indices().isEmpty() || wire.nets().length == 1
            ? ranges(packed, name.scope())
            : List.of();
    return new Shape(
        signed && !nested && !name.indices().isEmpty(),
        ranges == null && packed.size() == 1 && !nested ? List.of() : ranges,
        unpacked.size() > 1 ? ranges(unpacked, name.scope()) : List.of(),
        labels);
  }

  /**
   * Evaluates dimensions with the parameters of a scope; null if one needs more, such as a macro.
   */
  private @Nullable List<Word.Range> ranges(List<String> dimensions, List<String> scope) {
    List<Word> visible =
        IntStream.rangeClosed(0, scope.size())
            .mapToObj(up -> scope.subList(0, scope.size() - up))
            .flatMap(outer -> parameters.getOrDefault(outer, List.of()).stream())
            .toList();
    Symbols symbols = new Symbols("", visible, sources.packages(), Map.of());
    List<Word.Range> ranges = new ArrayList<>();
    for (String dimension : dimensions) {
      List<Integer> bounds =
          Arrays.stream(dimension.split("(?<!:):(?!:)", -1))
              .map(
                  text ->
                      Expressions.constant(text, symbols)
                          .flatMap(value -> BitVectors.valueOf(value.bits(), value.signed()))
                          .map(BigInteger::intValue)
                          .orElse(null))
              .toList();
      if (bounds.size() > 2 || bounds.stream().anyMatch(Objects::isNull)) {
        return null;
      }
      ranges.add(
          bounds.size() == 1
              ? new Word.Range(0, bounds.get(0) - 1)
              : new Word.Range(bounds.get(0), bounds.get(1)));
    }
    return ranges;
  }

  /** A part of a name without its indices. */
  private String base(String part) {
    return sources.escaped().contains(part) ? part : INDICES.matcher(part).replaceFirst("");
  }
}
