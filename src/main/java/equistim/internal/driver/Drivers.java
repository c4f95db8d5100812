package equistim.internal.driver;

import equistim.error.BadInputException;
import equistim.internal.bus.Modules;
import equistim.internal.circuit.Agent;
import equistim.internal.circuit.Agents;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Graft;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.constrain.Constraint;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the models of drivers to the constraints. The design's inputs stay inputs, and one
 * assumption for each driver ties them to its model, so every format and warm-up works as before. A
 * payload needs no second copy in the model: the pin itself is free when an item starts, and is the
 * item's field.
 */
public final class Drivers {
  private final Constrained base;
  private final AigBuilder aig;
  private final List<Register> registers;
  private final BitSet perTrace;
  private final List<Constrained.Item> items;
  private final List<Agent> agents = new ArrayList<>();
  private final List<Integer> inputs = new ArrayList<>();
  private final Map<Integer, Integer> previous = new LinkedHashMap<>();
  private final Map<Word, String> owners = new HashMap<>();
  private int resting = Aig.TRUE;

  private Drivers(Constrained base, Aig continued) {
    this.base = base;
    aig = new AigBuilder("the drivers", continued);
    registers = new ArrayList<>(base.registers());
    perTrace = (BitSet) base.perTrace().clone();
    items = new ArrayList<>(base.items());
  }

  public static Constrained attach(
      Constrained constrained,
      List<DriverOption> options,
      Modules modules,
      Consumer<String> warnings) {
    if (options.isEmpty()) {
      return constrained;
    }
    Aig continued = constrained.aig();
    List<Model> models = new ArrayList<>();
    for (DriverOption option : options) {
      Model.Found found =
          Model.find(option, constrained.circuit().with(continued, List.of()), modules, warnings);
      models.addAll(found.models());
      continued = found.aig();
    }
    Drivers drivers = new Drivers(constrained, continued);
    models.forEach(drivers::add);
    drivers.requireEveryInput();
    return drivers.finish();
  }

  private void add(Model model) {
    Circuit own = model.circuit();
    Map<String, Word> connected = new LinkedHashMap<>();
    own.signals()
        .inputs()
        .forEach(port -> connected.put(port.name().toString(), port.with(connect(model, port))));
    Graft graft = new Graft(aig, own, Word.bitsOf(List.copyOf(connected.values())));
    graft.registers().forEach(register -> keep(register, true));
    Map<String, Word> outputs = new LinkedHashMap<>();
    own.signals()
        .outputs()
        .forEach(port -> outputs.put(port.name().toString(), graft.word(model.name(), port)));

    int start = bit(model, connected, Model.START, Aig.FALSE);
    int busy = bit(model, outputs, Model.BUSY, Aig.FALSE);
    if (start != Aig.FALSE && aig.build().cone(busy).get(Aig.node(start))) {
      throw model
          .option()
          .error("'busy' is for the cycles after an item's first, so it must not read 'start'");
    }
    int legal = aig.and(bit(model, outputs, Model.LEGAL, Aig.TRUE), spaced(model, start, busy));
    for (Circuit.Assumption assumption : own.assumptions()) {
      legal = aig.and(legal, graft.literal(assumption.literal()));
    }
    List<Agent.Pin> pins = new ArrayList<>();
    int shown = Aig.TRUE;
    for (Map.Entry<String, Word> output : outputs.entrySet()) {
      String name = output.getKey();
      String pin = name.replaceFirst("^" + Model.USES, "");
      int used = bit(model, outputs, Model.USES + pin, Aig.TRUE);
      if (name.equals(Model.BUSY) || name.equals(Model.LEGAL)) {
        continue;
      }
      if (name.equals(pin)) {
        Word word = control(model, pin, output.getValue());
        int equal = equal(word.bits(), output.getValue().bits());
        legal = aig.and(legal, equal);
        shown = aig.and(shown, aig.or(Aig.not(used), equal));
        pins.add(new Agent.Pin(word, used, false));
      } else if (!outputs.containsKey(pin)) {
        for (Word word : claim(model, model.words().get(pin))) {
          legal = aig.and(legal, carried(model, word, start, used));
          pins.add(new Agent.Pin(word, used, true));
        }
      }
    }
    resting = aig.and(resting, atRest(shown, start, graft.registers()));
    items.add(
        new Constrained.Item(
            Constraint.Kind.ASSUME,
            null,
            "--driver " + Text.shell(Text.printable(model.option().toString())),
            legal,
            1,
            List.of()));
    agents.add(
        new Agent(
            model.name(),
            model.option().toString(),
            model.option().item(),
            model.option().responses(),
            model.option().habits(),
            start,
            busy,
            List.copyOf(pins),
            connected.values().stream()
                .filter(word -> word.name().toString().startsWith(Model.FIELD))
                .toList()));
  }

