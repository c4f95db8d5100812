package equistim.internal.engine.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Stepper;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.numbers.Rng;
import equistim.internal.recover.LegalInputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of a problem that a search simulates: the cone of the constraints and of what is
 * observed, with each word's registers side by side. A state is a row of their bits. Immutable.
 */
final class Scope {
  private static final int FIELD_BITS = 8;
  private static final int MOST_DELAYED = 32;
  private static final int MOST_CLAMPED = 24;
  private static final int CLAMPED_BITS = 2;

  /** A wider word has too many values to tell apart. */
  static final int NARROW_BITS = 6;

  /** The cone. It observes the guide's literals and what the weights read. */
  final Problem problem;

  /** For each input and register here, its number in the whole problem. */
  final int[] wholeInputs;

  final int[] wholeRegisters;

  /** Word w is the registers from {@code words[w]} up to {@code words[w + 1]}. */
  final int[] words;

  /** For each input, its field: a port, or up to a byte of one. Fields are runs of inputs. */
  final int[] fields;

  /** The fields that go on where the one before ends, in the same port. */
  final BitSet continuing = new BitSet();

  /**
   * The words after so many are not the design's, and let a sketch remember a cycle. First, one for
   * each constant says whether the inputs had that value: of a held payload, that is often all that
   * matters. Then come the observed words, whose last values stand in for what is hidden.
   */
  final int ownWords;

  /** The words from this one on are wide ones clamped to a few bits: is a divider small? */
  final int firstClamped;

  final List<Constants.Constant> constants;

  final int[] stages;

  /** Masks over a state: the monitors of covers and targets, and the observed registers. */
  final long[] progress;

  final long[] shown;

  final Stepper stepper;
  final LegalInputs legal;

  /** The registers with a free start, by number, and their legal values. */
  final int[] free;

  final LegalInputs starts;

  final int stateStride;
  final int inputStride;

  /** The effort of one cycle of 64 lanes. */
  final long stepCost;

  /** What comes before cycle 0 here. If it has any cycles, its ends are the initial states. */
  final Prelude prelude;

  Scope(Problem whole, Guide guide, Prelude prelude) {
    this.prelude = prelude;
    int[] observed =
        IntStream.concat(
                Arrays.stream(guide.observed()),
                whole.weights().stream().mapToInt(Problem.Weight::condition))
            .distinct()
            .toArray();
    int[] roots =
        Stream.of(
                Arrays.stream(whole.conditions()),
                Arrays.stream(observed),
                whole.biases().stream().mapToInt(Problem.Weight::condition),
                guide.stages().stream().mapToInt(Guide.Stage::literal))
            .flatMapToInt(literals -> literals)
            .toArray();
    BitSet cone = new Cones(whole.aig(), whole.registers()).nodes(roots);
    int[] images = new int[whole.aig().size()];
    for (Register register : whole.registers()) {
      if (register.next() == register.literal() && register.start() != Start.FREE) {
        cone.clear(Aig.node(register.literal()));
        images[Aig.node(register.literal())] = register.start() == Start.ONE ? Aig.TRUE : Aig.FALSE;
      }
    }
    List<int[]> ports = group(whole.inputs(), guide.inputWords(), cone, input -> -1);
    IntIntHashMap portOf = new IntIntHashMap();
    IntStream.range(0, ports.size())
        .forEach(p -> Arrays.stream(ports.get(p)).forEach(i -> portOf.put(whole.inputs()[i], p)));
    // The monitors that remember one port are a word too.
    List<int[]> grouped =
        group(
            whole.registerLiterals(),
            guide.registerWords(),
            cone,
            r -> portOf.getOrDefault(whole.registers().get(r).next(), -1));
    wholeInputs = ports.stream().flatMapToInt(Arrays::stream).toArray();
    wholeRegisters = grouped.stream().flatMapToInt(Arrays::stream).toArray();
    constants =
        Constants.of(
            whole.aig(), cone, Arrays.stream(wholeInputs).map(i -> whole.inputs()[i]).toArray());
    List<int[]> delayed = new ArrayList<>();
    constants.forEach(constant -> delayed.add(new int[] {constant.literal()}));
    if (observed.length <= MOST_DELAYED) {
      BitSet watched = new BitSet();
      Arrays.stream(observed).forEach(watched::set);
      grouped.stream()
          .map(
              word ->
                  Arrays.stream(word)
                      .map(r -> whole.registers().get(r).literal())
                      .filter(watched::get)
                      .toArray())
          .filter(word -> word.length > 0)
          .forEach(delayed::add);
    }
    List<int[]> counters =
        grouped.stream()
            .filter(
                word ->
                    word.length > NARROW_BITS
                        && !portOf.containsKey(whole.registers().get(word[0]).next()))
            .limit(MOST_CLAMPED)
            .map(word -> Arrays.stream(word).map(r -> whole.registers().get(r).next()).toArray())
            .toList();
    firstClamped = grouped.size() + delayed.size();
    words =
        Stream.of(
                IntStream.of(0),
                Stream.concat(grouped.stream(), delayed.stream()).mapToInt(word -> word.length),
                counters.stream().mapToInt(word -> CLAMPED_BITS))
            .flatMapToInt(widths -> widths)
            .toArray();
    Arrays.parallelPrefix(words, Integer::sum);
    ownWords = grouped.size();
    fields = fields(ports, continuing);
    problem =
        copy(
            whole.observing(observed),
            cone,
            images,
            wholeInputs,
            wholeRegisters,
            delayed,
            counters);
    stages = guide.stages().stream().mapToInt(s -> Aig.image(images, s.literal())).toArray();

    stateStride = BitRows.wordsFor(problem.registers().size());
    inputStride = BitRows.wordsFor(wholeInputs.length);
    progress = mask(problem, Arrays.stream(guide.progress()).map(l -> Aig.image(images, l)));
    shown = mask(problem, Arrays.stream(problem.shown()));
    stepper =
        Stepper.observing(
            problem.aig(),
            problem.registers(),
            Stream.of(problem.roots(), stages).flatMapToInt(Arrays::stream).toArray());
    legal = LegalInputs.of(problem);
    List<Register> registers = problem.registers();
    free =
        IntStream.range(0, registers.size())
            .filter(r -> registers.get(r).start() == Start.FREE)
            .toArray();
    starts =
        new LegalInputs(
            problem.aig(),
            Arrays.stream(free).map(r -> registers.get(r).literal()).toArray(),
            problem.initial(),
            List.of());
    stepCost =
        300L
            + (problem.aig().size() + legal.cost()) / 6
            + wholeInputs.length
            + registers.size() / 2;
  }

