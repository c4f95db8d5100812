package equistim.internal.emit;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Word;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a probe can read when it is bound to an instance below the top. An input of the top shows in
 * whichever signals of the instance have the same literals, however the wrapper packs them.
 */
final class Probe {
  private static final Pattern NAMED_LIKE_A_CLOCK = Pattern.compile("(?i).*(clk|clock|tck).*");
  private static final Pattern ELEMENT = Pattern.compile("[A-Za-z_][\\w$]*(\\[-?\\d+])+");

  private record Bit(Word word, int position) {}

  private final Circuit circuit;
  private final Rtl rtl;
  private final String instance;
  private final String module;
  private final String clock;
  private final List<Word> inside;
  private final Map<Integer, Bit> carriers = new HashMap<>();

  /** Takes {@code INSTANCE}, or {@code INSTANCE:CLOCK} with the instance's name for the clock. */
  Probe(Circuit circuit, String option) {
    this.circuit = circuit;
    List<String> parts = List.of(option.split(":", 2));
    instance = parts.get(0);
    Rtl source = circuit.rtl();
    Map<String, String> instances = source == null ? Map.of() : source.instances();
    String found = instances.get(instance);
    if (source == null || found == null) {
      throw new BadInputException(
          "--uvm-probe: there is no instance named "
              + Text.quote(instance)
              + " in "
              + Text.quote(circuit.name())
              + Text.didYouMean(instance, instances.keySet()));
    }
    rtl = source;
    module = Verilog.identifier(found);
    inside =
        circuit.signals().others().stream()
            .filter(word -> isBelow(word.name(), instance))
            .sorted(Comparator.comparing(word -> word.name().scope().size()))
            .toList();
    for (Word word : inside) {
      for (int position = 0; position < word.width(); position++) {
        if (!Aig.isConstant(word.bits()[position])) {
          carriers.putIfAbsent(word.bits()[position], new Bit(word, position));
        }
      }
    }
    clock = parts.size() == 2 ? namedClock(parts.get(1)) : findClock();
  }

  /** Says what a probe cannot see, or that it may be bound to the wrong module. */
  static void advise(Circuit circuit, UvmOptions options, Consumer<String> warnings) {
    if (options.probe() == null) {
      wrapped(circuit)
          .ifPresent(
              instance ->
                  warnings.accept(
                      "the probe is bound to "
                          + Text.quote(circuit.name())
                          + ", whose registers are all in "
                          + Text.quote(instance)
                          + "; if your bench contains only that, give --uvm-probe "
                          + Text.shell(instance)));
      return;
    }
    Probe probe = new Probe(circuit, options.probe());
    List<String> unseen =
        Stream.concat(
                circuit.drivenPorts().stream().filter(port -> probe.input(port).isEmpty()),
                circuit.signals().registers().stream()
                    .filter(register -> probe.register(register).isEmpty()))
            .map(word -> word.name().path())
            .distinct()
            .toList();
    if (!unseen.isEmpty()) {
      warnings.accept(
          "the probe in "
              + Text.quote(probe.instance)
              + " cannot see "
              + Text.some(unseen, 8)
              + "; it does not check them, and hand-over takes them for x");
    }
  }

  String module() {
    return module;
  }

  String clock() {
    return clock;
  }

  /** The register's reference below the instance; empty if it has none. */
  String register(Word register) {
    String reference = rtl.references().getOrDefault(register.name(), "");
    if (reference.startsWith(instance + ".")) {
      return reference.substring(instance.length() + 1);
    }
    return reference.isEmpty() ? "" : input(register);
  }

  /** An expression of the instance that equals the word; empty if there is none. */
  String input(Word port) {
    Optional<Word> whole =
        inside.stream().filter(word -> Arrays.equals(word.bits(), port.bits())).findFirst();
    if (whole.isPresent()) {
      return spell(whole.get().name());
    }
    List<String> pieces = new ArrayList<>();
    for (int low = 0, width; low < port.width(); low += width) {
      int flip = carriers.containsKey(port.bits()[low]) ? 0 : 1;
      Bit bit = carriers.get(port.bits()[low] ^ flip);
      if (bit == null) {
        return "";
      }
      width = 1;
      while (low + width < port.width()
          && bit.position + width < bit.word.width()
          && bit.word.bits()[bit.position + width] == (port.bits()[low + width] ^ flip)) {
        width++;
      }
      // A shift suits every packed type, and a part select only a plain vector.
      pieces.add(
          (flip == 0 ? "" : "~")
              + (width + "'(" + spell(bit.word.name()) + " >> " + bit.position + ")"));
    }
    Collections.reverse(pieces);
    return "{" + String.join(", ", pieces) + "}";
  }

  /** The child of the top that holds all the registers, if one does. */
  private static Optional<String> wrapped(Circuit circuit) {
    List<Word> registers = circuit.signals().registers();
    return circuit.rtl() == null || registers.isEmpty()
        ? Optional.empty()
        : circuit.rtl().instances().keySet().stream()
            .filter(path -> registers.stream().allMatch(word -> isBelow(word.name(), path)))
            .min(Comparator.comparing(String::length));
  }

  private static boolean isBelow(Name name, String instance) {
    return name.path().startsWith(instance + ".");
  }

  private String namedClock(String name) {
    if (!Arrays.stream(name.split("\\.", -1)).allMatch(Verilog::isSimple)) {
      throw new BadInputException(
          "--uvm-probe takes a SystemVerilog name for the clock, not " + Text.quote(name));
    }
    return name;
  }

  /** A clock has no literal of its own, so only its name can tell. */
  private String findClock() {
    if (circuit.clock() == null) {
      return "1'b0";
    }
    List<Name> named =
        inside.stream()
            .filter(word -> word.width() == 1)
            .map(Word::name)
            .filter(name -> NAMED_LIKE_A_CLOCK.matcher(name.leaf()).matches())
            .toList();
    List<String> nearest =
        named.stream()
            .filter(name -> name.scope().size() == named.get(0).scope().size())
            .map(this::spell)
            .toList();
    if (nearest.contains(circuit.clock().name())) {
      return circuit.clock().name();
    }
    if (nearest.size() != 1) {
      throw new BadInputException(
          "--uvm-probe: cannot tell which signal of "
              + Text.quote(instance)
              + " is the clock\n  name it, as in --uvm-probe "
              + Text.shell(instance + ":" + (nearest.isEmpty() ? "clk" : nearest.get(0))));
    }
    return nearest.get(0);
  }

  private String spell(Name name) {
    String reference = rtl.references().getOrDefault(name, "");
    if (reference.startsWith(instance + ".")) {
      return reference.substring(instance.length() + 1);
    }
    return Arrays.stream(name.path().substring(instance.length() + 1).split("\\.", -1))
            .map(part -> ELEMENT.matcher(part).matches() ? part : Verilog.identifier(part))
            .collect(Collectors.joining("."))
        + name.subscripts();
  }
}