  /** The literals for one input of a model. */
  private int[] connect(Model model, Word port) {
    String name = port.name().toString();
    if (name.equals(Model.START) || name.startsWith(Model.FIELD)) {
      int[] leaves = IntStream.range(0, port.width()).map(bit -> aig.leaf()).toArray();
      Arrays.stream(leaves).forEach(inputs::add);
      return leaves;
    }
    String pin = name.replaceFirst("^" + Model.LAST, "");
    Word word = model.words().get(pin);
    if (word != null && model.option().isFile()) {
      requireWidth(model, word, port);
    }
    int[] bits = word == null ? model.absent().getOrDefault(pin, new int[1]) : word.bits();
    return BitVectors.resize(name.equals(pin) ? bits : last(bits), port.width(), false);
  }

  private Word control(Model model, String pin, Word output) {
    Word word = model.words().get(pin);
    if (word == null) {
      throw model.option().error("the model drives " + pin + ", and the design has no such port");
    }
    List<Word> claimed = claim(model, word);
    if (claimed.size() != 1) {
      throw model.option().error(pin + " must be one input of the design");
    }
    requireWidth(model, word, output);
    return claimed.get(0);
  }

  /** The inputs of the design that make up a word, each of which only one driver may drive. */
  private List<Word> claim(Model model, @Nullable Word word) {
    int[] bits =
        word == null
            ? new int[0]
            : Arrays.stream(word.bits()).filter(bit -> !Aig.isConstant(bit)).distinct().toArray();
    BitSet wanted = new BitSet();
    Arrays.stream(bits).forEach(wanted::set);
    List<Word> parts =
        base.circuit().signals().inputs().stream()
            .filter(input -> Arrays.stream(input.bits()).allMatch(wanted::get))
            .toList();
    if (word != null && Word.bitsOf(parts).length != bits.length) {
      throw model
          .option()
          .error(
              "a driver drives whole inputs, and "
                  + Text.quote(word.name().toString())
                  + " is none");
    }
    for (Word part : parts) {
      String other = owners.put(part, model.name());
      if (other != null) {
        throw model
            .option()
            .error(
                Text.quote(part.name().toString())
                    + " already has the driver "
                    + Text.quote(other));
      }
    }
    return parts;
  }

  /** A payload is free when an item starts to use it, then held, and otherwise at rest. */
  private int carried(Model model, Word word, int start, int used) {
    int held = equal(word.bits(), last(word.bits()));
    int rests = model.option().habits().zeroes() ? Aig.not(aig.any(word.bits())) : held;
    return aig.mux(used, aig.or(start, held), rests);
  }

  /**
   * No item starts before the driver can have got it. A trace begins with the driver asking for
   * one, unless the reset was too recent for that.
   */
  private int spaced(Model model, int start, int busy) {
    if (start == Aig.FALSE) {
      return Aig.TRUE;
    }
    Agent.Habits habits = model.option().habits();
    int quiet = Aig.not(aig.or(start, busy));
    int rested = Aig.TRUE;
    for (int cycles = 1; cycles <= habits.after() + habits.before(); cycles++) {
      rested = delayed(aig.and(quiet, rested), cycles <= habits.after(), true);
    }
    int awake = Aig.TRUE;
    for (int cycles = 1; cycles <= habits.startup() + habits.before(); cycles++) {
      awake = delayed(awake, false, false);
    }
    return aig.or(Aig.not(start), aig.all(Aig.not(busy), rested, awake));
  }

