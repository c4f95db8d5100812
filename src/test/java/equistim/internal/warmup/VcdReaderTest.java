package equistim.internal.warmup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import equistim.internal.limits.Budget;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Dumps as many simulators write them, against pywellen. */
class VcdReaderTest {
  static Stream<Path> dumps() throws IOException {
    try (Stream<Path> files = Files.list(Tools.shared("vcd"))) {
      return files.filter(file -> file.toString().endsWith(".vcd")).sorted().toList().stream();
    }
  }

  /**
   * Names are compared by their letters and digits, since the readers punctuate them differently.
   */
  @ParameterizedTest
  @MethodSource("dumps")
  void readsTheSameValuesAsAnotherReader(Path dump, @TempDir Path folder) throws IOException {
    Map<String, List<NavigableMap<Long, String>>> ours = read(dump);
    // MyHDL declares its strings as reals, at which pywellen stops; it gets a copy that declares
    // them right.
    String text = new String(Files.readAllBytes(dump), ISO_8859_1);
    Path copy =
        Files.writeString(
            folder.resolve("copy.vcd"),
            text.contains("MyHDL") ? text.replace("$var real", "$var string") : text,
            ISO_8859_1);
    int compared = 0;
    for (JsonElement entry :
        JsonParser.parseString(Tools.python("read_vcd.py", copy, "--list").ok().out())
            .getAsJsonArray()) {
      NavigableMap<Long, String> theirs = new TreeMap<>();
      entry
          .getAsJsonArray()
          .get(1)
          .getAsJsonArray()
          .forEach(
              change ->
                  theirs.put(
                      change.getAsJsonArray().get(0).getAsLong(),
                      change.getAsJsonArray().get(1).getAsString()));
      String name = entry.getAsJsonArray().get(0).getAsString();
      assertTrue(
          ours.getOrDefault(key(name), List.of()).contains(withoutRepeats(theirs)),
          () -> name + ": " + theirs + " is not among " + ours.get(key(name)));
      compared++;
    }
    assertTrue(compared > 0);
  }

  private static Map<String, List<NavigableMap<Long, String>>> read(Path dump) {
    try (VcdTokens tokens = new VcdTokens(dump, Budget.unlimited())) {
      List<VcdHeader.Variable> variables = VcdHeader.read(tokens, name -> true).variables();
      List<String> codes = variables.stream().map(VcdHeader.Variable::code).distinct().toList();
      Map<String, Integer> widths =
          variables.stream()
              .collect(
                  Collectors.toMap(
                      VcdHeader.Variable::code, VcdHeader.Variable::width, (a, b) -> a));
      Map<String, NavigableMap<Long, String>> values =
          codes.stream().collect(Collectors.toMap(code -> code, code -> new TreeMap<>()));
      VcdChanges changes = new VcdChanges(tokens, codes);
      VcdChanges.Listener listener =
          (signal, kind, value, length) ->
              values
                  .get(codes.get(signal))
                  .put(
                      changes.time(),
                      spell(
                          kind,
                          new String(value, 0, length, UTF_8),
                          widths.get(codes.get(signal))));
      while (changes.nextMoment(listener)) {
        assertTrue(changes.time() >= 0);
      }
      Map<String, List<NavigableMap<Long, String>>> named = new HashMap<>();
      variables.stream()
          .collect(Collectors.groupingBy(VcdHeader.Variable::path))
          .forEach(
              (path, pieces) -> {
                List<NavigableMap<Long, String>> forms =
                    named.computeIfAbsent(key(path), same -> new ArrayList<>());
                for (VcdHeader.Variable piece : pieces) {
                  forms.add(withoutRepeats(values.get(piece.code())));
                  named
                      .computeIfAbsent(
                          key(path + (piece.range() == null ? "" : piece.range().left())),
                          same -> new ArrayList<>())
                      .add(withoutRepeats(values.get(piece.code())));
                }
                if (pieces.size() > 1 && pieces.stream().allMatch(piece -> piece.range() != null)) {
                  forms.add(
                      joined(
                          pieces.stream()
                              .sorted(Comparator.comparingInt(piece -> -piece.range().left()))
                              .map(piece -> values.get(piece.code()))
                              .toList()));
                }
              });
      return named;
    }
  }

  /** A bus that was dumped bit by bit. */
  private static NavigableMap<Long, String> joined(List<NavigableMap<Long, String>> bits) {
    NavigableMap<Long, String> whole = new TreeMap<>();
    bits.stream()
        .flatMap(bit -> bit.keySet().stream())
        .forEach(
            time ->
                whole.put(
                    time,
                    bits.stream()
                        .map(
                            bit ->
                                bit.floorKey(time) == null ? "0" : bit.floorEntry(time).getValue())
                        .collect(Collectors.joining())));
    return withoutRepeats(whole);
  }

  private static String spell(char kind, String text, int width) {
    String digits = text.toLowerCase(Locale.ROOT);
    return kind == 's'
        ? text
        : kind == 'r'
            ? "real " + Long.toHexString(Double.doubleToLongBits(Double.parseDouble(text)))
            : (digits.startsWith("1") ? "0" : digits.substring(0, 1))
                    .repeat(Math.max(0, width - digits.length()))
                + digits;
  }

  private static NavigableMap<Long, String> withoutRepeats(NavigableMap<Long, String> changes) {
    NavigableMap<Long, String> kept = new TreeMap<>(changes);
    kept.keySet()
        .removeIf(
            time ->
                changes.lowerKey(time) != null
                    && changes.lowerEntry(time).getValue().equals(changes.get(time)));
    return kept;
  }

  private static String key(String name) {
    return name.replaceAll("[^A-Za-z0-9]", "");
  }
}
