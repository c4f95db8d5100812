package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Plays one cycle on symbols, as a simulator would: the inputs change, the values are sampled, and
 * then come the edges of the clocks. After each change, the processes that it wakes run, then those
 * that their blocking assignments wake, and only then do non-blocking assignments take effect. That
 * order is what makes a gated clock see old data, and a divided one new.
 */
public final class Cycle {
  /** Clocks that still make edges for each other after so many rounds oscillate. */
  private static final int MOST_ROUNDS = 64;

  /** The registers that remember a level which the inputs can change. */
  public final List<Register> levels = new ArrayList<>();

  /** The leaves of the state that changes on another edge than the first clock's active one. */
  public final BitSet betweenEdges = new BitSet();

  private final Logic logic;
  private final AigBuilder aig;
  private final Clocks clocks;
  private final Schedule schedule;
  private final List<Logic.Block> blocks = new ArrayList<>();
  private final List<Logic.State> overridden;
  private final Substitution sampled;

  /** By arm of a clocked process: whether some edge so far has taken it. */
  private final int[] taken;

  /** By leaf: its value now, where that is no longer the leaf. */
  private final IntIntHashMap now = new IntIntHashMap();

  /** By trigger: its level when it was last looked at. */
  private final Map<Integer, Integer> seen = new LinkedHashMap<>();

  /** By leaf: the override that has already been written into its value. */
  private final IntIntHashMap applied = new IntIntHashMap();

  private final Map<Integer, Integer> ticks = new HashMap<>();
  private final Map<Integer, Logic.Source> spoiled = new HashMap<>();

  public Cycle(Logic logic, Clocks clocks) {
    this.logic = logic;
    this.clocks = clocks;
    aig = logic.aig;
    taken = new int[logic.arms.size()];
    schedule = new Schedule(logic, clocks.waves);
    overridden = logic.states.stream().filter(state -> state.held != Aig.FALSE).toList();
    logic.blocks.forEach(this::admit);
    setClocks(schedule.atSample);
    Substitution idle = snapshot();
    Stream.concat(
            blocks.stream().flatMap(block -> block.triggers().stream()),
            Stream.concat(
                    logic.checks.stream().map(Logic.Clocked::clock),
                    logic.arms.stream().map(Logic.Arm::clock))
                .flatMap(List::stream))
        .forEach(trigger -> seen.put(trigger.literal(), idle.of(trigger.literal())));
    Map<Integer, Integer> remembered = new LinkedHashMap<>();
    blocks.stream()
        .flatMap(block -> block.triggers().stream())
        .map(Logic.Trigger::literal)
        .distinct()
        .filter(trigger -> logic.leaves(idle.of(trigger)).intersects(logic.inputs))
        .forEach(trigger -> remembered.put(trigger, aig.leaf()));
    seen.putAll(remembered);
    if (!remembered.isEmpty()) {
      play(false);
    }
    sampled = remembered.isEmpty() ? idle : snapshot();
    keepOverrides(sampled, state -> state.isLatch);
    for (int m = 0; m < schedule.moments.size(); m++) {
      setClocks(schedule.moments.get(m));
      play(m == 0);
    }
    remembered.forEach(
        (trigger, leaf) ->
            levels.add(new Register(leaf, seen.getOrDefault(trigger, leaf), Start.UNKNOWN)));
  }

  /** A literal of the logic, as it is when the cycle's values are sampled. */
  public int sampled(int literal) {
    return sampled.of(literal);
  }

  /** A bit of state as a register of the whole cycle. */
  public Register register(Logic.State state) {
    Logic.Source fault = spoiled.get(state.leaf);
    return new Register(
        state.leaf,
        fault == null ? now.getOrDefault(state.leaf, state.leaf) : logic.lacking(fault),
        state.start);
  }

  /** The registers that count where several clocks stand to each other. */
  public List<Register> phase() {
    return schedule.counter;
  }

  /** True in the cycles whose sampled values a check's clock sees; in all, if it has none. */
  public int ticks(Logic.Clocked check) {
    return check.clock().isEmpty() ? Aig.TRUE : any(check.clock(), ticks);
  }

  /** True in the cycles in which the arm with this number is taken. */
  public int taken(int arm) {
    return logic.arms.get(arm).arm().clocked()
        ? taken[arm]
        : sampled(logic.arms.get(arm).arm().taken());
  }

  private int any(List<Logic.Trigger> triggers, Map<Integer, Integer> edges) {
    return aig.any(
        triggers.stream()
            .mapToInt(trigger -> edges.getOrDefault(trigger.literal(), Aig.FALSE))
            .toArray());
  }

