package equistim.internal.warmup;

import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the design in a dump, and each of its bits among the dump's variables. */
final class DumpScope {
  /** A bit of a variable, counted from its least significant end. */
  record Tap(String code, int position) {}

  private final Circuit circuit;
  private final String file;
  private final List<String> clockNames;
  private final Map<String, List<VcdHeader.Variable>> byPath = new HashMap<>();

  /** By the name of a port or register: the words that are its members, at any depth. */
  private final Map<String, List<Word>> members;

  private final String prefix;

  DumpScope(
      Circuit circuit,
      VcdHeader header,
      @Nullable String wanted,
      List<String> clockNames,
      String file) {
    this.circuit = circuit;
    this.file = file;
    this.clockNames = clockNames;
    members = members(circuit);
    for (VcdHeader.Variable variable : header.variables()) {
      byPath.computeIfAbsent(variable.path(), path -> new ArrayList<>()).add(variable);
      if (variable.range() != null && variable.width() == 1) {
        // It may be a bit of a bus, or a one-bit word of a memory.
        String path = variable.path() + "[" + variable.range().left() + "]";
        byPath
            .computeIfAbsent(path, same -> new ArrayList<>())
            .add(new VcdHeader.Variable(path, 1, variable.code(), null));
      }
    }
    Set<String> scopes =
        header.variables().stream()
            .map(variable -> variable.path().substring(0, variable.path().lastIndexOf('.') + 1))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    // A module whose ports are all interfaces has only scopes in it.
    for (String scope : List.copyOf(scopes)) {
      for (int dot = scope.indexOf('.'); dot >= 0; dot = scope.indexOf('.', dot + 1)) {
        String outer = scope.substring(0, dot + 1);
        if (!scopes.contains(outer) && clock(outer) != null) {
          scopes.add(outer);
        }
      }
    }
    prefix = wanted == null ? guess(scopes) : named(wanted, scopes);
    requirePorts(prefix);
  }

  /** A test for the names that could be the design's, so that a huge header need not be kept. */
  static Predicate<String> relevant(Circuit circuit, List<String> clockNames) {
    Set<String> stems = new HashSet<>();
    Stream.concat(
            clockNames.stream(),
            Layout.of(circuit).all().stream().map(column -> column.word().name().leaf()))
        .forEach(name -> stems.add(stem(name)));
    members(circuit).values().stream()
        .flatMap(List::stream)
        .forEach(word -> stems.add(stem(word.name().leaf())));
    return name -> name.startsWith("[") || stems.contains(stem(name));
  }

  private static Map<String, List<Word>> members(Circuit circuit) {
    Set<String> wholes =
        Layout.of(circuit).all().stream()
            .map(column -> column.word().name().toString())
            .collect(Collectors.toSet());
    Map<String, List<Word>> members = new HashMap<>();
    for (Word word : circuit.signals().others()) {
      String name = word.name().toString();
      for (int end = 1; end < name.length(); end++) {
        if (".[".indexOf(name.charAt(end)) >= 0 && wholes.contains(name.substring(0, end))) {
          members.computeIfAbsent(name.substring(0, end), whole -> new ArrayList<>()).add(word);
        }
      }
    }
    return members;
  }

  Tap clock() {
    return requireNonNull(clock(prefix));
  }

  /** For each bit of a word, where the dump has it, or null. */
  @Nullable Tap[] taps(Word word) {
    return taps(prefix, word);
  }

  /** Where the word itself is missing, its members stand in: they have the same literals. */
  private @Nullable Tap[] taps(String scope, Word word) {
    @Nullable Tap[] taps = ownTaps(scope, word);
    Map<Integer, Tap> byLiteral = new HashMap<>();
    for (Word member : members.getOrDefault(word.name().toString(), List.of())) {
      @Nullable Tap[] found = ownTaps(scope, member);
      for (int bit = 0; bit < found.length; bit++) {
        Tap tap = found[bit];
        if (tap != null) {
          byLiteral.put(member.bits()[bit], tap);
        }
      }
    }
    for (int bit = 0; bit < taps.length && !byLiteral.isEmpty(); bit++) {
      if (taps[bit] == null) {
        taps[bit] = byLiteral.get(word.bits()[bit]);
      }
    }
    return taps;
  }

