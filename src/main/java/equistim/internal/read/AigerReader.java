package equistim.internal.read;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Start;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads AIGER up to 1.9, ASCII and binary. Constraints become assumptions. Bad-state properties
 * become outputs, and justice and fairness literals only names: none of them restricts a trace.
 */
final class AigerReader implements NetGraph.Faults {
  private static final Pattern SYMBOL = Pattern.compile("(?is)([ilobcjf])(\\d{1,9})[ \\t]+(.+)");

  /** A literal of the file, and the line on which it stands. */
  private record Use(int literal, int line) {}

  private record Latch(int leaf, Use next, Start start) {}

  private final AigerInput in;
  private final Budget budget;
  private final AigBuilder aig;
  private final NetGraph graph;
  private final IntIntHashMap definedOn = new IntIntHashMap();
  private final Map<String, String> symbols = new HashMap<>();
  private int variables;
  private int resolvingLine;

  private AigerReader(String file, byte[] bytes, Budget budget) {
    this.budget = budget;
    in = new AigerInput(file, bytes);
    aig = new AigBuilder(file);
    graph = new NetGraph(aig, this);
    graph.bind(0, Aig.FALSE);
  }

  static Circuit read(
      String file, byte[] bytes, String name, Budget budget, Consumer<String> warnings) {
    return new AigerReader(file, bytes, budget).circuit(file, name, warnings);
  }

  private Circuit circuit(String file, String name, Consumer<String> warnings) {
    List<String> header = TextFile.words(Objects.requireNonNullElse(in.nextLine(), ""));
    if (header.size() < 6 || header.size() > 10 || !header.get(0).matches("(?i)a[ai]g")) {
      throw in.error(
          "expected the header 'aag M I L O A' or 'aig M I L O A', but found "
              + Text.quote(String.join(" ", header)));
    }
    boolean binary = header.get(0).equalsIgnoreCase("aig");
    int[] counts = counts(header, binary);
    int[] inputs = new int[counts[1]];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = leaf(binary ? 2L * (i + 1) : in.numbers("an input", 1, 1)[0]);
    }
    List<Latch> latches = new ArrayList<>();
    for (int i = 0; i < counts[2]; i++) {
      latches.add(latch(binary, 2L * (inputs.length + i + 1)));
    }
    List<Use> outputs = uses(counts[3], "an output");
    List<Use> bad = uses(counts[5], "a bad-state property");
    List<Use> constraints = uses(counts[6], "a constraint");
    List<List<Use>> justice = justice(counts[7]);
    List<Use> fairness = uses(counts[8], "a fairness constraint");
    gates(binary, counts[4], inputs.length + latches.size());
    symbols(counts);

