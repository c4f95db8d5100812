package equistim.internal.rtl.name;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Structure;
import equistim.internal.circuit.Timing;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.lower.Clocks;
import equistim.internal.rtl.lower.Cycle;
import equistim.internal.rtl.lower.Logic;
import equistim.internal.rtl.lower.Lowering;
import equistim.internal.rtl.sources.Overrides;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts a circuit together. Every variable that an edge writes is a register, read or not. Other
 * state is one only if something depends on it: a latch, a past value, or a checker's counter.
 */
public final class Assembly {
  private static final int MOST_WARNINGS = 5;

  private final RtlOptions options;
  private final Tree tree;
  private final Logic logic;
  private final Consumer<String> warnings;
  private final Ports ports;
  private final Naming naming;
  private final Clocks clocks;
  private final Cycle cycle;
  private final Export export;

  /**
   * The design's state in the circuit's literals, each with the literal that shows under its name.
   */
  private final Map<Register, Integer> state = new LinkedHashMap<>();

  public Assembly(Lowering design, Logic logic, RtlOptions options, Consumer<String> warnings) {
    this.options = options;
    this.logic = logic;
    this.warnings = warnings;
    tree = design.tree;
    ports = new Ports(design);
    naming = new Naming(design);
    clocks = new Clocks(logic, ports.bits, options.clocks(), tree.longestDelay());
    cycle = new Cycle(logic, clocks);
    export = new Export(logic, cycle, "the module " + Text.quote(tree.top()));
  }

  /** {@code images} are the memory images that a testbench needs beside it. */
  public Circuit circuit(Map<String, String> images) {
    List<Word> driven =
        ports.inputs.stream()
            .filter(port -> !clocks.isClock(port.bits()[0]))
            .map(export::sampled)
            .toList();
    logic.states.forEach(bit -> export.plain(bit.leaf));
    logic.states.forEach(
        bit ->
            state.put(
                export.plain(cycle.register(bit)),
                bit.isLatch ? export.plain(bit.leaf) : export.sampled(bit.visible)));
    Stream.concat(cycle.phase().stream(), cycle.levels.stream())
        .map(export::plain)
        .forEach(register -> state.put(register, register.literal()));
    List<Word> outputs = ports.outputs.stream().map(export::sampled).toList();
    Checks checks =
        new Checks(
            logic.checks.stream()
                .filter(check -> options.assumes() || check.check().kind() != Check.Kind.ASSUME)
                .toList(),
            cycle,
            export,
            warnings);
    List<Word> all =
        naming.all.stream()
            .filter(word -> !isClockPort(word))
            .map(
                word ->
                    word.width() == 1 && clocks.isClock(word.bits()[0])
                        ? word.with(new int[] {Aig.UNKNOWN})
                        : export.sampled(word))
            .toList();
    Set<Integer> asynchronous =
        Arrays.stream(export.sampled(logic.resets.toArray())).boxed().collect(Collectors.toSet());
    Structure structure = export.structure(logic);
    Aig aig = export.aig.build();
    Cones cones = new Cones(aig, List.copyOf(state.keySet()));
    checks.choose(cones);

    BitSet needed =
        cones.nodes(
            IntStream.concat(
                    IntStream.concat(
                        Arrays.stream(Word.bitsOf(outputs)), Arrays.stream(checks.literals(true))),
                    ownState())
                .toArray());
    Predicate<Register> isNeeded = register -> needed.get(Aig.node(register.literal()));
    List<Register> registers = state.keySet().stream().filter(isNeeded).toList();
    Limits.SIGNALS.check(registers.size(), "the module " + Text.quote(tree.top()));
    List<Word> stored =
        naming.stored.stream()
            .filter(
                word ->
                    word.states().stream()
                        .anyMatch(bit -> needed.get(Aig.node(export.plain(bit.leaf)))))
            .map(word -> export.sampled(word.word()))
            .toList();
    BitSet checked =
        cones.nodes(
            IntStream.concat(
                    Arrays.stream(checks.literals(false)),
                    structure.arms().stream().mapToInt(Structure.Arm::taken))
                .toArray());
    warn(needed);

    List<Rtl.Reset> resets =
        new Resets(aig, registers, driven, asynchronous).choose(options.resets(), warnings);
    List<Word> inputs =
        driven.stream()
            .filter(
                port -> resets.stream().noneMatch(reset -> reset.port().name().equals(port.name())))
            .toList();
    Map<Name, String> references = new HashMap<>(naming.references);
    references.putAll(ports.references);
    Map<String, String> instances = new LinkedHashMap<>();
    tree.instances()
        .forEach((scope, module) -> instances.put(String.join(".", scope.parts()), module));
    Rtl rtl =
        new Rtl(
            resets,
            options.resetCycles(),
            registers.stream()
                .mapToInt(register -> state.getOrDefault(register, Aig.UNKNOWN))
                .toArray(),
            references,
            Overrides.parameters(options),
            compileArguments(),
            images,
            Set.copyOf(tree.packages()),
            options.inferred(),
            true,
            new Timing(
                List.copyOf(clocks.waves), clocks.waves.size() > 1 || actsBetweenEdges(needed)),
            List.copyOf(ports.compound),
            instances,
            cycle.phase().stream()
                .map(export::plain)
                .filter(isNeeded)
                .mapToInt(Register::literal)
                .toArray(),
            IntStream.concat(
                    logic.states.stream().filter(bit -> bit.isLatch).mapToInt(bit -> bit.leaf),
                    cycle.levels.stream().mapToInt(Register::literal))
                .map(export::plain)
                .filter(leaf -> needed.get(Aig.node(leaf)))
                .toArray(),
            List.copyOf(checks.others),
            state.keySet().stream()
                .filter(isNeeded.negate())
                .filter(register -> checked.get(Aig.node(register.literal())))
                .toList(),
            export.unknowns(),
            structure);
    BitSet lost =
        aig.fanout(
            state.keySet().stream()
                .filter(isNeeded.negate())
                .mapToInt(Register::literal)
                .toArray());
    Set<Name> taken =
        Stream.of(driven, stored, outputs)
            .flatMap(List::stream)
            .map(Word::name)
            .collect(Collectors.toCollection(HashSet::new));
    List<Word> others =
        all.stream()
            .filter(
                word ->
                    Arrays.stream(word.bits()).noneMatch(bit -> lost.get(Aig.node(bit)))
                        && taken.add(word.name()))
            .toList();
    return new Circuit(
        tree.top(),
        aig,
        Word.bitsOf(inputs),
        registers,
        List.copyOf(checks.assumptions),
        new int[0],
        new Signals(inputs, stored, outputs, others),
        clocks.waves.isEmpty() ? null : clocks.waves.get(0).clock(),
        rtl);
  }

