package equistim.internal.read;

import equistim.internal.circuit.Name;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Groups bits named {@code a[3]} into buses, and gives each word a name of its own. */
final class Buses {
  /** A bit under the name that its file gives it. */
  record Bit(String name, int literal) {}

  private static final Pattern INDEXED = Pattern.compile("(.+)\\[(0|[1-9]\\d{0,8})]");
  private final Map<String, Word> taken = new HashMap<>();
  private final Set<String> plainNames = new HashSet<>();
  private final String file;
  private final Consumer<String> warnings;

  private Buses(String file, Consumer<String> warnings) {
    this.file = file;
    this.warnings = warnings;
  }

  static Signals signals(
      String file,
      List<Bit> inputs,
      List<Bit> registers,
      List<Bit> outputs,
      List<Bit> others,
      Consumer<String> warnings) {
    Buses buses = new Buses(file, warnings);
    Stream.of(inputs, registers, outputs, others)
        .flatMap(List::stream)
        .forEach(bit -> buses.plainNames.add(bit.name));
    List<Word> inputWords = buses.claim(buses.group(inputs));
    List<Word> registerWords = buses.claim(buses.group(registers));
    List<Word> outputWords = buses.claim(buses.group(outputs));
    List<Word> rest =
        buses.group(others).stream()
            .filter(word -> !buses.taken.containsKey(word.name().leaf()))
            .toList();
    return new Signals(inputWords, registerWords, outputWords, rest);
  }

  /** Bits form a bus where their indices have no gap or repeat, and no bit has the bus's name. */
  private List<Word> group(List<Bit> bits) {
    Map<String, TreeMap<Integer, Integer>> members = new HashMap<>();
    Set<String> broken = new HashSet<>();
    for (Bit bit : bits) {
      Matcher indexed = indexed(bit);
      if (indexed != null) {
        TreeMap<Integer, Integer> bus =
            members.computeIfAbsent(indexed.group(1), base -> new TreeMap<>());
        if (bus.put(Integer.parseInt(indexed.group(2)), bit.literal) != null) {
          broken.add(indexed.group(1));
        }
      }
    }
    members
        .entrySet()
        .removeIf(
            entry ->
                broken.contains(entry.getKey())
                    || plainNames.contains(entry.getKey())
                    || entry.getValue().lastKey() - entry.getValue().firstKey()
                        >= entry.getValue().size());
    List<Word> words = new ArrayList<>();
    Set<String> placed = new HashSet<>();
    for (Bit bit : bits) {
      Matcher indexed = indexed(bit);
      String base = indexed == null ? bit.name : indexed.group(1);
      TreeMap<Integer, Integer> bus = indexed == null ? null : members.get(base);
      if (bus == null) {
        words.add(Word.bit(bit.name, bit.literal));
      } else if (placed.add(base)) {
        Limits.BUS_WIDTH.check(bus.size(), file + ": " + Text.quote(base));
        int[] literals = bus.values().stream().mapToInt(Integer::intValue).toArray();
        words.add(
            new Word(
                Name.of(base),
                literals,
                new Word.Range(bus.lastKey(), bus.firstKey()),
                false,
                Map.of()));
      }
    }
    return words;
  }

  private static @Nullable Matcher indexed(Bit bit) {
    Matcher matcher = bit.name.endsWith("]") ? INDEXED.matcher(bit.name) : null;
    return matcher != null && matcher.matches() ? matcher : null;
  }

  /** Two words may share a name only if they are the same signal, as a registered output is. */
  private List<Word> claim(List<Word> words) {
    Map<String, Word> claimed = new LinkedHashMap<>();
    Map<String, Integer> suffixes = new HashMap<>();
    for (Word word : words) {
      String wanted = word.name().leaf();
      Word holder = taken.get(wanted);
      if (holder == null
          || (Arrays.equals(holder.bits(), word.bits())
              && Objects.equals(holder.range(), word.range()))) {
        taken.put(wanted, word);
        claimed.put(wanted, word);
        continue;
      }
      String name;
      do {
        name = wanted + "_" + suffixes.merge(wanted, 1, Integer::sum);
      } while (taken.containsKey(name) || plainNames.contains(name));
      warnings.accept(
          file
              + ": two signals are named "
              + Text.quote(wanted)
              + "; the later one is called "
              + Text.quote(name)
              + " here");
      Word renamed = new Word(Name.of(name), word.bits(), word.range(), false, Map.of());
      taken.put(name, renamed);
      claimed.put(name, renamed);
    }
    return List.copyOf(claimed.values());
  }
}
