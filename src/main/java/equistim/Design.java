package equistim;

import equistim.internal.bus.Modules;
import equistim.internal.bus.Suggestions;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Word;
import equistim.internal.emit.Emitters;
import equistim.internal.emit.OutputFolder;
import equistim.internal.emit.Templates;
import equistim.internal.flow.Inspection;
import equistim.internal.flow.Loaded;
import java.util.List;

/** A design that has been read. Immutable. */
public final class Design {
  final Equistim equistim;
  final Loaded loaded;

  Design(Equistim equistim, DesignFiles files) {
    this.equistim = equistim;
    loaded =
        Loaded.read(files.options(), equistim.cache, equistim.budget, equistim.warnings)
            .with(
                files.buses(),
                new Modules(equistim.cache, equistim.budget, equistim.warnings),
                equistim.warnings);
  }

  /** The name of the top module or the netlist. */
  public String name() {
    return loaded.circuit().name();
  }

  /** The inputs that are sampled: all but the clock and the resets. */
  public List<Signal> inputs() {
    return signals(loaded.circuit().signals().inputs());
  }

  /** The registers; each word of a memory is one. */
  public List<Signal> registers() {
    return signals(loaded.circuit().signals().registers());
  }

  /** The outputs. */
  public List<Signal> outputs() {
    return signals(loaded.circuit().signals().outputs());
  }

  /** The names of the buses that {@link DesignFiles#bus} has found. */
  public List<String> buses() {
    return loaded.circuit().buses().stream().map(Bus::name).toList();
  }

  /** The arguments of {@link DesignFiles#bus} that the names of the ports fit. */
  public List<String> suggestedBuses() {
    return Suggestions.of(loaded.circuit());
  }

  /** The arguments with which a simulator compiles the same RTL; none for a netlist. */
  public List<String> compileArguments() {
    Rtl rtl = loaded.circuit().rtl();
    return rtl == null ? List.of() : List.copyOf(rtl.compileArguments());
  }

  /** Lists the ports, the registers with their cones, and the other names. */
  public Summary inspect() {
    return equistim.call(() -> new Summary(Inspection.of(loaded.circuit(), equistim.budget)));
  }

  /** Counts the legal traces. This needs less memory than {@link #compile}. */
  public Count count(Scenario scenario) {
    return equistim.call(() -> new TraceSpace(this, scenario, false).count());
  }

  /** Counts the legal traces, and prepares to draw any number of them. */
  public TraceSpace compile(Scenario scenario) {
    return equistim.call(() -> new TraceSpace(this, scenario, true));
  }

  /**
   * Finds traces for the goals that earlier runs have missed, or proves that there are none. The
   * scenario's covers are goals, and its targets and weights have no say.
   */
  public Closure close(Scenario scenario, Goals goals) {
    return equistim.call(() -> new Closure(this, scenario, goals, goals.request()));
  }

  /**
   * Reads what is seen, and writes {@code array.sbatch}: a Slurm array in which each shard closes
   * its share of the holes.
   */
  public Summary writeSlurmArray(Scenario scenario, Goals goals, Output output, int shards) {
    Checks.atLeast(1, shards, "shards");
    return equistim
        .call(() -> new Closure(this, scenario, goals, goals.request().listing()))
        .writeSlurmArray(output, shards, goals.limit());
  }

  /**
   * Fails now if the folder, the templates or the UVM options would make {@link TraceSpace#write}
   * fail.
   */
  public void check(Output output) {
    Emitters.check(output.uvmOptions(), loaded.circuit());
    Emitters.check(output.formats.stream().map(Format::label).toList(), loaded.circuit());
    if (output.templates != null) {
      new Templates(output.templates, warning -> {});
    }
    new OutputFolder(output.folder).close();
  }

  private static List<Signal> signals(List<Word> words) {
    return words.stream()
        .map(word -> new Signal(word.name().toString(), word.width(), word.signed()))
        .toList();
  }
}
