package equistim.internal.warmup;

import equistim.error.BadInputException;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Follows another simulation edge by edge, to find the state that it ends in. Registers that the
 * other shows are checked against ours, and supply the values that we cannot know.
 *
 * <p>The simulator's lanes run the same inputs under different suppositions. Comparing them at the
 * end tells whether an x on an input mattered, and what it takes to reach this state again.
 */
final class Replay {
  /** Where the other simulation is when we join it. */
  enum From {
    POWER_UP,
    ANYWHERE
  }

  /** The run itself: an x on an input is 0, and unknown registers take the values shown. */
  private static final long RUN = 1;

  /** What a testbench that drives only ports gets from power-up. */
  private static final long FRESH = 2;

  /** What it gets from a design that has been used before. */
  private static final long USED = 4;

  /** Like the run, but with no trust in initialisers: what a dump from mid-run tells. */
  private static final long JOINED = 8;

  /**
   * Like the run, but every x on an input stays one. Each further lane keeps only some ports' x's.
   */
  private static final long EVERY_X = 16;

  private static final int FIRST_BLAMING_LANE = 5;
  private static final int BLOCK_ROWS = 4096;

  private final Constrained constrained;
  private final Circuit circuit;
  private final From from;
  private final String source;
  private final Simulator simulator;
  private final int[] ports;
  private final int[] portWords;
  private final int[] leaves;
  private final int[] visible;
  private final int[] outputs;
  private final int[] watched;
  private final BitSet met = new BitSet();
  private final List<Register> powerUp;
  private final List<BitRows> blocks = new ArrayList<>();
  private LongFunction<String> moments = time -> "cycle " + time;
  private long cycles;
  private boolean inReset;

  /** Whether the first registers shown were not those of power-up. */
  private boolean moved;

  /** The lanes in which some register is unknown that the run knows. */
  private long spoiled;

  private long lanesWithX;

  /** By lane: the port and the time of the x since which it has been spoiled. */
  private final int[] blamedPort = new int[Lanes.COUNT];

  private final long[] blamedTime = new long[Lanes.COUNT];

  /** {@code outputs} are the bits of the outputs, or none if they will not be compared. */
  Replay(Constrained constrained, From from, int[] outputs, String source) {
    this(constrained, from, outputs, new int[0], source);
  }

  /** Also notes which of the {@code watched} literals hold in some cycle that an edge ends. */
  Replay(Constrained constrained, From from, int[] outputs, int[] watched, String source) {
    this.watched = watched;
    this.outputs = outputs;
    this.constrained = constrained;
    this.from = from;
    this.source = source;
    circuit = constrained.circuit();
    List<Word> words = circuit.drivenPorts();
    ports = Word.bitsOf(words);
    portWords =
        IntStream.range(0, words.size())
            .flatMap(w -> IntStream.range(0, words.get(w).width()).map(bit -> w))
            .toArray();
    visible = circuit.visible();
    leaves = circuit.registers().stream().mapToInt(Register::literal).toArray();
    powerUp = new ArrayList<>(circuit.registers());
    simulator =
        Simulator.ofResults(
            constrained.aig(),
            constrained.registers(),
            Stream.of(visible, outputs, watched, new int[] {constrained.probe()})
                .flatMapToInt(Arrays::stream)
                .toArray());
    for (Register register : circuit.registers()) {
      boolean defined =
          from == From.POWER_UP
              && (register.start() == Start.ZERO || register.start() == Start.ONE);
      simulator.set(register.literal(), simulator.get(register.literal()), defined ? ~USED : 0);
    }
    // A bench restarts its clocks with each trace, so their phase is known in a used design too.
    for (int leaf : circuit.rtl() == null ? new int[0] : circuit.rtl().phase()) {
      simulator.set(leaf, simulator.get(leaf), -1);
    }
  }

  /** A row for each cycle does not say where the other clocks stand. */
  static void requireOneClock(Circuit circuit, String option) {
    Rtl rtl = circuit.rtl();
    if (rtl != null && rtl.timing().clocks().size() > 1) {
      throw new BadInputException(
          option
              + " follows one clock, but the design has several: "
              + Text.some(
                  rtl.timing().clocks().stream().map(wave -> wave.clock().name()).toList(), 6)
              + "\n  start from reset, or choose a --top that has one clock");
    }
  }

  /** Joins a run that has begun: what it shows first counts for more than an initialiser. */
  void join(Observation seen) {
    if (circuit.rtl() == null) {
      // A netlist's witness can only start from the netlist's own initial state.
      return;
    }
    for (int r : namedRegisters().toArray()) {
      int leaf = leaves[r];
      long value = simulator.get(leaf);
      long known = simulator.known(leaf);
      if (seen.register(r) != Observation.UNKNOWN) {
        long shown = -(long) seen.register(r);
        long bench = FRESH | USED;
        moved |= (known & (value ^ shown) & RUN) != 0 && !seen.inReset();
        simulator.set(leaf, (value & bench) | (shown & ~bench), known | ~bench);
      } else if (circuit.registers().get(r).next() != leaf) {
        simulator.set(leaf, value, known & ~JOINED);
      }
    }
  }

