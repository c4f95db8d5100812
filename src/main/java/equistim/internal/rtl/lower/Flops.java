package equistim.internal.rtl.lower;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Start;
import equistim.internal.rtl.elaborate.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * The processes that run on edges.
 *
 * <p>An edge whose signal the process reads is a control. If all that the process does under its
 * controls is to load constants, they are an asynchronous reset, which acts by its level. Any other
 * control stays an edge, like the clock.
 */
final class Flops {
  private final Nets nets;
  private final Draft draft;
  private final Logic logic;
  private final IntObjectHashMap<Logic.State> states;
  private final IntPredicate shared;

  /** What is left to do once every process has run. */
  private final List<Runnable> settling = new ArrayList<>();

  /** The bits that something assigns with {@code <=}. */
  final BitSet scheduled = new BitSet();

  /**
   * {@code states} gets the state of each bit, except of those that are shared with another tree.
   */
  Flops(Nets nets, IntObjectHashMap<Logic.State> states, IntPredicate shared) {
    this.nets = nets;
    this.states = states;
    this.shared = shared;
    draft = nets.draft;
    logic = draft.logic;
  }

  /**
   * Takes a process that has run, and returns the literals of its clocks.
   *
   * @param edges the literals on whose rising edges it runs
   * @param forced runs it again with one of them true
   */
  int[] add(
      Tree.Procedure process,
      int[] edges,
      int[] bits,
      Variables run,
      IntFunction<Variables> forced) {
    int[] controls =
        Arrays.stream(edges).filter(edge -> run.readBefore.get(Aig.node(edge))).toArray();
    if (controls.length == edges.length) {
      controls = new int[0];
    }
    int[] all = controls;
    IntPredicate isControl = edge -> Arrays.stream(all).anyMatch(control -> control == edge);
    IntIntHashMap loaded = new IntIntHashMap();
    boolean byLevel = loadsConstants(controls, bits, forced, loaded);
    int held = draft.aig.any(controls);
    int[] own = Arrays.stream(bits).filter(shared.negate()).toArray();
    for (int bit : own) {
      scheduled.set(bit, scheduled.get(bit) || run.scheduled(bit) != Aig.FALSE);
      if (!states.containsKey(bit)) {
        flop(bit, byLevel && loaded.containsKey(bit) ? held : Aig.FALSE, loaded.get(bit));
      }
    }
    int[] data = Arrays.stream(own).map(run::result).toArray();
    int[] enables = Arrays.stream(own).map(run::enable).toArray();
    BitSet blocking = new BitSet();
    Arrays.stream(own).filter(bit -> run.scheduled(bit) == Aig.FALSE).forEach(blocking::set);
    settling.add(
        () -> {
          List<Logic.Write> writes = new ArrayList<>();
          for (int i = 0; i < own.length; i++) {
            draft.settle(2 * own[i]);
            writes.add(
                new Logic.Write(
                    states.get(own[i]),
                    draft.settle(data[i]),
                    draft.settle(enables[i]),
                    blocking.get(own[i])));
          }
          if (own.length > 0) {
            Arrays.stream(all).forEach(control -> logic.resets.add(draft.settle(control)));
            logic.blocks.add(
                new Logic.Block(
                    Arrays.stream(edges)
                        .filter(edge -> !byLevel || !isControl.test(edge))
                        .mapToObj(
                            edge -> new Logic.Trigger(draft.settle(edge), isControl.test(edge)))
                        .toList(),
                    writes,
                    draft.name(draft.signalOf(own[0])),
                    process.place()));
          }
        });
    return Arrays.stream(edges).filter(isControl.negate()).toArray();
  }

  /** A bit of state with no name, as {@code $past} needs. The clock is asked for later. */
  int past(int bit, int enable, Supplier<List<Logic.Trigger>> clock, String place) {
    Logic.State state = logic.state(Start.UNKNOWN, false);
    int value = draft.later(() -> state.leaf);
    int next = draft.aig.mux(enable, bit, value);
    settling.add(
        () ->
            logic.blocks.add(
                new Logic.Block(
                    clock.get(),
                    List.of(new Logic.Write(state, draft.settle(next), Aig.TRUE, false)),
                    "$past",
                    place)));
    return value;
  }

  /** A variable whose every assignment is out of reach is a register all the same. */
  void keepUnwritten(int signal) {
    if (!nets.hasDriver(signal)) {
      for (int bit = draft.firstBit(signal);
          bit < draft.firstBit(signal) + draft.width(signal);
          bit++) {
        scheduled.set(bit);
        flop(bit, Aig.FALSE, Aig.FALSE);
      }
    }
  }

  void settle() {
    settling.forEach(Runnable::run);
  }

  /** What a bit holds at power-up. */
  Start start(int bit) {
    if (!nets.starts.containsKey(bit)) {
      return draft.signal(draft.signalOf(bit)).type().fourState() ? Start.UNKNOWN : Start.ZERO;
    }
    int value = nets.starts.get(bit);
    return Aig.isConstant(value) ? Start.of(value == Aig.TRUE) : Start.UNKNOWN;
  }

  private void flop(int bit, int held, int value) {
    Logic.State state = logic.state(start(bit), false);
    states.put(bit, state);
    nets.drive(
        bit,
        Nets.Strength.STRONG,
        () -> {
          if (held != Aig.FALSE) {
            state.held = draft.settle(held);
            state.visible = logic.aig.mux(state.held, value, state.leaf);
          }
          return state.visible;
        });
  }

  /** Whether every control gives the same bits the same constants, which it then lists. */
  private static boolean loadsConstants(
      int[] controls, int[] bits, IntFunction<Variables> forced, IntIntHashMap loaded) {
    for (int c = 0; c < controls.length; c++) {
      Variables run = forced.apply(controls[c]);
      IntIntHashMap own = new IntIntHashMap();
      for (int bit : bits) {
        if (run.enable(bit) != Aig.FALSE) {
          if (!Aig.isConstant(run.result(bit))) {
            return false;
          }
          own.put(bit, run.result(bit));
        }
      }
      if (c > 0 && !own.equals(loaded)) {
        return false;
      }
      loaded.putAll(own);
    }
    return true;
  }
}
