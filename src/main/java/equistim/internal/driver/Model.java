package equistim.internal.driver;

import equistim.error.BadInputException;
import equistim.internal.bus.Buses;
import equistim.internal.bus.Modules;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Word;
import equistim.internal.files.Io;
import equistim.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The model of a driver, and the design's word for each name that its ports use.
 *
 * @param words by those names; a built-in model's has none where the design lacks the port
 * @param absent what a built-in model reads for such a port
 */
record Model(
    String name,
    DriverOption option,
    Circuit circuit,
    Map<String, Word> words,
    Map<String, int[]> absent) {
  static final String START = "start";
  static final String BUSY = "busy";
  static final String LEGAL = "legal";
  static final String FIELD = "item_";
  static final String LAST = "last_";
  static final String USES = "uses_";

  /** The models of one option, and a graph that continues the design's and has their words. */
  record Found(List<Model> models, Aig aig) {}

  static Found find(
      DriverOption option, Circuit design, Modules modules, Consumer<String> warnings) {
    if (option.isFile()) {
      return new Found(List.of(own(option, design, modules)), design.aig());
    }
    Circuit attached;
    try {
      attached = Buses.attach(design, List.of(option.ports()), modules, warnings);
    } catch (BadInputException e) {
      throw DriverOption.reworded(e);
    }
    List<Model> models =
        attached.buses().stream()
            .filter(bus -> bus.role() == Bus.Role.REQUESTER)
            .map(bus -> builtIn(option, bus, modules))
            .toList();
    if (models.isEmpty()) {
      throw option.error(
          "the model is of a requester, and on these ports that is the design"
              + "\n  give the .sv file of a model of your responder, or use --uvm-pins");
    }
    return new Found(models, attached.aig());
  }

  private static Model builtIn(DriverOption option, Bus bus, Modules modules) {
    String file = bus.kind() + ".sv";
    String text = Io.resource("/equistim/templates/drivers/" + file);
    Map<String, String> parameters = new HashMap<>(linger(option));
    if (!parameters.isEmpty() && !text.contains("LINGER")) {
      throw option.error("this model has no linger");
    }
    if (text.contains("PIPELINED")) {
      parameters.put("PIPELINED", bus.ports().containsKey("stall") ? "1" : "0");
    }
    Map<String, int[]> absent = new HashMap<>();
    int offset = 0;
    for (Word input : bus.checker().signals().inputs()) {
      absent.put(
          input.name().toString(),
          Arrays.copyOfRange(bus.inputs(), offset, offset + input.width()));
      offset += input.width();
    }
    return new Model(bus.name(), option, modules.read(file, text, parameters), bus.ports(), absent);
  }

  private static Model own(DriverOption option, Circuit design, Modules modules) {
    Path file = Path.of(option.ports().kind());
    Circuit circuit = modules.read(file, linger(option));
    if (circuit.checks().stream().anyMatch(check -> check.kind() == Check.Kind.ASSUME)) {
      throw option.error("a model says what an item may be in its output 'legal', not by assume");
    }
    Map<String, Word> words = new HashMap<>();
    List<String> unused = new ArrayList<>(option.ports().mapped().keySet());
    for (Word port :
        Stream.concat(circuit.signals().inputs().stream(), circuit.signals().outputs().stream())
            .toList()) {
      String name = port.name().toString();
      if (!Set.of(START, BUSY, LEGAL).contains(name) && !name.startsWith(FIELD)) {
        String pin = name.replaceFirst("^(" + LAST + "|" + USES + ")", "");
        unused.remove(pin.toLowerCase(Locale.ROOT));
        words.put(pin, port(option, design, pin));
      }
    }
    if (!unused.isEmpty()) {
      throw option.error(
          Text.quote(unused.get(0))
              + " is no port of the model, and none of before, after, linger, startup, rest, item"
              + " and responses");
    }
    String stem = option.ports().prefix().replaceFirst("[_.]+$", "");
    String name =
        stem.isEmpty() ? String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "") : stem;
    return new Model(name, option, circuit, words, Map.of());
  }

  /** The port that is mapped to a name, or else has it after the prefix. */
  private static Word port(DriverOption option, Circuit design, String pin) {
    List<Word> ports =
        Stream.concat(design.signals().inputs().stream(), design.signals().outputs().stream())
            .toList();
    String wanted =
        option
            .ports()
            .mapped()
            .getOrDefault(pin.toLowerCase(Locale.ROOT), option.ports().prefix() + pin);
    return Stream.concat(
            ports.stream().filter(port -> port.name().toString().equals(wanted)),
            ports.stream().filter(port -> key(port.name().toString()).equals(key(wanted))))
        .findFirst()
        .orElseThrow(
            () ->
                option.error(
                    "the design has no port "
                        + Text.quote(wanted)
                        + Text.didYouMean(
                            wanted, ports.stream().map(port -> port.name().toString()).toList())
                        + "\n  map it by adding ,"
                        + pin
                        + "=PORT; a field of the item starts with "
                        + FIELD));
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\W_]", "");
  }

  private static Map<String, String> linger(DriverOption option) {
    int cycles = option.habits().linger();
    return cycles == 0 ? Map.of() : Map.of("LINGER", Integer.toString(cycles));
  }
}
