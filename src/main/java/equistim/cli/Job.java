package equistim.cli;

import java.math.BigInteger;
import equistim.internal.support.Budget;
import equistim.internal.circuit.Circuit;
import equistim.internal.flow.Compiled;
import equistim.internal.flow.Draws;
import java.time.Duration;
import equistim.internal.emit.Emitters;
import equistim.internal.engine.Engine;
import equistim.internal.flow.EngineChoice;
import java.util.EnumSet;
import equistim.internal.emit.Format;
import java.util.HexFormat;
import equistim.internal.support.Io;
import equistim.internal.support.Json;
import com.google.gson.JsonObject;
import equistim.internal.support.Limits;
import java.util.Locale;
import equistim.internal.support.Memory;
import equistim.internal.read.Netlists;
import equistim.internal.emit.OutputFolder;
import java.nio.file.Path;
import equistim.internal.circuit.Problem;
import equistim.internal.recover.Recovery;
import equistim.internal.emit.Run;
import java.util.Set;
import equistim.internal.flow.Stimuli;
import equistim.internal.emit.Templates;
import equistim.internal.support.Text;
import equistim.internal.support.Threads;
import equistim.internal.support.Version;

/** Carries out one command. */
final class Job {
  private final Arguments arguments;
  private final Terminal terminal;
  private final Command command;
  private final Summary summary = new Summary();

  Job(Arguments arguments, Terminal terminal) {
    this.arguments = arguments;
    this.terminal = terminal;
    command = arguments.command();
  }

  int run() {
    long nanos = arguments.duration(Flag.TIME_LIMIT).map(Duration::toNanos).orElse(Budget.UNLIMITED);
    try (Budget budget = new Budget(nanos, arguments.bytes(Flag.MEMORY_LIMIT).orElse(Budget.UNLIMITED))) {
      terminal.show(budget.progress()::describe);
      int status = Threads.call(budget, () -> work(budget));
      JsonObject seconds = new JsonObject();
      budget.progress().secondsByPhase().forEach(seconds::addProperty);
      summary.json.add("seconds", seconds);
      Memory.peak().ifPresent(bytes -> summary.json.addProperty("peak_memory_bytes", bytes));
      summary.print(terminal, arguments.has(Flag.JSON));
      return status;
    }
  }

  private int work(Budget budget) {
    if (arguments.operands().size() != 1) {
      throw Arguments.usage(command.label() + " takes one netlist file");
    }
    budget.progress().enter("read");
    Path file = Arguments.path(arguments.operands().get(0));
    byte[] bytes = Io.read(file);
    Circuit circuit = Netlists.read(file, bytes, budget, terminal::warning);
    describe(circuit);
    if (command == Command.INSPECT) {
      Inspection.add(circuit, summary);
      next("equistim count " + Text.shell(file.toString()) + " --cycles 16");
      return Main.DONE;
    }
    int cycles = (command == Command.SAMPLE ? Limits.SAMPLED_CYCLES : Limits.CYCLES).check(arguments.number(Flag.CYCLES, 0, Long.MAX_VALUE), "--cycles");
    Problem problem = Problem.of(circuit, cycles);
    if (command == Command.SAMPLE) {
      return sample(circuit, problem, HexFormat.of().formatHex(Io.sha256().digest(bytes)), budget);
    }
    if (compile(problem, Engine.Goal.COUNT, budget).total().isZero()) {
      return Main.NO_TRACE;
    }
    next("equistim sample " + Text.shell(file.toString()) + " --cycles " + cycles + " --traces 100");
    return Main.DONE;
  }

