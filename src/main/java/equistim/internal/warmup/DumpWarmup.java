package equistim.internal.warmup;

import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.ChildProcess;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A warm-up from a VCD or FST file.
 *
 * @param scope the design's scope in the dump; null to find it
 * @param cycles the number of clock edges to follow; negative for no such bound
 * @param until whether to stop in the first cycle in which the compiled probe holds
 * @param clock the clock's name, for a netlist that has none; or null
 */
public record DumpWarmup(
    Path file, @Nullable String scope, long cycles, boolean until, @Nullable String clock) {
  public Opening open(Constrained constrained, Budget budget) {
    budget.progress().enter("warm-up");
    Replay.requireOneClock(constrained.circuit(), "--warmup");
    return replay(constrained, new int[0], budget).finish();
  }

  /** Which of some literals hold in a cycle of the dump. */
  public BitSet watch(Constrained constrained, int[] literals, Budget budget) {
    Replay.requireOneClock(constrained.circuit(), "a dump given to --seen");
    return replay(constrained, literals, budget).met();
  }

  private Replay replay(Constrained constrained, int[] watched, Budget budget) {
    Circuit circuit = constrained.circuit();
    List<String> clockNames =
        circuit.clock() != null
            ? List.of(circuit.clock().name())
            : clock != null ? List.of(clock) : List.of("clk", "clock", "CLK", "CK");
    return DumpFile.read(
        file,
        ChildProcess.onPath("fst2vcd"),
        budget,
        tokens -> {
          VcdHeader header = VcdHeader.read(tokens, DumpScope.relevant(circuit, clockNames));
          DumpScope found = new DumpScope(circuit, header, scope, clockNames, file.toString());
          Replay replay =
              new Replay(
                  constrained,
                  Replay.From.POWER_UP,
                  Word.bitsOf(circuit.signals().outputs()),
                  watched,
                  file.toString());
          replay.spellTimes(header::spell);
          DumpSampler dump = new DumpSampler(circuit, found, header, tokens, file.toString());
          follow(dump, replay, header);
          replay.requireShownState(dump.missesCycles());
          return replay;
        });
  }

  private void follow(DumpSampler dump, Replay replay, VcdHeader header) {
    boolean first = true;
    for (long edges = 0; ; first = false) {
      if (edges == cycles && edges > 0) {
        checkLastState(dump, replay);
        return;
      }
      DumpSampler.Event event = dump.next();
      if (event == DumpSampler.Event.END && !dump.outlastsLastEdge()) {
        Arrays.fill(dump.before.registers, Observation.UNKNOWN);
        Arrays.fill(dump.before.outputs, Observation.UNKNOWN);
      }
      if (first && dump.beginsLate()) {
        replay.join(dump.before);
      }
      replay.observe(dump.before);
      if (event == DumpSampler.Event.EDGE) {
        replay.compareOutputs(dump.before);
      }
      if (event == DumpSampler.Event.RESET_PULSE) {
        pulse(replay, header.spell(dump.before.time));
      } else if (edges == cycles || (until && replay.probeHolds())) {
        requireReached(replay, edges);
        return;
      } else if (event == DumpSampler.Event.END) {
        requireEnd(edges);
        return;
      } else {
        replay.tick();
        edges++;
      }
    }
  }

  /** Compares the state after the last edge too, if the dump goes on that far. */
  private void checkLastState(DumpSampler dump, Replay replay) {
    DumpSampler.Event event;
    try {
      event = dump.next();
    } catch (BadInputException beyondTheWarmup) {
      event = DumpSampler.Event.RESET_PULSE;
    }
    if (event == DumpSampler.Event.EDGE
        || (event == DumpSampler.Event.END && dump.outlastsLastEdge())) {
      replay.observe(dump.before);
    }
    if (event == DumpSampler.Event.EDGE) {
      replay.compareOutputs(dump.before);
    }
    requireReached(replay, cycles);
  }

  private void requireReached(Replay replay, long edges) {
    if (until && !replay.probeHolds()) {
      throw new BadInputException(
          file + ": --warmup-until does not hold within " + Text.count(edges, "clock edge"));
    }
  }

  private void requireEnd(long edges) {
    if (until || cycles > edges || edges == 0) {
      throw new BadInputException(
          file
              + ": the dump ends after "
              + Text.count(edges, "clock edge")
              + (until
                  ? ", and --warmup-until never held"
                  : cycles > edges ? ", but --warmup-cycles is " + cycles : ""));
    }
  }

  /** A prefix has only whole cycles, so an asynchronous reset between two edges is given one. */
  private void pulse(Replay replay, String moment) {
    if (replay.overridesRegisters()) {
      if (!replay.edgeChangesNothing()) {
        throw new BadInputException(
            file
                + ": the reset that ends at "
                + moment
                + " spans no clock edge, and cannot be replayed in whole cycles\n"
                + "  hold it over an edge");
      }
      replay.tick();
    }
  }
}