    List<Register> registers =
        latches.stream().map(l -> new Register(l.leaf, resolve(l.next), l.start)).toList();
    int[] assumptions = resolve(constraints);
    List<Buses.Bit> ports = named("o", resolve(outputs));
    ports.addAll(named("b", resolve(bad)));
    List<Buses.Bit> others = named("c", assumptions);
    others.addAll(named("f", resolve(fairness)));
    for (int j = 0; j < justice.size(); j++) {
      int[] literals = resolve(justice.get(j));
      for (int k = 0; k < literals.length; k++) {
        others.add(
            new Buses.Bit(symbols.getOrDefault("j" + j, "j" + j) + "[" + k + "]", literals[k]));
      }
    }
    List<Circuit.Assumption> own =
        IntStream.range(0, assumptions.length)
            .mapToObj(
                c ->
                    new Circuit.Assumption(
                        assumptions[c],
                        "the constraint c" + c + " at " + file + ":" + constraints.get(c).line))
            .toList();
    Signals signals =
        Buses.signals(
            file,
            named("i", inputs),
            named("l", latches.stream().mapToInt(Latch::leaf).toArray()),
            ports,
            others,
            warnings);
    return new Circuit(
        name,
        aig.build(),
        inputs,
        registers,
        own,
        resolve(bad.isEmpty() ? outputs : bad),
        signals,
        null,
        null);
  }

  /** M I L O A B C J F, checked before anything of that size is allocated. */
  private int[] counts(List<String> header, boolean binary) {
    int[] counts = new int[9];
    for (int i = 1; i < header.size(); i++) {
      Limits limit = i == 1 || i == 5 ? Limits.GATES : Limits.SIGNALS;
      counts[i - 1] = limit.check(in.number(header.get(i)), in.place());
    }
    variables = counts[0];
    int defined = counts[1] + counts[2] + counts[4];
    if (binary ? defined != variables : defined > variables) {
      throw in.error("the header's M is " + variables + ", but I + L + A is " + defined);
    }
    return counts;
  }

  private Latch latch(boolean binary, long implicit) {
    int skip = binary ? 0 : 1;
    long[] numbers = in.numbers("a latch", skip + 1, skip + 2);
    long own = binary ? implicit : numbers[0];
    long reset = numbers.length > skip + 1 ? numbers[skip + 1] : 0;
    if (reset > 1 && reset != own) {
      throw in.error("a latch's reset value is 0, 1 or its own literal " + own + ", not " + reset);
    }
    return new Latch(
        leaf(own), use(numbers[skip]), reset == own ? Start.FREE : Start.of(reset == 1));
  }

  private List<List<Use>> justice(int count) {
    IntArrayList sizes = new IntArrayList();
    for (int j = 0; j < count; j++) {
      sizes.add(
          Limits.SIGNALS.check(in.numbers("the size of a justice property", 1, 1)[0], in.place()));
    }
    return Arrays.stream(sizes.toArray())
        .mapToObj(size -> uses(size, "a justice literal"))
        .toList();
  }

  private void gates(boolean binary, int count, int leaves) {
    IntArrayList defined = new IntArrayList();
    for (int g = 0; g < count; g++) {
      budget.check();
      if (binary) {
        int own = 2 * (leaves + g + 1);
        long left = own - in.packed(g);
        long right = left - in.packed(g);
        if (left == own || right < 0) {
          throw in.gateError(g, "an operand is out of range; was the file transferred as text?");
        }
        graph.bind(own / 2, aig.and(literal((int) left), literal((int) right)));
      } else {
        long[] gate = in.numbers("a gate", 3, 3);
        int left = use(gate[1]).literal;
        int right = use(gate[2]).literal;
        int variable = define(gate[0]);
        graph.drive(
            variable,
            new int[] {left / 2, right / 2},
            (builder, of) -> builder.and(of[0] ^ (left & 1), of[1] ^ (right & 1)));
        defined.add(variable);
      }
    }
    Arrays.stream(defined.toArray()).forEach(graph::literal);
  }

  private void symbols(int[] counts) {
    for (String line = in.nextLine(); line != null; line = in.nextLine()) {
      if (line.equalsIgnoreCase("c") || line.startsWith("c ")) {
        return;
      }
      Matcher symbol = SYMBOL.matcher(line);
      if (!symbol.matches()) {
        throw in.error(
            "expected a symbol such as 'i0 name', or 'c' before comments, but found "
                + Text.quote(line));
      }
      String kind = symbol.group(1).toLowerCase(Locale.ROOT);
      int index = Integer.parseInt(symbol.group(2));
      if (index >= counts["-ilo-bcjf".indexOf(kind)]) {
        throw in.error("a symbol for " + kind + index + ", which the header does not declare");
      }
      if (symbols.put(kind + index, symbol.group(3)) != null) {
        throw in.error("a second symbol for " + kind + index);
      }
    }
  }

  private List<Buses.Bit> named(String kind, int[] literals) {
    List<Buses.Bit> bits = new ArrayList<>();
    for (int i = 0; i < literals.length; i++) {
      bits.add(new Buses.Bit(symbols.getOrDefault(kind + i, kind + i), literals[i]));
    }
    return bits;
  }

  private List<Use> uses(int count, String what) {
    List<Use> uses = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      uses.add(use(in.numbers(what, 1, 1)[0]));
    }
    return uses;
  }

  private Use use(long literal) {
    if (literal / 2 > variables) {
      throw in.error(
          "the literal " + literal + " is beyond the header's largest variable, " + variables);
    }
    return new Use((int) literal, in.line());
  }

  private int leaf(long literal) {
    int leaf = aig.leaf();
    graph.bind(define(literal), leaf);
    return leaf;
  }

  private int define(long literal) {
    int variable = use(literal).literal / 2;
    if (variable == 0 || literal % 2 != 0) {
      throw in.error("only an even literal above 0 can be defined, not " + literal);
    }
    if (graph.isDriven(variable)) {
      throw in.error(
          "the literal " + literal + " is already defined on line " + definedOn.get(variable));
    }
    definedOn.put(variable, in.line());
    return variable;
  }

  private int[] resolve(List<Use> uses) {
    return uses.stream().mapToInt(this::resolve).toArray();
  }

  private int resolve(Use use) {
    resolvingLine = use.line;
    return literal(use.literal);
  }

  private int literal(int ofFile) {
    return graph.literal(ofFile / 2) ^ (ofFile & 1);
  }

  @Override
  public int undriven(int net, int reader) {
    throw in.errorAt(
        reader == NetGraph.NO_READER ? resolvingLine : definedOn.get(reader),
        "nothing defines the literal " + 2 * net);
  }

  @Override
  public RuntimeException loop(int[] nets) {
    return in.errorAt(
        definedOn.get(nets[0]), "combinational loop through the literal " + 2 * nets[0]);
  }
}
