package equistim.internal.bus;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Signals;
import equistim.internal.circuit.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the ports of a protocol by their names. A name is a <em>stem</em> and then one of a pin's
 * names, with perhaps a mark of its direction at either end: {@code i_wb_cyc} and {@code wb_ack_o}
 * both have the stem {@code wb}. The ports that share a stem, and whose directions put us on the
 * same side, are one candidate for a bus.
 */
final class PortFinder {
  private static final Pattern LEADING = Pattern.compile("(?i)^[io]_(?=.)");
  private static final Pattern TRAILING = Pattern.compile("(?i)(?<=.)_(?:[io]|in|out)$");

  /** A bus of two structures, one for each direction, has these between its stem and its pins. */
  private static final Pattern HALF =
      Pattern.compile("(?i)(?:^|(?<=_))(?:req|resp|rsp)(_[io])?\\.");

  private static final Pattern DIRECTED_SCOPE = Pattern.compile("(?i)_[io]\\.");

  /**
   * Ports that may be a bus.
   *
   * @param stem as the design spells it, with the separator that follows it
   * @param element the subscripts that the ports have, if they are elements of arrays
   * @param words for each pin, all the words that could be it
   */
  record Candidate(String stem, String element, Bus.Role role, Map<String, List<Word>> words) {
    /** The required pins that nothing stands for. A group that is absent as a whole is no lack. */
    List<Protocol.Pin> missing(Protocol protocol) {
      List<Protocol.Pin> required =
          protocol.pins().stream().filter(pin -> pin.absent() == null).toList();
      Set<String> groups =
          required.stream()
              .filter(pin -> words.containsKey(pin.name()))
              .map(Protocol.Pin::group)
              .collect(Collectors.toSet());
      return required.stream()
          .filter(pin -> !words.containsKey(pin.name()))
          .filter(pin -> pin.group().isEmpty() || groups.isEmpty() || groups.contains(pin.group()))
          .toList();
    }

    List<Word> all() {
      return words.values().stream().flatMap(List::stream).toList();
    }
  }

  private final BitSet driven;
  private final List<Word> ports;
  private final Map<String, Boolean> isInput = new LinkedHashMap<>();

  PortFinder(Circuit circuit) {
    Signals signals = circuit.signals();
    driven = circuit.aig().cone(circuit.inputs());
    Set<Name> inputs = signals.inputs().stream().map(Word::name).collect(Collectors.toSet());
    Set<Name> outputs = signals.outputs().stream().map(Word::name).collect(Collectors.toSet());
    List<Word> whole =
        Stream.concat(signals.inputs().stream(), signals.outputs().stream())
            .filter(word -> inputs.contains(word.name()) != outputs.contains(word.name()))
            .toList();
    whole.forEach(word -> isInput.put(word.name().toString(), inputs.contains(word.name())));
    ports = new ArrayList<>(whole);
    for (Word member : signals.others()) {
      String name = member.name().toString();
      for (int dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) {
        Boolean input = isInput.get(name.substring(0, dot));
        if (input != null) {
          ports.add(member);
          isInput.put(name, input);
          break;
        }
      }
    }
  }

  /** The ports, and the members of those that are packed structures. */
  List<Word> ports() {
    return ports;
  }

  /** Whether the stimuli drive a word: it is an input, or an expression of nothing but inputs. */
  boolean isDriven(Word word, Aig aig) {
    Boolean input = isInput.get(word.name().toString());
    return input != null
        ? input
        : aig.cone(word.bits()).stream().allMatch(n -> n == 0 || aig.isGate(n) || driven.get(n))
            && !Arrays.stream(word.bits()).allMatch(Aig::isConstant);
  }

  /** The side that we play, if this word is that pin. */
  static Bus.Role role(Protocol.Pin pin, boolean isDriven) {
    return isDriven == (pin.side() == Bus.Role.REQUESTER) ? Bus.Role.REQUESTER : Bus.Role.RESPONDER;
  }

