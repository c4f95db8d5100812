package equistim.internal.constrain;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Source;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses the registers of which a trace consists. */
public final class Focus {
  /** A cone of this many state bits is nearly always within reach. */
  private static final int COMFORTABLE_BITS = 32;

  private Focus() {}

  /** The registers that the patterns name, that the conditions read, and that these depend on. */
  public static BitSet registers(Circuit circuit, Problem problem, List<String> patterns) {
    if (patterns.isEmpty()) {
      return problem.allRegisters();
    }
    IntArrayList roots = IntArrayList.from(problem.conditions());
    patterns.forEach(pattern -> roots.add(named(circuit, pattern)));
    return new Cones(problem.aig(), problem.registers()).registers(roots.toArray());
  }

  /**
   * For each register, array and instance, the state bits in its cone: what a focus on it costs.
   */
  public static Map<String, Integer> coneSizes(Circuit circuit, Budget budget) {
    Map<String, IntArrayList> groups = new LinkedHashMap<>();
    for (Word word : circuit.signals().registers()) {
      groups.computeIfAbsent(word.name().path(), path -> new IntArrayList()).add(word.bits());
    }
    for (Word word : circuit.signals().registers()) {
      List<String> scope = word.name().scope();
      for (int depth = 1; depth <= scope.size(); depth++) {
        groups
            .computeIfAbsent(String.join(".", scope.subList(0, depth)), path -> new IntArrayList())
            .add(word.bits());
      }
    }
    Cones cones = new Cones(circuit.aig(), circuit.registers());
    Map<String, Integer> sizes = new LinkedHashMap<>();
    groups.forEach(
        (name, bits) -> {
          budget.check();
          sizes.put(name, cones.registers(bits.toArray()).cardinality());
        });
    return sizes;
  }

  /**
   * Advice for a problem that was too large: a focus with a cone that is not trivial, and at most
   * half as large.
   */
  public static Optional<String> suggestion(Circuit circuit, Problem problem, int traceBits) {
    Cones cones = new Cones(problem.aig(), problem.registers());
    int designBits = circuit.registers().size();
    BitSet needed = cones.registers(problem.conditions()).get(0, designBits);
    if (needed.cardinality() > 3 * COMFORTABLE_BITS) {
      return Optional.empty();
    }
    List<Word> words = circuit.signals().registers();
    // The limit has been passed already, so only so many candidates are tried.
    long stride = 1 + (long) words.size() * problem.aig().size() / 30_000_000;
    int goal = Math.max(COMFORTABLE_BITS, needed.cardinality());
    String best = null;
    int bestBits = 0;
    for (long w = 0; w < words.size(); w += stride) {
      BitSet cone = cones.registers(words.get((int) w).bits()).get(0, designBits);
      cone.or(needed);
      int bits = cone.cardinality();
      if (2 * bits <= traceBits
          && (best == null
              || (bits <= goal ? bestBits > goal || bits > bestBits : bits < bestBits))) {
        best = words.get((int) w).name().toString();
        bestBits = bits;
      }
    }
    return best == null
        ? Optional.empty()
        : Optional.of(
            "--focus "
                + Text.shell(Text.printable(best))
                + ", whose cone has "
                + bestBits
                + " of the "
                + traceBits
                + " state bits; inspect lists every cone");
  }

  /** The registers that a pattern matches; or else the port or wire of just that name. */
  static List<Word> matching(Circuit circuit, String pattern) {
    String regex =
        Arrays.stream(pattern.strip().split("\\*+", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*"));
    // A name also stands for all that is below it: an instance's registers, an array's elements.
    Pattern glob = Pattern.compile(regex + "(?:[.\\[].*)?");
    List<Word> words =
        circuit.signals().registers().stream()
            .filter(word -> glob.matcher(word.name().toString()).matches())
            .toList();
    return words.isEmpty()
        ? circuit.signals().all().stream()
            .filter(word -> word.name().toString().equals(pattern.strip()))
            .toList()
        : words;
  }

  /** A port or wire stands for the registers behind it. */
  private static int[] named(Circuit circuit, String pattern) {
    List<Word> words = matching(circuit, pattern);
    if (new Cones(circuit.aig(), circuit.registers()).registers(Word.bitsOf(words)).isEmpty()) {
      Source source = Source.option("--focus", pattern);
      Set<String> names =
          circuit.signals().registers().stream()
              .map(word -> word.name().path())
              .collect(Collectors.toCollection(LinkedHashSet::new));
      circuit
          .signals()
          .registers()
          .forEach(word -> names.add(String.join(".", word.name().scope())));
      names.remove("");
      throw new Source.Span(source, 0, pattern.length())
          .error(
              "no register or instance matches " + Text.quote(pattern),
              Text.didYouMean(pattern, names));
    }
    return Word.bitsOf(words);
  }
}
