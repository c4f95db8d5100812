package equistim.internal.rtl.elaborate;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.internal.files.AtExit;
import equistim.internal.files.ChildProcess;
import equistim.internal.files.Installer;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * slang, by way of its Python package. The slang that is built into Yosys will not do: its tree has
 * no source lines, and its netlist is a synthesiser's reading.
 */
public record Slang(Path python) {
  private static final String VARIABLE = "EQUISTIM_SLANG";
  private static final String PROBE =
      "import pyslang, sys; sys.exit(pyslang.__version__.split('.')[0] != '12')";
  private static final List<String> SCRIPTS =
      List.of(
          "__main__",
          "compiling",
          "expressions",
          "hierarchy",
          "ports",
          "primitives",
          "properties",
          "pruning",
          "statements",
          "tables");

  /**
   * The Python that {@code EQUISTIM_SLANG} names, the launcher's own, or one on PATH with slang.
   */
  public static Optional<Slang> locate(Budget budget, Consumer<String> notes) {
    String named = System.getenv(VARIABLE);
    if (named != null && !named.isEmpty()) {
      return Optional.of(
          ChildProcess.named(named)
              .filter(python -> hasSlang(python, budget))
              .map(Slang::new)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          VARIABLE + "=" + named + " is not a Python that has pyslang 12")));
    }
    Installer own = new Installer("slang", "python");
    return own.ready()
        .or(() -> ChildProcess.onPath("python3").filter(python -> hasSlang(python, budget)))
        .or(() -> own.install("setting up pyslang from PyPI, to read Verilog,", budget, notes))
        .map(Slang::new);
  }

  /** Takes a request, and returns the tree or a refusal, all as JSON. */
  String run(String request, String blamed, Budget budget) {
    try {
      Path folder = Files.createTempDirectory("equistim-slang");
      try (AtExit cleanUp = new AtExit(() -> Io.deleteTree(folder))) {
        for (String script : SCRIPTS) {
          Files.writeString(
              folder.resolve(script + ".py"),
              Io.resource("/equistim/slang_tree/" + script + ".py"));
        }
        Files.writeString(folder.resolve("request.json"), request);
        Path log = folder.resolve("log");
        int status =
            ChildProcess.run(
                List.of(python.toString(), "-B", ".", "request.json", "tree.json"),
                folder,
                log,
                budget);
        if (!Files.exists(folder.resolve("tree.json"))) {
          List<String> lines = new String(Io.read(log), UTF_8).lines().toList();
          throw new BadInputException(
              blamed
                  + ": slang stopped "
                  + (lines.isEmpty()
                      ? "with status " + status + ", and gave no reason"
                      : "on this design: "
                          + Text.printable(
                              String.join(
                                  " ",
                                  lines.subList(Math.max(0, lines.size() - 4), lines.size())))));
        }
        return Files.readString(folder.resolve("tree.json"));
      }
    } catch (IOException e) {
      throw Io.failure("run " + python + " in", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  private static boolean hasSlang(Path python, Budget budget) {
    return ChildProcess.succeeds(List.of(python.toString(), "-c", PROBE), budget);
  }
}
