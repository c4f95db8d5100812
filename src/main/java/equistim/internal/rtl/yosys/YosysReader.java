package equistim.internal.rtl.yosys;

import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Clock;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Structure;
import equistim.internal.circuit.Timing;
import equistim.internal.circuit.Word;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.name.Resets;
import equistim.internal.rtl.sources.ClockOption;
import equistim.internal.rtl.sources.Overrides;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.text.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Assembles the circuit of a design from what Yosys made of it. */
public final class YosysReader {
  private final RtlOptions options;
  private final Sources sources;
  private final Consumer<String> warnings;
  private final AigBuilder aig;
  private final Lowering design;
  private final Declarations declarations;

  /** Each flop, and the module that it belongs to. */
  private final Map<Lowering.State, Lowering> owners = new LinkedHashMap<>();

  private final Set<Integer> unchosen = new HashSet<>();
  private List<Circuit.Assumption> assumptions;

  private YosysReader(
      RtlOptions options,
      Sources sources,
      String top,
      Elaborator.Output output,
      Consumer<String> warnings) {
    this.options = options;
    this.sources = sources;
    this.warnings = warnings;
    aig = new AigBuilder("the module " + Text.quote(top));
    FlatModule module = FlatModule.parse(output.netlist());
    design = new Lowering(aig, module, sources, null);
    declarations = new Declarations(sources, output, module);
    design.states.forEach(state -> owners.put(state, design));
    assumptions = options.assumes() ? design.assumptions() : List.of();
    unchosen.addAll(design.unchosen);
  }

  public static Circuit read(
      RtlOptions options,
      Sources sources,
      Path yosys,
      Cache cache,
      Budget budget,
      Consumer<String> warnings) {
    String top = sources.top();
    Misreadings.refuse(sources, options, warnings);
    Function<Boolean, Elaborator.Output> elaborate =
        formal ->
            cache.get(
                "design",
                () ->
                    List.of(
                        sources.hash(),
                        top,
                        String.join("\0", options.defineArguments()),
                        Overrides.parameters(options).toString(),
                        formal.toString(),
                        Yosys.identity(yosys)),
                Elaborator.Output.class,
                () -> new Elaborator(yosys, sources, options, budget).run(top, formal));
    YosysReader reader = new YosysReader(options, sources, top, elaborate.apply(false), warnings);
    if (options.assumes()
        && sources.mentions("FORMAL")
        && sources.mentions("assume")
        && !options.defines().containsKey("FORMAL")) {
      reader.addFormalAssumptions(() -> elaborate.apply(true));
    }
    budget.progress().enter("read");
    return reader.circuit(top);
  }

  /**
   * Takes the assumptions from the source as it is with FORMAL defined, and nothing else: the rest
   * of such a block is not in the design that a simulator will run.
   */
  private void addFormalAssumptions(Supplier<Elaborator.Output> elaboration) {
    try {
      Lowering formal =
          new Lowering(aig, FlatModule.parse(elaboration.get().netlist()), sources, design);
      Set<String> places =
          assumptions.stream().map(Circuit.Assumption::place).collect(Collectors.toSet());
      assumptions =
          Stream.concat(
                  assumptions.stream(),
                  formal.assumptions().stream()
                      .filter(assumption -> !places.contains(assumption.place())))
              .toList();
      unchosen.addAll(formal.unchosen);
      formal.states.forEach(state -> owners.put(state, formal));
    } catch (BadInputException e) {
      warnings.accept(
          "the assumptions under `ifdef FORMAL are left out, because that code cannot be read: "
              + e.getMessage());
    }
  }

