package equistim.internal.bus;

import static java.util.Objects.requireNonNullElse;

import equistim.error.BadInputException;
import equistim.internal.bus.PortFinder.Candidate;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Graft;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Attaches checkers to the ports of a design. A checker is read as a design of its own, and grafted
 * on as gates, so no testbench needs its source.
 */
public final class Buses {
  private final Circuit circuit;
  private final Modules modules;
  private final Consumer<String> warnings;
  private final PortFinder finder;
  private final AigBuilder aig;
  private final List<Bus> buses = new ArrayList<>();

  private Buses(Circuit circuit, Modules modules, Consumer<String> warnings) {
    this.circuit = circuit;
    this.modules = modules;
    this.warnings = warnings;
    finder = new PortFinder(circuit);
    aig = new AigBuilder("the buses", circuit.aig());
  }

  /** The circuit with the buses that the options name. Its own literals stay valid. */
  public static Circuit attach(
      Circuit circuit, List<BusOption> options, Modules modules, Consumer<String> warnings) {
    if (options.isEmpty()) {
      return circuit;
    }
    Buses attached = new Buses(circuit, modules, warnings);
    options.forEach(attached::add);
    return circuit.with(attached.aig.build(), List.copyOf(attached.buses));
  }

  static BadInputException error(BusOption option, String cause) {
    return new BadInputException(
        "--bus " + Text.shell(Text.printable(option.toString())) + ": " + cause);
  }

  static boolean isConstant(Word word) {
    return Arrays.stream(word.bits()).allMatch(Aig::isConstant);
  }

  private void add(BusOption option) {
    Protocol protocol = Protocol.of(option);
    List<Candidate> chosen = new Choice(circuit, finder, protocol, option, aig).buses();
    boolean bothWays = chosen.stream().map(Candidate::role).distinct().count() > 1;
    for (Candidate candidate : chosen) {
      for (Word alien : finder.named(candidate, protocol.unless())) {
        warnings.accept(
            Text.quote(alien.name().toString())
                + " is no part of "
                + protocol.kind()
                + ", so no rule reads it; this looks like another protocol");
      }
      String stem = candidate.stem().replaceFirst("[_.]+$", "");
      String name =
          (stem.isEmpty() ? protocol.kind().replaceAll("\\W", "_") : stem)
              + (!bothWays ? "" : candidate.role() == Bus.Role.REQUESTER ? "_in" : "_out")
              + candidate.element();
      int lanes = lanes(protocol, candidate);
      for (int lane = 0; lane < lanes; lane++) {
        buses.add(
            bus(
                unique(lanes == 1 ? name : name + "[" + lane + "]"),
                option,
                protocol,
                candidate,
                ports(option, protocol, candidate, lane, lanes)));
      }
    }
  }

  /** Several buses are concatenated where the required single bits are all vectors of one width. */
  private static int lanes(Protocol protocol, Candidate candidate) {
    int[] widths =
        protocol.pins().stream()
            .filter(pin -> pin.absent() == null && !pin.isVector())
            .flatMap(pin -> candidate.words().getOrDefault(pin.name(), List.of()).stream())
            .mapToInt(Word::width)
            .distinct()
            .toArray();
    return widths.length == 1 ? widths[0] : 1;
  }

  /** One lane's share of each port. */
  private static Map<String, Word> ports(
      BusOption option, Protocol protocol, Candidate candidate, int lane, int lanes) {
    Map<String, Word> ports = new LinkedHashMap<>();
    for (Protocol.Pin pin : protocol.pins()) {
      List<Word> shares = new ArrayList<>();
      for (Word word : candidate.words().getOrDefault(pin.name(), List.of())) {
        if (word.width() % lanes != 0) {
          throw error(
              option,
              Text.quote(word.declaration())
                  + " cannot be shared out among "
                  + lanes
                  + " buses\n  give --bus for each, and map its ports to selects");
        }
        shares.add(share(word, lane, lanes));
      }
      if (shares.size() == 1) {
        ports.put(pin.name(), shares.get(0));
      } else if (!shares.isEmpty()) {
        String name =
            shares.stream()
                .map(word -> word.name().toString())
                .collect(Collectors.joining(", ", "{", "}"));
        int[] bits =
            Word.bitsOf(
                IntStream.range(0, shares.size())
                    .mapToObj(i -> shares.get(shares.size() - 1 - i))
                    .toList());
        ports.put(pin.name(), new Word(Name.of(name), bits, null, false, Map.of()));
      }
    }
    return ports;
  }

  private static Word share(Word word, int lane, int lanes) {
    if (lanes == 1) {
      return word;
    }
    int width = word.width() / lanes;
    int low = lane * width;
    Word.Range range = requireNonNullElse(word.range(), new Word.Range(word.width() - 1, 0));
    String select = (width == 1 ? "" : range.index(low + width - 1) + ":") + range.index(low);
    return new Word(
        Name.of(word.name() + "[" + select + "]"),
        Arrays.copyOfRange(word.bits(), low, low + width),
        null,
        false,
        Map.of());
  }