  /** Every candidate whose ports start with a prefix, in the order of the ports. */
  List<Candidate> candidates(Protocol protocol, String prefix) {
    Map<List<Object>, Candidate> found = new LinkedHashMap<>();
    for (Word word : ports) {
      boolean input = Boolean.TRUE.equals(isInput.get(word.name().toString()));
      for (Protocol.Pin pin : protocol.pins()) {
        Optional<String> stem =
            pin.marks().contains("rest") ? Optional.empty() : stem(word, pin.names(), prefix);
        if (stem.isPresent()) {
          Bus.Role role = role(pin, input);
          String element = word.name().subscripts();
          found
              .computeIfAbsent(
                  List.of(key(stem.get()), element, role),
                  key -> new Candidate(stem.get(), element, role, new LinkedHashMap<>()))
              .words
              .computeIfAbsent(pin.name(), name -> new ArrayList<>())
              .add(word);
        }
      }
    }
    return List.copyOf(found.values());
  }

  /** The ports of a candidate's stem that have one of these names. */
  List<Word> named(Candidate candidate, List<String> names) {
    return ports.stream()
        .filter(
            word ->
                stem(word, names, "")
                    .filter(stem -> key(stem).equals(key(candidate.stem)))
                    .isPresent())
        .toList();
  }

  /** The ports of a candidate's stem that go the way of a pin, and are no other bus's. */
  List<Word> rest(Candidate candidate, Protocol.Pin pin, List<Candidate> others) {
    String stem = lower(candidate.stem);
    BitSet taken = new BitSet();
    candidate.all().stream()
        .filter(word -> goes(word, pin, candidate))
        .forEach(word -> Arrays.stream(word.bits()).forEach(taken::set));
    List<Word> rest = new ArrayList<>();
    for (Word word : key(stem).isEmpty() ? List.<Word>of() : ports) {
      String name = lower(plain(word));
      if (name.startsWith(stem)
          && word.name().subscripts().equals(candidate.element)
          && goes(word, pin, candidate)
          && Arrays.stream(word.bits()).noneMatch(taken::get)
          && others.stream().noneMatch(other -> other.all().contains(word))
          && others.stream()
              .map(other -> lower(other.stem))
              .noneMatch(other -> other.length() > stem.length() && name.startsWith(other))) {
        rest.add(word);
        Arrays.stream(word.bits()).forEach(taken::set);
      }
    }
    return rest;
  }

  /** A stem with nothing in it that the ports of one bus may spell differently. */
  static String key(String stem) {
    return lower(stem).replaceAll("[_.]", "");
  }

  /** A prefix as a stem would spell it. */
  static String plain(String prefix) {
    String unmarked = LEADING.matcher(prefix).replaceFirst("");
    return DIRECTED_SCOPE.matcher(HALF.matcher(unmarked).replaceFirst("")).replaceAll(".");
  }

  private static String plain(Word word) {
    return plain(word.name().path());
  }

  private boolean goes(Word word, Protocol.Pin pin, Candidate candidate) {
    return role(pin, Boolean.TRUE.equals(isInput.get(word.name().toString()))) == candidate.role;
  }

  /** What comes before the longest of the names that a word's name ends with. */
  private static Optional<String> stem(Word word, List<String> names, String prefix) {
    String whole = plain(word);
    String wanted = lower(plain(prefix));
    if (!lower(whole).startsWith(wanted) && !lower(word.name().path()).startsWith(lower(prefix))) {
      return Optional.empty();
    }
    for (String name : List.of(whole, TRAILING.matcher(whole).replaceFirst(""))) {
      for (int cut = 0; cut < name.length(); cut++) {
        if ((startsWord(name, cut) || cut == wanted.length())
            && "_.".indexOf(name.charAt(cut)) < 0
            && names.contains(key(name.substring(cut)))) {
          return Optional.of(name.substring(0, cut));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean startsWord(String name, int at) {
    return at == 0
        || "_.".indexOf(name.charAt(at - 1)) >= 0
        || (Character.isUpperCase(name.charAt(at)) && Character.isLowerCase(name.charAt(at - 1)));
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