  /** Refuses a state that rests on an initialiser, if cycles passed before the dump began. */
  void requireShownState(boolean missesCycles) {
    OptionalInt hidden =
        namedRegisters()
            .filter(r -> (simulator.known(leaves[r]) & (RUN | JOINED)) == RUN)
            .findFirst();
    if ((missesCycles || moved) && hidden.isPresent()) {
      throw new BadInputException(
          source
              + ": the dump begins in mid-run, and neither shows nor fixes "
              + nameOf(hidden.getAsInt())
              + "\n  dump the design's registers too, or dump from time 0");
    }
  }

  /** Compares the outputs of the cycle last observed, wherever both sides know them. */
  void compareOutputs(Observation seen) {
    if (inReset && cycles == 0) {
      // A two-state simulator has seen no edge of a reset that is active from the start.
      return;
    }
    int column = 0;
    for (Word word : circuit.signals().outputs()) {
      for (int bit = 0; bit < word.width(); bit++, column++) {
        int literal = outputs[column];
        byte shown = seen.outputs[column];
        if (shown != Observation.UNKNOWN
            && (simulator.known(literal) & (simulator.get(literal) ^ -(long) shown) & EVERY_X)
                != 0) {
          throw disagreement(seen, "the output " + nameOf(word, bit), shown);
        }
      }
    }
  }

  /** Sets how a message spells an observation's time. */
  void spellTimes(LongFunction<String> spelling) {
    moments = spelling;
  }

  /** Applies a cycle's inputs, and compares its registers. */
  void observe(Observation seen) {
    inReset = seen.inReset();
    for (int i = 0; i < ports.length; i++) {
      long lanes = 0;
      if (seen.ports[i] == Observation.UNKNOWN) {
        int lane = FIRST_BLAMING_LANE + portWords[i] % (Lanes.COUNT - FIRST_BLAMING_LANE);
        lanes = EVERY_X | 1L << lane;
        for (long fresh = lanes & ~spoiled; fresh != 0; fresh &= fresh - 1) {
          blamedPort[Long.numberOfTrailingZeros(fresh)] = portWords[i];
          blamedTime[Long.numberOfTrailingZeros(fresh)] = seen.time;
        }
        lanesWithX |= lanes;
      }
      simulator.set(ports[i], -(long) (seen.ports[i] & Observation.ONE), ~lanes);
    }
    simulator.settle();
    if (compare(seen)) {
      simulator.settle();
    }
  }

  /** Whether the expression that was compiled as the probe is known to hold now, outside reset. */
  boolean probeHolds() {
    return !inReset
        && (simulator.get(constrained.probe()) & simulator.known(constrained.probe()) & EVERY_X)
            != 0;
  }

  /**
   * Whether an edge now would leave every register as it shows, as a held asynchronous reset does.
   */
  boolean edgeChangesNothing() {
    Simulator after = simulator.ticked();
    return IntStream.range(0, visible.length)
        .allMatch(
            r ->
                (simulator.known(visible[r])
                        & (~after.known(leaves[r])
                            | (after.get(leaves[r]) ^ simulator.get(visible[r])))
                        & FRESH)
                    == 0);
  }

  /** Whether the inputs now override some register asynchronously. */
  boolean overridesRegisters() {
    return IntStream.range(0, visible.length)
        .anyMatch(
            r ->
                (((simulator.known(visible[r]) ^ simulator.known(leaves[r]))
                            | (simulator.known(leaves[r])
                                & (simulator.get(visible[r]) ^ simulator.get(leaves[r]))))
                        & FRESH)
                    != 0);
  }

  /** Takes the edge that ends the cycle last observed. */
  void tick() {
    for (int i = met.nextClearBit(0); i < watched.length; i = met.nextClearBit(i + 1)) {
      met.set(i, (simulator.get(watched[i]) & simulator.known(watched[i]) & EVERY_X) != 0);
    }
    if (from == From.POWER_UP && watched.length == 0) {
      int row = (int) (cycles % BLOCK_ROWS);
      if (row == 0) {
        blocks.add(new BitRows(BLOCK_ROWS, ports.length));
      }
      BitRows block = blocks.get(blocks.size() - 1);
      for (int i = 0; i < ports.length; i++) {
        block.words()[row * block.stride() + i / Long.SIZE] |= (simulator.get(ports[i]) & RUN) << i;
      }
    }
    cycles++;
    simulator.tick();
    if (inReset) {
      simulator.restart(
          constrained
              .registers()
              .subList(constrained.firstMonitor(), constrained.registers().size()));
    }
    if (lanesWithX != 0) {
      findSpoiled();
    }
  }

  /** Which of the watched literals have held. */
  BitSet met() {
    return met;
  }