  private void admit(Logic.Block block) {
    Optional<String> stranger =
        block.triggers().stream().map(clocks::stranger).flatMap(Optional::stream).findFirst();
    if (block.triggers().isEmpty()) {
      spoil(block, "has no clock");
    } else if (stranger.isEmpty()) {
      blocks.add(block);
    } else if (stranger.get().isEmpty() || clocks.waves.isEmpty()) {
      spoil(block, "is clocked by a bit of a wider input, which cannot be named as a clock");
    } else {
      String first = clocks.waves.get(0).clock().name();
      spoil(
          block,
          "is clocked by "
              + Text.quote(stranger.get())
              + ", a second clock beside "
              + Text.quote(first)
              + "; give each its period in ns, as in --clock "
              + first
              + "=10 --clock "
              + stranger.get()
              + "=14");
    }
  }

  private void spoil(Logic.Block block, String why) {
    Logic.Source source =
        new Logic.Source(Logic.Lack.UNMODELLED, block.place() + ": " + block.name() + " " + why);
    block.writes().forEach(write -> spoiled.put(write.state().leaf, source));
  }

  private void setClocks(int[] values) {
    for (int c = 0; c < values.length; c++) {
      now.put(clocks.leaves.get(c), values[c]);
    }
  }

  private Substitution snapshot() {
    IntIntHashMap values = now.clone();
    return logic.over(leaf -> values.getOrDefault(leaf, leaf));
  }

  /** Lets everything happen that the latest change sets off. */
  private void play(boolean activeEdge) {
    // Triples of a leaf, a condition, and the value that it then gets.
    IntArrayList scheduled = new IntArrayList();
    for (int round = 0; ; round++) {
      Substitution values = snapshot();
      Map<Integer, Integer> edges = edges(values);
      if (activeEdge && round == 0) {
        ticks.putAll(edges);
      }
      for (int a = 0; a < taken.length; a++) {
        int fires = any(logic.arms.get(a).clock(), edges);
        taken[a] =
            fires == Aig.FALSE
                ? taken[a]
                : aig.or(taken[a], aig.and(fires, values.of(logic.arms.get(a).arm().taken())));
      }
      IntArrayList immediate = new IntArrayList();
      IntIntHashMap writers = new IntIntHashMap();
      for (Logic.Block block : blocks) {
        int fires = any(block.triggers(), edges);
        if (fires != Aig.FALSE && round >= MOST_ROUNDS) {
          spoil(block, "has a clock that never settles");
        } else if (fires != Aig.FALSE) {
          for (Logic.Write write : block.writes()) {
            int leaf = write.state().leaf;
            // The first writer's data has the old value where it does not assign.
            int condition =
                writers.addTo(leaf, 1) == 1 ? fires : aig.and(fires, values.of(write.enable()));
            (write.blocking() ? immediate : scheduled)
                .add(leaf, condition, values.of(write.data()));
            betweenEdges.set(leaf, betweenEdges.get(leaf) || !activeEdge);
          }
        }
      }
      keepOverrides(values, state -> true);
      if (immediate.isEmpty() && scheduled.isEmpty()) {
        return;
      }
      assign(immediate.isEmpty() ? scheduled : immediate);
    }
  }

  /** For each trigger, where it has risen since it was last looked at. */
  private Map<Integer, Integer> edges(Substitution values) {
    Map<Integer, Integer> edges = new HashMap<>();
    seen.replaceAll(
        (trigger, before) -> {
          int level = values.of(trigger);
          int rose = aig.and(Aig.not(before), level);
          edges.put(trigger, logic.prover.never(rose) ? Aig.FALSE : rose);
          return level;
        });
    return edges;
  }

  /** What an open latch or an asynchronous reset shows stays when it lets go. */
  private void keepOverrides(Substitution values, Predicate<Logic.State> chosen) {
    for (Logic.State state : overridden) {
      int held = chosen.test(state) ? values.of(state.held) : Aig.FALSE;
      if (held != Aig.FALSE
          && (state.isLatch || applied.getOrDefault(state.leaf, Aig.FALSE) != held)) {
        applied.put(state.leaf, held);
        now.put(state.leaf, values.of(state.visible));
      }
    }
  }

  private void assign(IntArrayList updates) {
    for (int i = 0; i < updates.size(); i += 3) {
      int leaf = updates.get(i);
      now.put(leaf, aig.mux(updates.get(i + 1), updates.get(i + 2), now.getOrDefault(leaf, leaf)));
    }
    updates.clear();
  }
}