  private Bus bus(
      String name,
      BusOption option,
      Protocol protocol,
      Candidate candidate,
      Map<String, Word> ports) {
    Map<String, int[]> bits = new HashMap<>();
    Map<String, String> parameters = new HashMap<>();
    List<Word> handshake = new ArrayList<>();
    for (Protocol.Pin pin : protocol.pins()) {
      Word port = ports.get(pin.name());
      int[] own = port == null ? new int[1] : aligned(pin, port);
      if (port != null) {
        bits.put(pin.name(), own);
      }
      parameters.put(protocol.widthOf(pin), Integer.toString(own.length));
      parameters.put("HAS_" + pin.name().toUpperCase(Locale.ROOT), port == null ? "0" : "1");
      if (pin.marks().contains("handshake")) {
        handshake.addAll(candidate.words().getOrDefault(pin.name(), List.of()));
      }
    }
    handshake.removeIf(Buses::isConstant);
    requireFirstClock(option, handshake);
    requireUnclaimed(option, protocol, candidate.role(), ports);
    parameters.keySet().retainAll(protocol.parameters());
    Path file = protocol.file();
    Circuit checker =
        file == null
            ? modules.read(protocol.source(), protocol.text(), parameters)
            : modules.read(file, parameters);
    int[] inputs =
        checker.signals().inputs().stream()
            .flatMapToInt(input -> Arrays.stream(connect(option, protocol, input, ports, bits)))
            .toArray();
    Graft graft = new Graft(aig, checker, inputs);
    Channel.of(checker, protocol.source()); // Refuses faulty outputs before the long work.
    return new Bus(
        name,
        protocol.kind(),
        candidate.role(),
        ports,
        List.copyOf(handshake),
        checker,
        inputs,
        graft.registers(),
        new Rules(protocol, name, candidate.role(), graft).of(checker),
        checker.signals().outputs().stream().map(output -> graft.word(name, output)).toList());
  }

  /** An address that is declared as {@code [11:2]} has two zeros below it. */
  private static int[] aligned(Protocol.Pin pin, Word port) {
    Word.Range range = port.range();
    int zeros =
        pin.marks().contains("address") && range != null && range.left() >= range.right()
            ? Math.max(0, Math.min(range.right(), Long.SIZE))
            : 0;
    return IntStream.concat(Arrays.stream(new int[zeros]), Arrays.stream(port.bits())).toArray();
  }

  private static int[] connect(
      BusOption option,
      Protocol protocol,
      Word input,
      Map<String, Word> ports,
      Map<String, int[]> bits) {
    String name = input.name().toString();
    Protocol.Pin pin =
        protocol.pins().stream()
            .filter(marked -> marked.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        protocol.source()
                            + ": mark the input "
                            + Text.quote(name)
                            + " as (* requester *) or (* responder *)"));
    Word port = ports.get(name);
    int[] own = bits.get(name);
    if (port == null || own == null) {
      return BitVectors.constant(requireNonNullElse(pin.absent(), BigInteger.ZERO), input.width());
    }
    if (IntStream.range(input.width(), own.length).anyMatch(bit -> own[bit] != Aig.FALSE)) {
      throw error(
          option,
          Text.quote(port.name().toString())
              + " has "
              + Text.count(own.length, "bit")
              + ", but "
              + name
              + " has "
              + input.width()
              + "\n  map it to a select, as in --bus "
              + Text.shell(
                  option + "," + name + "=" + port.name() + "[" + (input.width() - 1) + ":0]"));
    }
    return BitVectors.resize(own, input.width(), false);
  }

  private void requireUnclaimed(
      BusOption option, Protocol protocol, Bus.Role role, Map<String, Word> ports) {
    for (Bus other : buses) {
      if (other.kind().equals(protocol.kind())
          && other.role() == role
          && Arrays.equals(
              Word.bitsOf(List.copyOf(other.ports().values())),
              Word.bitsOf(List.copyOf(ports.values())))) {
        throw error(option, "these ports are already the bus " + Text.quote(other.name()));
      }
    }
  }

  /** Stimuli change once in a cycle of the first clock, so no other can have a bus. */
  private void requireFirstClock(BusOption option, List<Word> handshake) {
    Rtl rtl = circuit.rtl();
    if (rtl == null || rtl.timing().clocks().size() < 2) {
      return;
    }
    String first = Text.quote(rtl.timing().clocks().get(0).clock().name());
    Aig built = aig.build();
    BitSet read =
        built.cone(
            new Cones(built, circuit.registers())
                .registersAmong(built.cone(Word.bitsOf(handshake))).stream()
                    .map(r -> circuit.registers().get(r).next())
                    .toArray());
    if (Arrays.stream(rtl.phase()).anyMatch(leaf -> read.get(Aig.node(leaf)))) {
      throw error(
          option,
          "these ports follow another clock than "
              + first
              + ", which counts the cycles\n  give their --clock first");
    }
    warnings.accept("the design has several clocks, and every bus is taken to run on " + first);
  }

  private String unique(String wanted) {
    List<String> taken = buses.stream().map(Bus::name).toList();
    String name = wanted;
    for (int suffix = 2; taken.contains(name); suffix++) {
      name = wanted + "_" + suffix;
    }
    return name;
  }
}