  /** A literal's value while the model is as it starts, no item begins, and no pin has changed. */
  private int atRest(int literal, int start, List<Register> state) {
    Aig built = aig.build();
    int[] images = IntStream.range(0, built.size()).map(node -> 2 * node).toArray();
    inputs.forEach(leaf -> images[Aig.node(leaf)] = Aig.FALSE);
    images[Aig.node(start)] = Aig.FALSE;
    state.forEach(
        register ->
            images[Aig.node(register.literal())] =
                register.start() == Start.ONE ? Aig.TRUE : Aig.FALSE);
    previous.forEach((pin, last) -> images[Aig.node(last)] = pin);
    aig.copy(built, built.cone(literal), images);
    return Aig.image(images, literal);
  }

  /** What the bench does with an input that no driver has, only an assumption can say. */
  private void requireEveryInput() {
    BitSet read =
        new Cones(
                base.aig(), base.registers().subList(base.firstMonitor(), base.registers().size()))
            .nodes(
                base.items().stream()
                    .filter(item -> item.kind() == Constraint.Kind.ASSUME)
                    .mapToInt(Constrained.Item::literal)
                    .toArray());
    List<Word> unread = base.unreadInputs();
    List<String> open =
        base.circuit().signals().inputs().stream()
            .filter(input -> !owners.containsKey(input) && !unread.contains(input))
            .filter(input -> Arrays.stream(input.bits()).noneMatch(bit -> read.get(Aig.node(bit))))
            .map(input -> input.name().toString())
            .toList();
    if (!open.isEmpty()) {
      throw new BadInputException(
          "no --driver drives "
              + Text.some(open, 8)
              + "\n  add one, or say what your bench holds there, as in --assume "
              + Text.shell(Text.printable(open.get(0)) + " == 0"));
    }
  }

  private Constrained finish() {
    int rests = aig.and(resting, base.agents().resting());
    return new Constrained(
        base.circuit(),
        aig.build(),
        List.copyOf(registers),
        List.copyOf(items),
        perTrace,
        base.probe(),
        base.biases(),
        base.assertions(),
        new Agents(
            List.copyOf(agents), inputs.stream().mapToInt(Integer::intValue).toArray(), rests));
  }

  /** The values of the cycle before, which a warm-up brings up to date. */
  private int[] last(int[] bits) {
    return Arrays.stream(bits)
        .map(bit -> previous.computeIfAbsent(bit, next -> delayed(next, false, false)))
        .toArray();
  }

  private int delayed(int next, boolean first, boolean ofTheTrace) {
    int leaf = aig.leaf();
    keep(new Register(leaf, next, Start.of(first)), ofTheTrace);
    return leaf;
  }

  private void keep(Register register, boolean ofTheTrace) {
    perTrace.set(registers.size(), ofTheTrace);
    registers.add(register);
  }

  private int equal(int[] left, int[] right) {
    return aig.all(
        IntStream.range(0, left.length).map(i -> Aig.not(aig.xor(left[i], right[i]))).toArray());
  }

  private static int bit(Model model, Map<String, Word> ports, String name, int otherwise) {
    Word port = ports.get(name);
    if (port != null && port.width() != 1) {
      throw model.option().error("the model's port " + Text.quote(name) + " must be one bit");
    }
    return port == null ? otherwise : port.bits()[0];
  }

  private static void requireWidth(Model model, Word word, Word port) {
    if (word.width() != port.width()) {
      throw model
          .option()
          .error(
              Text.quote(word.name().toString())
                  + " has "
                  + Text.count(word.width(), "bit")
                  + ", and the model's "
                  + Text.quote(port.name().leaf())
                  + " has "
                  + port.width());
    }
  }
}