  int cycles() {
    return problem.cycles() - prelude.cycles();
  }

  int fieldCount() {
    return fields.length == 0 ? 0 : fields[fields.length - 1] + 1;
  }

  /** A run of the whole problem, in which all that lies outside the scope is fair. */
  Run widen(Problem whole, Route part, Rng random) {
    Route route = prelude.before(part, inputStride);
    BitSet start = new BitSet();
    for (int r = 0; r < whole.registers().size(); r++) {
      start.set(r, whole.registers().get(r).start() == Start.FREE && random.nextLong() < 0);
    }
    for (int r : free) {
      start.set(wholeRegisters[r], Rows.bits(route.start(), 0, r, 1) != 0);
    }
    BitRows inputs = new BitRows(route.length(), whole.inputs().length);
    Arrays.setAll(inputs.words(), word -> random.nextLong());
    for (int cycle = 0; cycle < route.length(); cycle++) {
      for (int i = 0; i < wholeInputs.length; i++) {
        inputs.set(
            cycle, wholeInputs[i], Rows.bits(route.inputs(), cycle * inputStride, i, 1) != 0);
      }
    }
    return new Run(start, inputs);
  }

  /** The inverse of {@link #widen}, for a scope with no prelude. */
  Route narrow(Run run) {
    BitRows start = new BitRows(1, problem.registers().size());
    for (int r = 0; r < problem.registers().size(); r++) {
      Start kind = problem.registers().get(r).start();
      start.set(0, r, kind == Start.FREE ? run.start().get(wholeRegisters[r]) : kind == Start.ONE);
    }
    BitRows inputs = new BitRows(run.inputs().rows(), wholeInputs.length);
    for (int cycle = 0; cycle < inputs.rows(); cycle++) {
      for (int i = 0; i < wholeInputs.length; i++) {
        inputs.set(cycle, i, run.inputs().get(cycle, wholeInputs[i]));
      }
    }
    return new Route(start.words(), inputs.words(), inputs.rows());
  }

  /** Sets the bits of a word in a mask over a state. */
  void addWord(int word, long[] mask) {
    for (int r = words[word]; r < words[word + 1]; r++) {
      mask[r >>> 6] |= 1L << r;
    }
  }

  /** The effort of simulating 64 whole runs. */
  long passCost() {
    return stepCost * (cycles() + 1L);
  }

