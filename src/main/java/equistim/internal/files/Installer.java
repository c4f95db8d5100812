package equistim.internal.files;

import equistim.internal.limits.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A tool that the launcher can set up in a folder of its own. It names the script and the folder in
 * the properties {@code equistim.TOOL.installer} and {@code equistim.TOOL.folder}.
 *
 * @param program its name among the programs of that folder's Python
 */
public record Installer(String tool, String program) {
  /** The program, if it has been set up. */
  public Optional<Path> ready() {
    return property("folder")
        .filter(folder -> Files.exists(folder.resolve("ready")))
        .map(folder -> folder.resolve("python/bin").resolve(program));
  }

  /** Sets it up now. Empty where there is no launcher; or, with a note, where that fails. */
  public Optional<Path> install(String announcement, Budget budget, Consumer<String> notes) {
    Path script = property("installer").orElse(null);
    Path home = property("folder").orElse(null);
    if (script == null || home == null) {
      return Optional.empty();
    }
    notes.accept(announcement + " in " + home + ", once");
    budget.progress().enter("install");
    try {
      Path log = Files.createDirectories(home).resolve("install.log");
      if (ChildProcess.run(List.of(script.toString(), home.toString()), home, log, budget) != 0) {
        notes.accept("setting up " + tool + " failed; see " + log);
      }
    } catch (IOException e) {
      notes.accept(Io.failure("set up " + tool + " in", home, e).getMessage());
    }
    return ready();
  }

  private Optional<Path> property(String name) {
    return Optional.ofNullable(System.getProperty("equistim." + tool + "." + name)).map(Path::of);
  }
}