  private int sample(Circuit circuit, Problem problem, String hash, Budget budget) {
    long traces = arguments.number(Flag.TRACES, 1, Long.MAX_VALUE / 2);
    Draws draws = new Draws(
        arguments.number(Flag.SEED, Long.MIN_VALUE, Long.MAX_VALUE),
        arguments.number(Flag.FIRST_TRACE, 0, Long.MAX_VALUE / 2),
        traces,
        arguments.has(Flag.THREADS) ? (int) arguments.number(Flag.THREADS, 1, 1024) : Runtime.getRuntime().availableProcessors(),
        arguments.choice(Flag.RECOVER, arguments.text(Flag.RECOVER), Recovery.Method.values()));
    Set<Format> formats = formats();
    Templates own = arguments.has(Flag.TEMPLATES) ? new Templates(arguments.path(Flag.TEMPLATES), terminal::warning) : null;
    try (OutputFolder folder = new OutputFolder(arguments.path(Flag.OUT))) {
      Compiled compiled = compile(problem, Engine.Goal.SAMPLE, budget);
      if (compiled.total().isZero()) {
        return Main.NO_TRACE;
      }
      try (Stimuli stimuli = new Stimuli(compiled, draws, Emitters.probes(circuit, formats), budget)) {
        Run run = new Run(circuit, problem.cycles(), draws.seed(), draws.first(), traces);
        Emitters.emit(run, formats, stimuli, folder, () -> own == null ? new Templates(null, terminal::warning) : own);
      }
      summary.json.addProperty("seed", draws.seed());
      summary.json.addProperty("first_trace", draws.first());
      summary.json.addProperty("traces", traces);
      summary.line("drawn", Text.count(traces, "trace") + " from number " + draws.first() + ", seed " + draws.seed() + ", each checked by simulation");
      JsonObject manifest = new JsonObject();
      manifest.addProperty("tool", "equistim");
      manifest.addProperty("format", 1);
      manifest.addProperty("version", Version.NUMBER);
      manifest.addProperty("seed", draws.seed());
      manifest.addProperty("design_hash", hash);
      manifest.add("design_files", Json.strings(arguments.operands()));
      manifest.add("options", arguments.toJson());
      manifest.add("summary", summary.json.deepCopy());
      folder.commit(manifest, terminal::warning);
      summary.json.addProperty("out", folder.path().toString());
      summary.json.add("files", Json.strings(folder.files()));
      summary.line("wrote", folder.path() + ": " + String.join(", ", folder.files()));
      next(nextAfter(formats, folder.path(), draws.first()));
      return Main.DONE;
    }
  }

  private Set<Format> formats() {
    Set<Format> formats = EnumSet.noneOf(Format.class);
    if (!arguments.text(Flag.EMIT).equalsIgnoreCase("none")) {
      for (String word : arguments.text(Flag.EMIT).split(",", -1)) {
        formats.add(arguments.choice(Flag.EMIT, word, Format.values()));
      }
    }
    return formats;
  }

  private Compiled compile(Problem problem, Engine.Goal goal, Budget budget) {
    EngineChoice choice = arguments.choice(Flag.ENGINE, arguments.text(Flag.ENGINE), EngineChoice.values());
    budget.advise(() -> "fewer --cycles, or another --engine");
    Compiled compiled = Compiled.of(problem, choice, goal, budget);
    budget.advise(() -> "fewer --traces; --first-trace splits them over several runs");
    BigInteger exact = compiled.exact();
    summary.json.addProperty("cycles", problem.cycles());
    summary.json.addProperty("engine", compiled.engine());
    summary.json.addProperty("log10_count", compiled.total().isZero() ? null : compiled.total().log10());
    if (exact != null) {
      summary.json.addProperty("count", exact.toString());
    }
    String count = exact != null ? exact.toString() : String.format(Locale.ROOT, "10^%.6f", compiled.total().log10());
    summary.line("traces", count + " of " + Text.count(problem.cycles(), "cycle") + " (engine " + compiled.engine() + ")");
    if (compiled.total().isZero()) {
      terminal.message("error: no legal trace exists: every run breaks the design's constraints by cycle " + problem.cycles());
    }
    return compiled;
  }

  private void describe(Circuit circuit) {
    summary.json.addProperty("design", circuit.name());
    summary.json.addProperty("input_bits", circuit.inputs().length);
    summary.json.addProperty("register_bits", circuit.registers().size());
    summary.json.addProperty("gates", circuit.aig().gateCount());
    summary.line("design", Text.printable(circuit.name()) + ": " + Text.count(circuit.inputs().length, "input bit") + ", "
        + Text.count(circuit.registers().size(), "register bit") + ", " + Text.count(circuit.aig().gateCount(), "gate"));
  }

  private static String nextAfter(Set<Format> formats, Path out, long first) {
    if (formats.contains(Format.SV)) {
      return "cd " + Text.shell(out.toString()) + " && iverilog -g2012 -o sim tb.sv dut.sv && vvp sim";
    }
    if (formats.contains(Format.VCD)) {
      return "gtkwave " + Text.shell(out.resolve("trace_" + first + ".vcd").toString());
    }
    String file = formats.contains(Format.CSV) ? "traces.csv" : formats.contains(Format.AIW) ? "trace_" + first + ".aiw" : "manifest.json";
    return "less " + Text.shell(out.resolve(file).toString());
  }

  private void next(String suggestion) {
    String spelled = suggestion.startsWith("equistim ") ? Text.shell(System.getProperty("equistim.command", "equistim")) + suggestion.substring("equistim".length()) : suggestion;
    summary.json.addProperty("next", spelled);
    summary.line("next", spelled);
  }
}
