package equistim.internal.expression;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names that an expression may use. */
public final class Symbols {
  private static final Pattern INDEX = Pattern.compile("\\[(-?\\d{1,9})]");

  private final String where;
  private final Map<String, Word> words = new LinkedHashMap<>();
  private final Map<String, List<Word>> arrays = new HashMap<>();

  /** Parameters and labels anywhere in the hierarchy, by their own name. */
  private final Map<String, List<Word>> constants = new HashMap<>();

  private @Nullable Map<String, List<Word>> members;
  private final Set<String> packages;
  private final Map<String, String> forbidden;

  /**
   * Takes the words; where two have one name, the first counts.
   *
   * @param where such as "in module fifo"
   * @param forbidden names that exist but cannot be used, with the reason
   */
  public Symbols(
      String where, List<Word> all, Set<String> packages, Map<String, String> forbidden) {
    this.packages = packages;
    this.where = where;
    this.forbidden = forbidden;
    for (Word word : all) {
      Name name = word.name();
      if (words.putIfAbsent(name.toString(), word) != null) {
        continue;
      }
      if (!name.indices().isEmpty()) {
        arrays.computeIfAbsent(name.path(), path -> new ArrayList<>()).add(word);
      } else if (Arrays.stream(word.bits()).allMatch(Aig::isConstant)) {
        constants
            .computeIfAbsent(name.leaf().replaceFirst(".*::", ""), leaf -> new ArrayList<>())
            .add(word);
      }
    }
  }

  /**
   * The word of that full name, or else the constant that has that name wherever it is declared.
   */
  @Nullable Word word(String name) {
    Word word = words.get(name);
    String owner = name.contains("::") ? name.substring(0, name.indexOf("::")) : "";
    List<Word> namesakes =
        owner.isEmpty() || packages.contains(owner)
            ? constants.getOrDefault(name.replaceFirst(".*::", ""), List.of())
            : List.of();
    List<Word> own =
        namesakes.stream()
            .filter(
                other ->
                    other.name().leaf().equals(name)
                        || other.name().path().equals(name.replace("::", ".")))
            .toList();
    namesakes = own.isEmpty() || owner.isEmpty() ? namesakes : own;
    if (word == null
        && !arrays.containsKey(name)
        && namesakes.stream()
                .map(other -> BitVectors.valueOf(other.bits(), other.signed()))
                .distinct()
                .count()
            == 1) {
      return namesakes.get(0);
    }
    return word;
  }

  /** A type, which is given as a constant word whose name ends in an apostrophe; or null. */
  @Nullable Word type(String name) {
    Word own = words.get(name + "'");
    List<Word> namesakes = constants.getOrDefault(name + "'", List.of());
    return own == null
            && namesakes.stream()
                    .map(word -> List.of(word.width(), word.signed()))
                    .distinct()
                    .count()
                == 1
        ? namesakes.get(0)
        : own;
  }

  /** The words inside arrays whose names have this shape, such as {@code tab[].v}. */
  List<Word> members(String shape) {
    if (members == null) {
      members =
          words.values().stream()
              .filter(word -> word.name().scope().stream().anyMatch(part -> part.endsWith("]")))
              .collect(
                  Collectors.groupingBy(
                      word -> INDEX.matcher(word.name().toString()).replaceAll("[]")));
    }
    return members.getOrDefault(shape, List.of());
  }

  /** Every index in a name, those of its scope too. */
  static List<Integer> allIndices(Name name) {
    return INDEX
        .matcher(name.toString())
        .results()
        .map(index -> Integer.valueOf(index.group(1)))
        .toList();
  }

  /** The elements of an array; none if there is no such array. */
  List<Word> array(String path) {
    return arrays.getOrDefault(path, List.of());
  }

  BadInputException missing(String name, Source.Span span) {
    if (forbidden.containsKey(name)) {
      return span.error(Text.quote(name) + " " + forbidden.get(name));
    }
    Set<String> names = new LinkedHashSet<>();
    words.values().forEach(word -> names.add(word.name().path()));
    String hint = Text.didYouMean(name, names);
    return span.error(
        "no signal named " + Text.quote(name) + " " + where,
        hint.isEmpty() ? "\n  equistim inspect lists the names" : hint);
  }
}
