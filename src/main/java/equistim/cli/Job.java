package equistim.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import equistim.Count;
import equistim.Design;
import equistim.Equistim;
import equistim.Format;
import equistim.Output;
import equistim.Scenario;
import equistim.Selection;
import equistim.Summary;
import equistim.TraceSpace;
import equistim.internal.limits.Memory;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries out one command through the API, and prints its summary. */
final class Job {
  private final Arguments arguments;
  private final Requests requests;
  private final Terminal terminal;

  Job(Arguments arguments, Terminal terminal) {
    this.arguments = arguments;
    this.terminal = terminal;
    requests = new Requests(arguments);
  }

  int run() {
    Command command = arguments.command();
    try (Equistim equistim = requests.settings().warnings(terminal::warning).build()) {
      terminal.show(equistim::phase);
      return switch (command) {
        case INSPECT ->
            print(
                equistim,
                equistim.load(requests.design()).inspect(),
                again("count", "--cycles", "16"));
        case COUNT -> count(equistim);
        case SAMPLE -> sample(equistim);
      };
    }
  }

  private int count(Equistim equistim) {
    Scenario scenario = requests.scenario();
    Count count = equistim.load(requests.design()).count(scenario);
    return count.isZero()
        ? noTrace(equistim, count)
        : print(equistim, count.summary(), again("sample", "--traces", "100"));
  }

  private int sample(Equistim equistim) {
    Scenario scenario = requests.scenario();
    Selection selection = requests.selection();
    Output output = requests.output();
    int shards = arguments.has(Flag.SLURM) ? (int) arguments.number(Flag.SLURM, 1, 1_000_000) : 0;
    Design design = equistim.load(requests.design());
    design.check(output);
    TraceSpace space = design.compile(scenario);
    if (space.count().isZero()) {
      return noTrace(equistim, space.count());
    }
    if (shards > 0) {
      return print(
          equistim,
          space.writeSlurmArray(selection, output, shards),
          "sbatch " + inOutput("array.sbatch"));
    }
    Summary summary = space.write(selection, output);
    return print(equistim, summary, afterSampling(design, summary));
  }

  private int noTrace(Equistim equistim, Count count) {
    terminal.message("error: " + count.explanation().orElseThrow());
    print(equistim, count.summary(), null);
    return Main.NO_TRACE;
  }

  private int print(Equistim equistim, Summary summary, @Nullable String next) {
    if (!arguments.has(Flag.JSON)) {
      terminal.result(summary + (next == null ? "" : "next       " + next));
      return Main.DONE;
    }
    JsonObject json = JsonParser.parseString(summary.toJson()).getAsJsonObject();
    json.addProperty("next", next);
    JsonObject seconds = new JsonObject();
    equistim.secondsByPhase().forEach(seconds::addProperty);
    json.add("seconds", seconds);
    Memory.peak().ifPresent(bytes -> json.addProperty("peak_memory_bytes", bytes));
    terminal.result(json.toString());
    return Main.DONE;
  }

  /** The same command line under another command, with one more option unless it has that one. */
  private String again(String command, String option, String value) {
    List<String> words = new ArrayList<>(arguments.words());
    words.remove(arguments.command().label());
    words.addAll(0, List.of(System.getProperty("equistim.command", "equistim"), command));
    if (words.stream().noneMatch(word -> word.startsWith(option))) {
      words.addAll(List.of(option, value));
    }
    return Text.shell(words);
  }

  private String afterSampling(Design design, Summary summary) {
    List<Format> formats = requests.formats();
    List<String> sources = design.compileArguments();
    String first = "trace_" + arguments.number(Flag.FIRST_TRACE, 0, Long.MAX_VALUE);
    // What only slang can read, Icarus cannot.
    if (formats.contains(Format.SV)
        && new JsonPrimitive("slang")
            .equals(JsonParser.parseString(summary.toJson()).getAsJsonObject().get("reader"))) {
      return "(cd "
          + inOutput("")
          + " && verilator --binary -Wno-fatal --top-module equistim_tb tb.sv "
          + Text.shell(sources)
          + " && obj_dir/Vequistim_tb)";
    }
    if (formats.contains(Format.SV)) {
      return "(cd "
          + inOutput("")
          + " && iverilog -g2012 -s equistim_tb -o sim tb.sv "
          + (sources.isEmpty() ? "dut.sv" : Text.shell(sources))
          + " && vvp sim)";
    }
    if (formats.contains(Format.UVM) && !arguments.has(Flag.UVM_ITEM)) {
      return "verilator --binary -j 0 -Wno-fatal -DUVM_NO_DPI -I\"$UVM_HOME/src\""
          + " \"$UVM_HOME/src/uvm_pkg.sv\" -f "
          + inOutput("uvm/files.f")
          + " "
          + Text.shell(sources)
          + " --top-module equistim_uvm_top && obj_dir/Vequistim_uvm_top";
    }
    if (formats.isEmpty()) {
      return "less " + inOutput("manifest.json");
    }
    return switch (formats.get(0)) {
      case VCD -> "gtkwave " + inOutput(first + ".vcd");
      case REPORT -> "xdg-open " + inOutput("report.html");
      case UVM -> "cat " + inOutput("uvm/files.f");
      case HANDOVER -> "cat " + inOutput("handover/files.f");
      case CSV -> "less " + inOutput("traces.csv");
      case AIW -> "less " + inOutput(first + ".aiw");
      case SV, VECTORS -> "less " + inOutput("vectors.txt");
    };
  }

  private String inOutput(String file) {
    String path = arguments.path(Flag.OUT).resolve(file).toString();
    return Text.shell(path.startsWith("-") ? "./" + path : path);
  }
}