  /** The state after the last edge, and how to get there. */
  Opening finish() {
    findSpoiled();
    if (from == From.POWER_UP && (spoiled & EVERY_X) != 0) {
      throw unknownInput();
    }
    boolean netlist = circuit.rtl() == null;
    boolean deposits =
        !netlist
            && anyRegister(
                leaf ->
                    (simulator.known(leaf) & RUN) != 0
                        && ((simulator.get(leaf) & RUN) != 0)
                            != ((simulator.known(leaf) & simulator.get(leaf) & FRESH) != 0));
    long lane = from == From.ANYWHERE ? EVERY_X : netlist || deposits ? RUN : FRESH;
    List<Register> registers = new ArrayList<>(constrained.registers());
    for (int r = 0; r < registers.size(); r++) {
      int leaf = registers.get(r).literal();
      if (r < leaves.length
          || (r >= constrained.firstMonitor() && !constrained.perTrace().get(r))) {
        boolean known = (simulator.known(leaf) & (r < leaves.length ? lane : RUN)) != 0;
        if (!known && netlist && r < leaves.length) {
          throw new BadInputException(
              source
                  + ": the value of "
                  + nameOf(r)
                  + " is neither shown nor fixed by the inputs; it depends on a register that may"
                  + " start at either value");
        }
        registers.set(
            r,
            registers
                .get(r)
                .startingAt(known ? Start.of((simulator.get(leaf) & RUN) != 0) : Start.UNKNOWN));
      }
    }
    if (cycles % BLOCK_ROWS != 0 && !blocks.isEmpty()) {
      blocks.add(blocks.remove(blocks.size() - 1).firstRows((int) (cycles % BLOCK_ROWS)));
    }
    boolean needsPowerUp =
        !netlist
            && !deposits
            && anyRegister(leaf -> (simulator.known(leaf) & (FRESH | USED)) == FRESH);
    return new Opening(
        new Prefix(circuit, powerUp, blocks, needsPowerUp),
        registers,
        deposits && from == From.POWER_UP);
  }

  /** Returns whether any register took a value from the observation. */
  private boolean compare(Observation seen) {
    boolean adopted = false;
    for (int r : seen.shown) {
      byte value = seen.register(r);
      if (value == Observation.UNKNOWN) {
        continue;
      }
      long shown = -(long) value;
      long known = simulator.known(visible[r]);
      if ((known & (simulator.get(visible[r]) ^ shown) & RUN) != 0) {
        if (seen.shownBy[r] >= 0 && (known & EVERY_X) != 0) {
          // The output is blamed, when it has had time to settle.
          continue;
        }
        throw (known & EVERY_X) == 0 ? unknownInput() : disagreement(seen, nameOf(r), value);
      }
      long open = ~known & ~(FRESH | USED);
      if (open != 0) {
        simulator.set(
            leaves[r],
            (simulator.get(leaves[r]) & ~open) | (shown & open),
            simulator.known(leaves[r]) | open);
        adopted = true;
        if (cycles == 0 && circuit.rtl() == null) {
          powerUp.set(r, powerUp.get(r).startingAt(Start.of(shown != 0)));
        }
      }
    }
    return adopted;
  }

  private void findSpoiled() {
    spoiled = 0;
    for (int leaf : leaves) {
      spoiled |= ~simulator.known(leaf) & -(simulator.known(leaf) & RUN);
    }
    spoiled &= ~(FRESH | USED | JOINED);
    lanesWithX = spoiled;
  }

  private BadInputException disagreement(Observation seen, String what, byte shown) {
    return new BadInputException(
        source
            + ": at "
            + moments.apply(seen.time)
            + ", "
            + what
            + " is "
            + shown
            + ", but the inputs before it give "
            + (1 - shown)
            + "\n  is this a run of the same design with the same parameters, from its start?");
  }

  private IntStream namedRegisters() {
    return circuit.registerNumbers().values().stream()
        .flatMapToInt(Arrays::stream)
        .filter(r -> r >= 0);
  }

  private static String nameOf(Word word, int bit) {
    return Text.quote(
        word.name() + (word.range() == null ? "" : "[" + word.range().index(bit) + "]"));
  }

  private BadInputException unknownInput() {
    int lane =
        Long.numberOfTrailingZeros(
            spoiled > (EVERY_X | (EVERY_X - 1)) || spoiled < 0 ? spoiled & ~EVERY_X : EVERY_X);
    return new BadInputException(
        source
            + ": at "
            + moments.apply(blamedTime[lane])
            + ", the input "
            + Text.quote(circuit.drivenPorts().get(blamedPort[lane]).name().toString())
            + " is x or z, and the state depends on it\n"
            + "  drive it in the testbench, or end the warm-up earlier");
  }

  private boolean anyRegister(IntPredicate test) {
    return Arrays.stream(leaves).anyMatch(test);
  }

  private String nameOf(int register) {
    Map<Name, int[]> numbers = circuit.registerNumbers();
    for (Word word : circuit.signals().registers()) {
      int bit = Arrays.stream(numbers.get(word.name())).boxed().toList().indexOf(register);
      if (bit >= 0) {
        return "the register " + nameOf(word, bit);
      }
    }
    return "an unnamed register";
  }
}
