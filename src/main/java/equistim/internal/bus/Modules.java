package equistim.internal.bus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Rtl;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.files.AtExit;
import equistim.internal.files.Cache;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.RtlReader;
import equistim.internal.rtl.sources.RtlOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Reads the small modules that are attached to a design, such as checkers. Each has the clock
 * {@code clk} and the active-high reset {@code rst}. In the circuit that comes out, the registers
 * include those that only checks read, and each starts as a reset leaves it, or else at 0.
 */
public final class Modules {
  private static final int RESET_CYCLES = 2;

  private final Cache cache;
  private final Budget budget;
  private final Consumer<String> warnings;
  private final Map<List<Object>, Circuit> known = new HashMap<>();

  public Modules(Cache cache, Budget budget, Consumer<String> warnings) {
    this.cache = cache;
    this.budget = budget;
    this.warnings = warnings;
  }

  /** Reads a user's file. */
  public Circuit read(Path file, Map<String, String> parameters) {
    return known.computeIfAbsent(List.of(file, parameters), key -> elaborate(file, parameters));
  }

  /** Reads a text of our own, as a file of that name. */
  public Circuit read(String name, String text, Map<String, String> parameters) {
    return known.computeIfAbsent(
        List.of(text, parameters), key -> fromText(name, text, parameters));
  }

  private Circuit fromText(String name, String text, Map<String, String> parameters) {
    Path kept = cache.folder();
    if (kept != null) {
      // The cache knows a file by its path, so that must be the same in every run.
      try {
        Path folder = kept.resolve("module-" + Io.hash(text.getBytes(UTF_8)));
        Path draft = Files.createTempFile(Files.createDirectories(folder), ".", null);
        Files.writeString(draft, text);
        return elaborate(
            Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE), parameters);
      } catch (IOException e) {
        // Nothing that goes wrong with the cache fails a run.
      }
    }
    try {
      Path folder = Files.createTempDirectory("equistim-module");
      try (AtExit cleanUp = new AtExit(() -> Io.deleteTree(folder))) {
        return elaborate(Files.writeString(folder.resolve(name), text), parameters);
      }
    } catch (IOException e) {
      throw Io.failure("write to", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  private Circuit elaborate(Path file, Map<String, String> parameters) {
    RtlOptions options =
        new RtlOptions(
            List.of(file),
            RtlOptions.Libraries.NONE,
            List.of(),
            Map.of(),
            new TreeMap<>(parameters),
            null,
            List.of("clk"),
            List.of("rst=1"),
            RESET_CYCLES,
            true);
    List<String> notes = new ArrayList<>();
    Circuit circuit = new RtlReader(options, cache, budget, notes::add).read().circuit();
    if (!requireNonNull(circuit.rtl()).readBySlang()) {
      throw new BadInputException(
          file.getFileName() + " can be read only by slang\n  " + String.join("\n  ", notes));
    }
    notes.forEach(warnings);
    return afterReset(circuit);
  }

  private static Circuit afterReset(Circuit circuit) {
    Rtl rtl = requireNonNull(circuit.rtl());
    List<Register> state =
        Stream.concat(circuit.registers().stream(), rtl.checkRegisters().stream()).toList();
    Simulator simulator = new Simulator(circuit.aig(), state, new int[0]);
    rtl.resets().forEach(reset -> simulator.set(reset.leaf(), -1));
    for (int cycle = 0; cycle < RESET_CYCLES; cycle++) {
      simulator.settle();
      simulator.tick();
    }
    UnaryOperator<Register> started =
        register ->
            register.startingAt(
                Start.of(
                    (simulator.get(register.literal()) & simulator.known(register.literal()))
                        != 0));
    return new Circuit(
        circuit.name(),
        circuit.aig(),
        circuit.inputs(),
        state.stream().map(started).toList(),
        circuit.assumptions(),
        circuit.properties(),
        circuit.signals(),
        circuit.clock(),
        rtl);
  }
}
