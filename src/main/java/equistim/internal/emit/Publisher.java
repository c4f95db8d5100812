package equistim.internal.emit;

import com.google.gson.JsonObject;
import equistim.internal.close.Closed;
import equistim.internal.files.Io;
import equistim.internal.files.Version;
import equistim.internal.flow.Audit;
import equistim.internal.flow.Draws;
import equistim.internal.flow.Facts;
import equistim.internal.flow.Invocation;
import equistim.internal.limits.Budget;
import equistim.internal.report.CoverageReport;
import equistim.internal.text.Json;
import equistim.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fills an output folder, and commits it with its manifest. */
public final class Publisher {
  private static final int MANIFEST_FORMAT = 1;

  /** The default of Slurm's MaxArraySize. */
  private static final int USUAL_ARRAY_TASKS = 1001;

  /**
   * Where a run's files go.
   *
   * @param options those that choose and shape the files
   */
  public record Destination(
      Path folder, @Nullable Path templates, Invocation options, String designHash) {}

  private final Run run;
  private final Destination destination;
  private final Budget budget;
  private final Consumer<String> warnings;
  private final Facts facts;

  public Publisher(Run run, Destination destination, Budget budget, Consumer<String> warnings) {
    this.run = run;
    this.destination = destination;
    this.budget = budget;
    this.warnings = warnings;
    facts = Facts.of(run.task(), run.compiled());
    Emitters.check(run.uvm(), run.task().circuit());
  }

  public Facts traces(List<String> kinds) {
    try (OutputFolder folder = new OutputFolder(destination.folder)) {
      Emitters.Findings findings = emit(kinds, folder);
      facts.line("drawn", selection() + ", each checked by simulation");
      findings
          .spread()
          .ifPresent(
              figures -> {
                facts.json.add("spread", figures.toJson());
                facts.line("spread", figures.spelled(run.draws().count()));
              });
      Audit.describe(findings.failures(), facts);
      return commit(folder);
    }
  }

  public Facts closure(Closed closed, List<String> kinds) {
    try (OutputFolder folder = new OutputFolder(destination.folder)) {
      List<Audit.Failure> failures =
          closed.runs().isEmpty()
              ? List.of()
              : emit(kinds.stream().filter(kind -> !kind.equals("report")).toList(), folder)
                  .failures();
      closed.describe(facts, destination.designHash);
      facts.line(
          "found",
          Text.count(closed.runs().size(), "trace")
              + ", the most useful first, each checked by simulation");
      Audit.describe(failures, facts);
      if (kinds.contains("report")) {
        new Context(run, folder, this::templates, budget)
            .write(
                "report.html",
                "coverage.html.ftl",
                Map.of(
                    "coverage",
                    CoverageReport.variables(
                        closed, run.draws(), facts, kinds.contains("vcd"), budget)));
      }
      return commit(folder);
    } catch (IOException e) {
      throw Io.failure("write to", destination.folder, e);
    }
  }

  private Emitters.Findings emit(List<String> kinds, OutputFolder folder) {
    if (run.task().opening().deposits() && kinds.contains("sv")) {
      warnings.accept(
          "no inputs lead to this start, so tb.sv writes the registers by their hierarchical names;"
              + " a simulator that enforces always_ff may refuse that");
    }
    if (kinds.contains("uvm") || kinds.contains("handover")) {
      Probe.advise(run.task().circuit(), run.uvm(), warnings);
    }
    return Emitters.emit(run, kinds, folder, this::templates, budget, warnings);
  }

  public Facts slurmArray(int shards) {
    long each = (run.draws().count() - 1) / shards + 1;
    return array(
        "array.sbatch.ftl",
        (run.draws().count() - 1) / each + 1,
        selection(),
        options().command("--traces", "--first-trace"),
        Map.of("traces_each", each));
  }

  /** An array for goals that are only listed so far. Its manifest tells the shards what is seen. */
  public Facts slurmArray(Closed listed, int shards, Invocation limit) {
    listed.describe(facts, destination.designHash);
    long holes = listed.outcomes().stream().filter(o -> o.status() == Closed.Status.OPEN).count();
    return array(
        "close.sbatch.ftl",
        Math.max(1, Math.min(shards, holes)),
        Text.count(holes, "hole"),
        run.request()
            .plus(destination.options)
            .plus(limit)
            .set("--seed", run.draws().seed())
            .commandTo("close", "--seen", "--shard"),
        Map.of());
  }

  private Facts array(
      String template, long tasks, String work, String command, Map<String, Object> more) {
    if (tasks > USUAL_ARRAY_TASKS) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "the array has %,d tasks, and sbatch refuses more than %,d unless the cluster has"
                  + " raised MaxArraySize; see 'scontrol show config', or give a smaller --slurm",
              tasks,
              USUAL_ARRAY_TASKS));
    }
    try (OutputFolder folder = new OutputFolder(destination.folder)) {
      Map<String, Object> slurm = new HashMap<>(more);
      slurm.put("shards", tasks);
      slurm.put("command", Text.shell(Invocation.self()) + " " + command);
      slurm.put("working_folder", Text.shell(Path.of("").toAbsolutePath().toString()));
      slurm.put("folder", Text.shell(folder.path().toAbsolutePath().normalize().toString()));
      new Context(run, folder, this::templates, budget)
          .write("array.sbatch", template, Map.of("slurm", slurm));
      facts.json.addProperty("shards", tasks);
      facts.line("planned", work + ", in " + Text.count(tasks, "shard"));
      return commit(folder);
    } catch (IOException e) {
      throw Io.failure("write to", destination.folder, e);
    }
  }

  private Templates templates() {
    return new Templates(destination.templates, warnings);
  }

  private String selection() {
    return Text.count(run.draws().count(), "trace")
        + " from number "
        + run.draws().first()
        + ", seed "
        + run.draws().seed();
  }

  private Invocation options() {
    Draws draws = run.draws();
    return run.request()
        .plus(destination.options)
        .set("--traces", draws.count())
        .set("--first-trace", draws.first())
        .set("--seed", draws.seed())
        .set("--recover", draws.recovery().name().toLowerCase(Locale.ROOT));
  }

  private Facts commit(OutputFolder folder) {
    facts.json.addProperty("seed", run.draws().seed());
    facts.json.addProperty("first_trace", run.draws().first());
    facts.json.addProperty("traces", run.draws().count());
    JsonObject manifest = new JsonObject();
    manifest.addProperty("tool", "equistim");
    manifest.addProperty("format", MANIFEST_FORMAT);
    manifest.addProperty("version", Version.NUMBER);
    manifest.addProperty("seed", run.draws().seed());
    manifest.addProperty("design_hash", destination.designHash);
    manifest.add("options", options().toJson());
    manifest.add("summary", facts.json.deepCopy());
    budget.check();
    folder.commit(manifest, warnings);
    facts.json.addProperty("out", folder.path().toString());
    facts.json.add("files", Json.strings(folder.files()));
    facts.line(
        "wrote",
        folder.path()
            + ": "
            + String.join(
                ", ",
                folder.files().stream()
                    .map(name -> name.replaceFirst("/.*", "/"))
                    .distinct()
                    .toList()));
    return facts;
  }
}
