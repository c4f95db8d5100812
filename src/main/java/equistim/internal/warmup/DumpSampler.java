package equistim.internal.warmup;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a dump as the design saw it: the values from before the time of each active clock edge. */
final class DumpSampler {
  /** What comes next in the dump. */
  enum Event {
    EDGE,
    /** A reset is released that no edge has seen. */
    RESET_PULSE,
    END
  }

  /** The values just before the event; at the end, the last ones. */
  final Observation before;

  private final VcdChanges changes;
  private final VcdHeader header;
  private final String file;
  private final byte activeLevel;
  private final int clockSlot;

  /** The latest value of each port, each register, each output, and the clock. */
  private final byte[] now;

  /** By watched code: pairs of a position in the variable and a slot of {@link #now}. */
  private final int[][] routes;

  private final VcdChanges.Listener listener = this::change;
  private final Observation latest;
  private byte clockBefore = Observation.UNKNOWN;
  private boolean changed;
  private boolean resetSeen;
  private long lastEdge = -1;
  private long period;
  private boolean showing;

  /** The time from which the dump shows the run without a gap. */
  private long start;

  DumpSampler(Circuit circuit, DumpScope scope, VcdHeader header, VcdTokens tokens, String file) {
    this.header = header;
    this.file = file;
    before = new Observation(circuit);
    latest = new Observation(circuit);
    activeLevel =
        circuit.clock() == null || circuit.clock().rising() ? Observation.ONE : Observation.ZERO;
    int firstOutput = before.ports.length + before.registers.length;
    clockSlot = firstOutput + before.outputs.length;
    now = new byte[clockSlot + 1];
    Arrays.fill(now, Observation.UNKNOWN);
    Map<String, IntArrayList> taps = new LinkedHashMap<>();
    int slot = 0;
    for (Word port : circuit.drivenPorts()) {
      for (DumpScope.Tap tap : scope.taps(port)) {
        route(taps, tap, slot++);
      }
    }
    Map<Name, int[]> numbers = circuit.registerNumbers();
    // By literal: the registers that a testbench can write, but that the dump does not name.
    Map<Integer, Integer> unseen = new HashMap<>();
    for (Word word : circuit.signals().registers()) {
      DumpScope.@Nullable Tap[] bits =
          circuit.isAddressable(word.name()) ? scope.taps(word) : new DumpScope.Tap[0];
      int[] registers = requireNonNull(numbers.get(word.name()));
      for (int bit = 0; bit < bits.length; bit++) {
        if (registers[bit] >= 0) {
          route(taps, bits[bit], before.ports.length + registers[bit]);
          if (bits[bit] == null) {
            unseen.put(word.bits()[bit], registers[bit]);
          }
        }
      }
    }
    slot = firstOutput;
    for (Word output : circuit.signals().outputs()) {
      DumpScope.@Nullable Tap[] bits = scope.taps(output);
      for (int bit = 0; bit < bits.length; bit++) {
        route(taps, bits[bit], slot++);
        Integer register = bits[bit] == null ? null : unseen.remove(output.bits()[bit]);
        if (register != null) {
          before.shownBy[register] = slot - 1 - firstOutput;
        }
      }
    }
    route(taps, scope.clock(), clockSlot);
    routes = taps.values().stream().map(IntArrayList::toArray).toArray(int[][]::new);
    BitSet routed = new BitSet();
    for (int[] route : routes) {
      IntStream.range(0, route.length / 2).forEach(pair -> routed.set(route[2 * pair + 1]));
    }
    before.shown =
        Arrays.stream(before.shown)
            .filter(r -> routed.get(before.ports.length + r) || before.shownBy[r] >= 0)
            .toArray();
    changes = new VcdChanges(tokens, List.copyOf(taps.keySet()));
  }

  Event next() {
    while (true) {
      if (changed) {
        publish(before);
        changed = false;
      }
      if (!changes.nextMoment(listener)) {
        return Event.END;
      }
      before.time = changes.time();
      if (lastEdge < 0 && !showing) {
        start = before.time;
      }
      showing = (showing || changed) && !changes.paused();
      byte previous = clockBefore;
      clockBefore = now[clockSlot];
      if (lastEdge >= 0 && (changes.paused() || clockBefore == Observation.UNKNOWN)) {
        throw new BadInputException(
            file
                + ": at "
                + header.spell(before.time)
                + ", "
                + (changes.paused() ? "$dumpoff leaves a gap" : "the clock is x or z")
                + ", so the edges from there on are not known\n"
                + "  end the warm-up before it, with --warmup-cycles");
      }
      if (clockBefore == activeLevel && previous == 1 - activeLevel) {
        period = lastEdge < 0 ? 0 : before.time - lastEdge;
        lastEdge = before.time;
        resetSeen = before.inReset();
        return Event.EDGE;
      }
      if (changed && before.inReset() && !resetSeen) {
        publish(latest);
        if (!latest.inReset()) {
          return Event.RESET_PULSE;
        }
      }
      resetSeen &= before.inReset();
    }
  }

  /** Whether the run had begun before the dump did. */
  boolean beginsLate() {
    return start > 0;
  }

  /** Whether the time before the dump has room for a whole cycle, as far as is known yet. */
  boolean missesCycles() {
    return start > 0 && start >= period;
  }

  /** Whether time went on after the last edge, so that the registers have surely settled. */
  boolean outlastsLastEdge() {
    return changes.time() > lastEdge;
  }

  private void publish(Observation observation) {
    System.arraycopy(now, 0, observation.ports, 0, observation.ports.length);
    System.arraycopy(
        now, observation.ports.length, observation.registers, 0, observation.registers.length);
    System.arraycopy(
        now,
        clockSlot - observation.outputs.length,
        observation.outputs,
        0,
        observation.outputs.length);
  }

  /** A short value is filled up with 0, or with x if that is its first digit. */
  private void change(int signal, char kind, byte[] value, int length) {
    boolean digits = kind == 'b' && length > 0;
    byte fill =
        digits && Observation.of(value[0]) != Observation.UNKNOWN
            ? Observation.ZERO
            : Observation.UNKNOWN;
    int[] route = routes[signal];
    for (int i = 0; i < route.length; i += 2) {
      now[route[i + 1]] =
          digits && route[i] < length ? Observation.of(value[length - 1 - route[i]]) : fill;
    }
    changed = true;
  }

  private static void route(Map<String, IntArrayList> taps, DumpScope.@Nullable Tap tap, int slot) {
    if (tap != null) {
      taps.computeIfAbsent(tap.code(), code -> new IntArrayList()).add(tap.position(), slot);
    }
  }
}