  private boolean isClockPort(Word word) {
    return clocks.waves.stream()
        .anyMatch(wave -> wave.clock().name().equals(word.name().toString()));
  }

  /** A bound instance with no check in it keeps its state for the user's constraints. */
  private IntStream ownState() {
    List<String> checking = logic.checks.stream().map(Logic.Clocked::scope).distinct().toList();
    return naming.stored.stream()
        .filter(
            word ->
                !word.scope().bound()
                    || checking.stream().noneMatch(scope -> sameBinding(scope, word.scope())))
        .flatMapToInt(word -> Arrays.stream(export.sampled(word.word().bits())));
  }

  private boolean sameBinding(String checkScope, Tree.Scope scope) {
    return tree.instances().keySet().stream()
            .anyMatch(
                instance ->
                    instance.bound()
                        && checkScope.startsWith(instance.path(""))
                        && scope.path("").startsWith(instance.path("")))
        || checkScope.equals(scope.path(""));
  }

  private boolean actsBetweenEdges(BitSet needed) {
    return logic.states.stream()
        .filter(bit -> bit.isLatch || cycle.betweenEdges.get(bit.leaf))
        .anyMatch(bit -> needed.get(Aig.node(export.plain(bit.leaf))));
  }

  private void warn(BitSet needed) {
    for (Logic.Lack lack : List.of(Logic.Lack.UNMODELLED, Logic.Lack.UNDRIVEN)) {
      List<String> texts =
          export.sources.entrySet().stream()
              .filter(
                  source ->
                      source.getKey().lack() == lack
                          && Arrays.stream(source.getValue().toArray())
                              .anyMatch(x -> needed.get(Aig.node(x))))
              .map(source -> source.getKey().description())
              .toList();
      texts.stream()
          .limit(MOST_WARNINGS)
          .forEach(text -> warnings.accept(Text.printable(text) + "; it is x"));
      if (texts.size() > MOST_WARNINGS) {
        warnings.accept(
            "the same goes for " + Text.count(texts.size() - MOST_WARNINGS, "more signal"));
      }
    }
  }

  /** What a simulator needs to compile the same source from any folder. */
  private List<String> compileArguments() {
    List<String> arguments = new ArrayList<>();
    tree.includeFolders().forEach(folder -> arguments.add("-I" + folder));
    arguments.addAll(options.defineArguments());
    arguments.addAll(tree.compiled());
    return arguments;
  }
}
