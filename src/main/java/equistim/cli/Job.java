package equistim.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import equistim.Closure;
import equistim.Count;
import equistim.Design;
import equistim.Equistim;
import equistim.Goals;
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
        case CLOSE -> close(equistim);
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
    int shards = requests.shards();
    Design design = equistim.load(requests.design());
    design.check(output);
    TraceSpace space = design.compile(scenario);
    if (space.count().isZero()) {
      return noTrace(equistim, space.count());
    }
    NextStep next = new NextStep(arguments, requests.formats());
    if (shards > 0) {
      return print(equistim, space.writeSlurmArray(selection, output, shards), next.submit());
    }
    Summary summary = space.write(selection, output);
    return print(equistim, summary, next.afterSampling(design, summary));
  }

  private int close(Equistim equistim) {
    long start = System.nanoTime();
    Scenario scenario = requests.scenario();
    Goals goals = requests.goals();
    Output output = requests.output();
    int shards = requests.shards();
    Design design = equistim.load(requests.design());
    design.check(output);
    NextStep next = new NextStep(arguments, requests.formats());
    if (shards > 0) {
      arguments.duration(Flag.TIME_LIMIT).ifPresent(goals::searchFor);
      return print(
          equistim, design.writeSlurmArray(scenario, goals, output, shards), next.submit());
    }
    // The rest of the time is for writing.
    arguments
        .duration(Flag.TIME_LIMIT)
        .ifPresent(
            limit ->
                goals.searchFor(
                    limit.minus(limit.dividedBy(10)).minusNanos(System.nanoTime() - start)));
    Closure closure = design.close(scenario, goals);
    Summary summary = closure.write(output);
    return print(
        equistim, summary, closure.size() == 0 ? null : next.afterSampling(design, summary));
  }

  private int noTrace(Equistim equistim, Count count) {
    terminal.message("error: " + count.explanation().orElseThrow());
    print(equistim, count.summary(), null);
    return Main.NO_TRACE;
  }

  private int print(Equistim equistim, Summary summary, @Nullable String next) {
    int status =
        arguments.has(Flag.FAIL_ON_ASSERTION) && !summary.failures().isEmpty()
            ? Main.ASSERTION
            : Main.DONE;
    if (!arguments.has(Flag.JSON)) {
      terminal.result(summary + (next == null ? "" : "next       " + next));
      return status;
    }
    JsonObject json = JsonParser.parseString(summary.toJson()).getAsJsonObject();
    json.addProperty("next", next);
    JsonObject seconds = new JsonObject();
    equistim.secondsByPhase().forEach(seconds::addProperty);
    json.add("seconds", seconds);
    Memory.peak().ifPresent(bytes -> json.addProperty("peak_memory_bytes", bytes));
    terminal.result(json.toString());
    return status;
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
}