  private Circuit circuit(String top) {
    Clock clock = Clocking.of(design, options.clock());
    int clockLeaf = clock == null ? Aig.FALSE : requireNonNull(design.inputs.get(clock.name()))[0];
    Set<String> temporaries = new Temporaries(sources, design).find(declarations);
    Set<String> variables =
        design.states.stream()
            .map(state -> state.flop().variable())
            .filter(name -> !temporaries.contains(name))
            .collect(Collectors.toSet());
    Naming naming = new Naming(design, declarations, sources);
    List<Word> ports =
        naming.ports("input").stream().filter(port -> port.bits()[0] != clockLeaf).toList();
    List<Word> registerWords = naming.registers(variables);
    List<Word> outputs = naming.ports("output");
    List<Word> named = Stream.of(ports, registerWords, outputs).flatMap(List::stream).toList();
    List<Word> others =
        naming.others(named, temporaries, literal -> clock != null && (literal & ~1) == clockLeaf);

    Map<Lowering.State, Register> all = registers();
    Aig logic = aig.build();
    BitSet clocked = clock == null ? new BitSet() : logic.fanout(clockLeaf);
    Cones cones = new Cones(logic, List.copyOf(all.values()));
    dropUnreadableAssumptions(cones, clockLeaf);
    // A flop with no name of its own, as $past makes, is state only if something depends on it.
    int[] roots =
        IntStream.concat(
                Arrays.stream(Word.bitsOf(named)),
                assumptions.stream().mapToInt(Circuit.Assumption::literal))
            .toArray();
    BitSet needed = cones.nodes(roots);
    design.nets.refuseUndriven(needed);
    all.values().removeIf(register -> !needed.get(Aig.node(register.literal())));
    all.forEach(
        (state, register) -> {
          if (clocked.get(Aig.node(register.next()))) {
            throw design.nets.error(
                state.flop().cell().source(),
                state.flop().output(),
                Text.quote(state.flop().variable())
                    + " reads the clock as data, which is not supported");
          }
        });
    List<Register> registers = List.copyOf(all.values());
    Limits.SIGNALS.check(registers.size(), "the module " + Text.quote(top));

    List<Rtl.Reset> resets =
        new Resets(
                logic,
                registers,
                ports,
                design.states.stream().map(design::held).collect(Collectors.toSet()))
            .choose(options.resets(), warnings);
    List<Word> inputs =
        ports.stream()
            .filter(
                port -> resets.stream().noneMatch(reset -> reset.port().name().equals(port.name())))
            .toList();
    Map<Name, String> references = new HashMap<>();
    registerWords.forEach(
        word ->
            declarations
                .reference(word.name())
                .ifPresent(reference -> references.put(word.name(), reference)));
    Rtl rtl =
        new Rtl(
            resets,
            options.resetCycles(),
            all.keySet().stream()
                .mapToInt(state -> requireNonNull(owners.get(state)).visible(state))
                .toArray(),
            references,
            Overrides.parameters(options),
            sources.compileArguments(),
            sources.images(),
            sources.packages(),
            options.inferred(),
            declarations.usesSlang,
            new Timing(
                clock == null
                    ? List.of()
                    : List.of(
                        new Timing.Wave(
                            clock,
                            options.clocks().stream()
                                .mapToLong(text -> ClockOption.parse(text).picoseconds())
                                .filter(period -> period > 0)
                                .findFirst()
                                .orElse(Timing.USUAL_PICOSECONDS))),
                false),
            List.of(),
            Map.of(),
            new int[0],
            new int[0],
            List.of(),
            List.of(),
            List.of(),
            Structure.NONE);
    Signals signals =
        new Signals(
            inputs, registerWords, withoutClock(outputs, clocked), withoutClock(others, clocked));
    return new Circuit(
        top, logic, Word.bitsOf(inputs), registers, assumptions, new int[0], signals, clock, rtl);
  }

  /**
   * An asynchronous reset that other registers drive takes effect right after the edge that sets
   * them.
   */
  private Map<Lowering.State, Register> registers() {
    Map<Lowering.State, Register> registers = new LinkedHashMap<>();
    owners.forEach((state, owner) -> registers.put(state, owner.register(state)));
    int[] controls = design.states.stream().mapToInt(design::held).toArray();
    Aig logic = aig.build();
    int[] afterEdge = IntStream.range(0, logic.size()).map(node -> 2 * node).toArray();
    registers
        .values()
        .forEach(register -> afterEdge[Aig.node(register.literal())] = register.next());
    aig.copy(logic, logic.cone(controls), afterEdge);
    for (int s = 0; s < controls.length; s++) {
      Lowering.State state = design.states.get(s);
      Register register = requireNonNull(registers.get(state));
      int held = Aig.image(afterEdge, controls[s]);
      if (held != controls[s]) {
        registers.put(
            state,
            new Register(
                register.literal(),
                aig.mux(held, design.heldValue(state), register.next()),
                register.start()));
      }
    }
    return registers;
  }

  /** Leaves out the assumptions about what no stimulus sets: the clock, or {@code $anyconst}. */
  private void dropUnreadableAssumptions(Cones cones, int clockLeaf) {
    BitSet unset = new BitSet();
    Stream.concat(Stream.of(clockLeaf), unchosen.stream())
        .filter(leaf -> leaf != Aig.FALSE)
        .forEach(leaf -> unset.set(Aig.node(leaf)));
    Map<Boolean, List<Circuit.Assumption>> unreadable =
        assumptions.stream()
            .collect(
                Collectors.partitioningBy(
                    assumption -> cones.nodes(assumption.literal()).intersects(unset)));
    unreadable
        .getOrDefault(true, List.of())
        .forEach(
            assumption ->
                warnings.accept(
                    assumption.place()
                        + " is left out: it reads the clock, or a value that only a model checker"
                        + " chooses"));
    assumptions = unreadable.getOrDefault(false, List.of());
  }

  /** What depends on the clock has no one value in a cycle, so it is never compared. */
  private static List<Word> withoutClock(List<Word> words, BitSet clocked) {
    return words.stream()
        .map(
            word ->
                word.with(
                    Arrays.stream(word.bits())
                        .map(bit -> clocked.get(Aig.node(bit)) ? Aig.UNKNOWN : bit)
                        .toArray()))
        .toList();
  }
}