  private @Nullable Tap[] ownTaps(String scope, Word word) {
    @Nullable Tap[] taps = new Tap[word.width()];
    for (VcdHeader.Variable variable : byPath.getOrDefault(scope + word.name(), List.of())) {
      Word.Range declared = variable.range();
      Word.Range own = word.range();
      for (int bit = 0; bit < Math.min(variable.width(), taps.length); bit++) {
        long position =
            variable.width() == taps.length
                ? bit
                : declared == null || own == null || variable.width() > taps.length
                    ? -1
                    : own.position(declared.index(bit));
        if (position >= 0 && position < taps.length) {
          taps[(int) position] = new Tap(variable.code(), bit);
        }
      }
    }
    return taps;
  }

  private @Nullable Tap clock(String scope) {
    return clockNames.stream()
        .map(name -> taps(scope, Word.bit(name, Aig.FALSE))[0])
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The scope with the most of the design's ports, then of its other signals. */
  private String guess(Set<String> scopes) {
    Map<String, Long> scores = new LinkedHashMap<>();
    scopes.forEach(scope -> scores.put(scope, -(long) missing(scope).size()));
    keepBest(scores);
    scores.replaceAll(
        (scope, ports) ->
            Stream.concat(
                    circuit.signals().registers().stream(), circuit.signals().outputs().stream())
                .filter(word -> has(scope, word))
                .count());
    keepBest(scores);
    String first = scores.keySet().stream().findFirst().orElse("");
    requirePorts(first);
    if (scores.keySet().stream().map(this::codes).distinct().limit(2).count() > 1) {
      throw new BadInputException(
          file
              + ": cannot tell which scope is the design: "
              + Text.some(scores.keySet().stream().map(DumpScope::spell).toList(), 6)
              + "\n  give --warmup-scope PATH");
    }
    return first;
  }

  private String named(String wanted, Set<String> scopes) {
    String path = wanted.replace('/', '.').replaceAll("^\\.|\\.$", "") + ".";
    List<String> found =
        scopes.contains(path)
            ? List.of(path)
            : scopes.stream().filter(scope -> scope.endsWith("." + path)).toList();
    if (found.size() != 1) {
      List<String> names =
          (found.isEmpty() ? scopes : found).stream().map(DumpScope::spell).toList();
      throw new BadInputException(
          file
              + ": "
              + (found.isEmpty() ? "no scope " : "more than one scope ")
              + Text.quote(wanted)
              + " has signals of the design"
              + (names.isEmpty() ? "" : "\n  --warmup-scope could be " + Text.some(names, 6)));
    }
    return found.get(0);
  }

  private void requirePorts(String scope) {
    List<String> missing = missing(scope);
    if (!missing.isEmpty()) {
      throw new BadInputException(
          file
              + ": the scope "
              + Text.quote(spell(scope))
              + " lacks "
              + Text.some(missing, 6)
              + "\n  the dump must have the clock and every input at its full width"
              + (circuit.clock() == null ? "; --clock names the clock" : ""));
    }
  }

  private List<String> missing(String scope) {
    return Stream.concat(
            Stream.of("the clock " + Text.quote(clockNames.get(0)))
                .filter(text -> clock(scope) == null),
            circuit.drivenPorts().stream()
                .filter(word -> !has(scope, word))
                .map(word -> "the input " + Text.quote(word.declaration())))
        .toList();
  }

  private boolean has(String scope, Word word) {
    return Arrays.stream(taps(scope, word)).allMatch(Objects::nonNull);
  }

  /** Scopes whose ports are all aliases of each other are as good as one. */
  private List<@Nullable Tap> codes(String scope) {
    return Stream.concat(
            Stream.of(clock(scope)),
            circuit.drivenPorts().stream().flatMap(word -> Arrays.stream(taps(scope, word))))
        .toList();
  }

  private static void keepBest(Map<String, Long> scores) {
    long best = scores.values().stream().mapToLong(score -> score).max().orElse(0);
    scores.values().removeIf(score -> score < best);
  }

  private static String spell(String scope) {
    return scope.replaceFirst("\\.$", "");
  }

  private static String stem(String name) {
    String own = name.substring(name.lastIndexOf('.') + 1);
    return own.indexOf('[') < 0 ? own : own.substring(0, own.indexOf('['));
  }
}
