package equistim.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar, the archive and a clone, away from this checkout. */
class PackageTest {
  @TempDir Path folder;

  @Test
  void theJarAndTheArchiveRunTheMainJob() throws IOException {
    Tools.slang();
    List<String> files =
        Tools.run(folder, Tools.ROOT.resolve("bin/package"), folder).ok().out().lines().toList();
    try (ZipFile jar = new ZipFile(files.get(0))) {
      Stream.of("META-INF/equistim/THIRD-PARTY.txt", "META-INF/LICENSE.txt", "META-INF/LGPL2.1")
          .forEach(name -> assertNotNull(jar.getEntry(name), name));
    }
    mainJob("java", "-jar", files.get(0));

    Path unpacked = Files.createDirectory(folder.resolve("with spaces"));
    Tools.run(unpacked, "tar", "-xzf", files.get(1), "--strip-components=1").ok();
    Path link =
        Files.createSymbolicLink(folder.resolve("equistim"), Path.of("with spaces/bin/equistim"));
    Set<String> before = Tools.tree(unpacked).keySet();
    mainJob(link);
    assertEquals(before, Tools.tree(unpacked).keySet(), "it writes nothing beside itself");

    String complete =
        "source \"$1\"; shift; COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); _equistim; echo"
            + " \"${COMPREPLY[*]}\"";
    List<Object> bash =
        List.of("bash", "-c", complete, "-", unpacked.resolve("completion/equistim.bash"), link);
    assertEquals("--warmup-scope\n", Tools.run(folder, bash, "sample", "--warmup-s").ok().out());
    assertEquals("sv,report\n", Tools.run(folder, bash, "sample", "--emit", "sv,re").ok().out());
  }

  @Test
  void aReadOnlyCloneBuildsElsewhere() throws IOException {
    Tools.slang();
    assumeTrue(Files.exists(Tools.ROOT.resolve(".git")), "needs a git checkout");
    Path clone = folder.resolve("a clone");
    Tools.run(folder, Tools.program("git"), "clone", "--quiet", "file://" + Tools.ROOT, clone).ok();
    Tools.run(folder, "chmod", "-R", "a-w", clone).ok();
    try {
      mainJob(
          "env",
          "XDG_CACHE_HOME=" + folder.resolve("cache"),
          Files.createSymbolicLink(folder.resolve("link"), clone.resolve("bin/equistim")));
      assertEquals("", Tools.run(clone, "git", "status", "--porcelain", "--ignored").ok().out());
    } finally {
      Tools.run(folder, "chmod", "-R", "u+w", clone).ok();
    }
  }

  @Test
  void theLauncherSetsUpSlang() throws IOException {
    Tools.slang(); // shows that it can be installed here
    Path archive =
        Path.of(
            Tools.run(folder, Tools.ROOT.resolve("bin/package"), folder)
                .ok()
                .out()
                .lines()
                .toList()
                .get(1));
    Path unpacked = Files.createDirectory(folder.resolve("with spaces"));
    Tools.run(unpacked, "tar", "-xzf", archive, "--strip-components=1").ok();
    Path programs = Files.createDirectory(folder.resolve("programs"));
    String linkAllButYosys = "IFS=:; for d in $PATH; do ln -s \"$d\"/* . ; done; rm -f ./*yosys*";
    Tools.run(programs, "bash", "-c", linkAllButYosys).ok();
    Outcome run =
        mainJob(
            "env",
            "PATH=" + programs,
            "EQUISTIM_YOSYS=",
            "XDG_CACHE_HOME=" + folder.resolve("cache"),
            unpacked.resolve("bin/equistim"));
    Tools.run(folder, "rm", "-r", programs).ok(); // JUnit would warn of each link
    assertTrue(run.err().contains("setting up pyslang"), run.err());
  }

  private Outcome mainJob(Object... command) {
    Outcome run =
        Tools.run(
                folder,
                List.of(command),
                "sample",
                Tools.FIFO,
                "--cycles",
                20,
                "--traces",
                3,
                "--focus",
                "count",
                "--cover",
                "full",
                "--engine",
                "layers")
            .ok();
    HdlSimulator.ICARUS
        .simulate(folder.resolve("equistim-out"), "tb.sv", Tools.FIFO)
        .ok()
        .says("EQUISTIM PASS 3");
    return run;
  }
}