  /**
   * The numbers of the leaves in the cone, by word. Those of no word are grouped by a key, and
   * stand alone where it is negative.
   */
  private static List<int[]> group(
      int[] leaves, List<int[]> words, BitSet cone, IntUnaryOperator key) {
    IntIntHashMap numbers = new IntIntHashMap();
    IntStream.range(0, leaves.length)
        .filter(i -> cone.get(Aig.node(leaves[i])))
        .forEach(i -> numbers.put(leaves[i], i));
    List<int[]> groups = new ArrayList<>();
    for (int[] word : words) {
      IntArrayList members = new IntArrayList();
      for (int literal : word) {
        if (numbers.containsKey(literal)) {
          members.add(numbers.remove(literal));
        }
      }
      groups.add(members.toArray());
    }
    Map<Integer, IntArrayList> loose = new LinkedHashMap<>();
    for (int i = 0; i < leaves.length; i++) {
      if (numbers.containsKey(leaves[i])) {
        int own = key.applyAsInt(i);
        loose.computeIfAbsent(own < 0 ? ~i : own, fresh -> new IntArrayList()).add(i);
      }
    }
    loose.values().forEach(members -> groups.add(members.toArray()));
    return groups.stream().filter(members -> members.length > 0).toList();
  }

  private static int[] fields(List<int[]> ports, BitSet continuing) {
    IntArrayList fields = new IntArrayList();
    int field = -1;
    for (int[] port : ports) {
      // A narrow port is often a flag for each of a few channels.
      int width = port.length <= 2 ? 1 : FIELD_BITS;
      for (int bit = 0; bit < port.length; bit++) {
        if (bit % width == 0) {
          continuing.set(++field, bit > 0);
        }
        fields.add(field);
      }
    }
    return fields.toArray();
  }

  private static Problem copy(
      Problem whole,
      BitSet cone,
      int[] images,
      int[] inputs,
      int[] registers,
      List<int[]> delayed,
      List<int[]> counters) {
    AigBuilder builder = new AigBuilder("the design");
    List<Register> kept = Arrays.stream(registers).mapToObj(whole.registers()::get).toList();
    int[] leaves = Arrays.stream(inputs).map(i -> whole.inputs()[i]).toArray();
    IntStream.concat(kept.stream().mapToInt(Register::literal), Arrays.stream(leaves))
        .forEach(leaf -> images[Aig.node(leaf)] = builder.leaf());
    builder.copy(whole.aig(), cone, images);
    IntUnaryOperator image = literal -> Aig.image(images, literal);
    List<Register> state = new ArrayList<>();
    kept.forEach(
        r ->
            state.add(
                new Register(
                    image.applyAsInt(r.literal()), image.applyAsInt(r.next()), r.start())));
    delayed.stream()
        .flatMapToInt(Arrays::stream)
        .forEach(
            literal ->
                state.add(new Register(builder.leaf(), image.applyAsInt(literal), Start.ZERO)));
    for (int[] next : counters) {
      int large = builder.any(Arrays.stream(next).skip(CLAMPED_BITS).map(image).toArray());
      for (int bit = 0; bit < CLAMPED_BITS; bit++) {
        state.add(
            new Register(
                builder.leaf(), builder.or(large, image.applyAsInt(next[bit])), Start.ZERO));
      }
    }
    return new Problem(
        builder.build(),
        Arrays.stream(leaves).map(image).toArray(),
        state,
        image.applyAsInt(whole.initial()),
        image.applyAsInt(whole.assumption()),
        image.applyAsInt(whole.target()),
        mapped(whole.weights(), image),
        whole.cycles(),
        Arrays.stream(whole.shown()).map(image).toArray(),
        mapped(whole.biases(), image));
  }

  private static List<Problem.Weight> mapped(List<Problem.Weight> weights, IntUnaryOperator image) {
    return weights.stream()
        .map(w -> new Problem.Weight(image.applyAsInt(w.condition()), w.factor()))
        .toList();
  }

  private static long[] mask(Problem problem, IntStream literals) {
    BitSet nodes = new BitSet();
    literals.forEach(literal -> nodes.set(Aig.node(literal)));
    int[] registers = problem.registerLiterals();
    long[] mask = new long[BitRows.wordsFor(registers.length)];
    for (int r = 0; r < registers.length; r++) {
      mask[r >>> 6] |= nodes.get(Aig.node(registers[r])) ? 1L << r : 0;
    }
    return mask;
  }
}
