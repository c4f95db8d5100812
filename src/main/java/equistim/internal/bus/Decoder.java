package equistim.internal.bus;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Samples;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Word;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows one bus from cycle to cycle, and puts its transfers together. */
final class Decoder {
  /** These mean something even where no port decides them. */
  private static final Set<String> ALWAYS = Set.of("kind", "response");

  private final Bus bus;
  private final Circuit checker;
  private final Simulator simulator;
  private final List<Queues> channels;
  private long cycle;

  /** What has come so far of a channel's open transfers, oldest first. */
  private record Queues(
      Channel channel, List<Deque<Long>> starts, Map<Channel.Field, Deque<Transfer.Value>> fields) {
    /** The same with the cycles counted from {@code now}. */
    Queues from(long now) {
      Queues copy = new Queues(channel, new ArrayList<>(), new LinkedHashMap<>());
      starts.forEach(
          queue -> copy.starts.add(new ArrayDeque<>(queue.stream().map(at -> at - now).toList())));
      fields.forEach((field, queue) -> copy.fields.put(field, new ArrayDeque<>(queue)));
      return copy;
    }

    boolean hasOpen() {
      return starts.stream().anyMatch(queue -> !queue.isEmpty());
    }

    void clear() {
      starts.forEach(Deque::clear);
      fields.values().forEach(Deque::clear);
    }
  }

  Decoder(Bus bus) {
    this.bus = bus;
    checker = bus.checker();
    simulator = simulator(checker);
    channels = Channel.of(checker, bus.kind()).stream().map(this::queues).toList();
  }

  /** Goes on from where another is, which is cycle 0. */
  Decoder(Decoder warm) {
    bus = warm.bus;
    checker = warm.checker;
    simulator = simulator(checker);
    for (Register register : checker.registers()) {
      int leaf = register.literal();
      simulator.set(leaf, warm.simulator.get(leaf), warm.simulator.known(leaf));
    }
    channels = warm.channels.stream().map(queues -> queues.from(warm.cycle)).toList();
  }

  /** How many columns of a recording it reads. */
  int width() {
    return bus.inputs().length;
  }

  Stream<String> fields() {
    return channels.stream()
        .flatMap(queues -> queues.fields.keySet().stream())
        .map(field -> field.name().matches("[rw]data") ? "data" : field.name())
        .filter(name -> !name.equals("kind"));
  }

  void reset() {
    simulator.restart(checker.registers());
    channels.forEach(Queues::clear);
  }

  void step(Samples samples, int row, int column, Consumer<Transfer> out) {
    for (int i = 0; i < width(); i++) {
      simulator.set(
          checker.inputs()[i],
          samples.values().get(row, column + i) ? -1 : 0,
          samples.isKnown(row, column + i) ? -1 : 0);
    }
    simulator.settle();
    for (Queues queues : channels) {
      Channel channel = queues.channel;
      if (holds(channel.dropped())) {
        drain(queues, out);
      }
      for (int part = 0; part < channel.starts().length; part++) {
        if (holds(channel.starts()[part])) {
          queues.starts.get(part).add(cycle);
        }
      }
      queues.fields.forEach(
          (field, queue) -> {
            if (holds(field.taken())) {
              queue.add(value(field.word()));
            }
          });
      if (holds(channel.done())) {
        if (queues.hasOpen()) {
          out.accept(oldest(queues, cycle));
        } else {
          queues.clear(); // An answer to nothing that we saw.
        }
      }
    }
    simulator.tick();
    cycle++;
  }

  /** Gives the transfers that are still open. */
  void finish(Consumer<Transfer> out) {
    channels.forEach(queues -> drain(queues, out));
  }

  private static Simulator simulator(Circuit checker) {
    return new Simulator(
        checker.aig(), checker.registers(), Word.bitsOf(checker.signals().outputs()));
  }

  /** A field that reads only ports which the design lacks is left out. */
  private Queues queues(Channel channel) {
    BitSet present =
        checker
            .aig()
            .cone(
                Word.bitsOf(
                    checker.signals().inputs().stream()
                        .filter(input -> bus.ports().containsKey(input.name().toString()))
                        .toList()));
    Cones cones = new Cones(checker.aig(), checker.registers());
    Queues queues = new Queues(channel, new ArrayList<>(), new LinkedHashMap<>());
    for (int part = 0; part < channel.starts().length; part++) {
      queues.starts.add(new ArrayDeque<>());
    }
    for (Channel.Field field : channel.fields()) {
      if (ALWAYS.contains(field.name()) || cones.nodes(field.word().bits()).intersects(present)) {
        queues.fields.put(field, new ArrayDeque<>());
      }
    }
    return queues;
  }

  private void drain(Queues queues, Consumer<Transfer> out) {
    while (queues.hasOpen()) {
      out.accept(oldest(queues, null));
    }
    queues.clear();
  }

  private Transfer oldest(Queues queues, @Nullable Long end) {
    long start =
        queues.starts.stream()
            .map(Deque::poll)
            .filter(Objects::nonNull)
            .min(Long::compare)
            .orElseThrow();
    Map<String, Transfer.Value> fields = new LinkedHashMap<>();
    queues.fields.forEach(
        (field, queue) -> {
          if (!queue.isEmpty()) {
            fields.put(field.name(), queue.remove());
          }
        });
    Transfer.Value own = fields.remove("kind");
    String kind = own == null ? queues.channel.name() : own.spelled(10);
    Transfer.Value written = fields.remove("wdata");
    Transfer.Value read = fields.remove("rdata");
    Transfer.Value data = kind.equals("write") ? written : read;
    if (data != null) {
      fields.put("data", data);
    }
    return new Transfer(bus.name(), start, end, kind, fields);
  }

  private boolean holds(int literal) {
    return literal != Aig.FALSE && simulator.get(literal) != 0;
  }

  private Transfer.Value value(Word word) {
    byte[] bytes = new byte[word.width() / Byte.SIZE + 1];
    for (int bit = 0; bit < word.width(); bit++) {
      if (simulator.known(word.bits()[bit]) == 0) {
        return new Transfer.Value(null, null);
      }
      if (holds(word.bits()[bit])) {
        bytes[bytes.length - 1 - bit / Byte.SIZE] |= (byte) (1 << bit % Byte.SIZE);
      }
    }
    BigInteger number = new BigInteger(bytes);
    String label = word.labels().get(number);
    return new Transfer.Value(number, label == null ? null : label.toLowerCase(Locale.ROOT));
  }
}
