package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import equistim.cli.Cli;
import equistim.internal.files.Io;
import equistim.internal.files.Version;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFolderTest {
  @TempDir Path folder;

  @Test
  void theManifestRecordsTheRun() {
    sample("--seed", -7, "--traces", 2).ok();
    JsonObject manifest =
        JsonParser.parseString(Tools.read(folder.resolve("manifest.json"))).getAsJsonObject();
    assertEquals(Version.NUMBER, manifest.get("version").getAsString());
    assertEquals(-7, manifest.get("seed").getAsLong());
    assertEquals("2", manifest.getAsJsonObject("options").get("traces").getAsString());
    assertEquals("7", manifest.getAsJsonObject("summary").get("count").getAsString());
    assertEquals(
        HexFormat.of().formatHex(Io.sha256().digest(Io.read(Tools.PAPER))),
        manifest.get("design_hash").getAsString());
  }

  @Test
  void aLaterRunReplacesOnlyWhatItWrites() {
    Tools.write(folder.resolve("notes.txt"), "mine");
    sample("--traces", 3).ok();
    sample("--emit", "csv").ok().says("also holds files from an earlier run");
    sample("--seed", 2).ok();
    assertEquals(
        Set.of(
            "dut.sv",
            "manifest.json",
            "notes.txt",
            "tb.sv",
            "trace_0.vcd",
            "trace_1.vcd",
            "trace_2.vcd",
            "traces.csv",
            "vectors.txt"),
        Tools.tree(folder).keySet());
  }

  @ParameterizedTest
  @ValueSource(strings = {"tb.sv", "manifest.json"})
  void aUsersOwnFileIsNeverReplaced(String name) {
    Tools.write(folder.resolve(name), "mine");
    sample().refused(2, name, "no record of writing it");
    assertEquals(Map.of(name, "mine"), Tools.tree(folder));
  }

  @Test
  void aRunThatFailsMidwayChangesNothing(@TempDir Path templates) {
    sample("--traces", 5).ok();
    Map<String, String> before = Tools.tree(folder);
    Tools.write(templates.resolve("trace.vcd.ftl"), "<#if trace.number == 3>${boom}</#if>");
    sample("--traces", 5, "--seed", 2, "--templates", templates).refused(2, "boom");
    sample("--traces", 1_000_000_000, "--emit", "csv", "--time-limit", 0.3)
        .refused(3, "time limit", "phase");
    assertEquals(before, Tools.tree(folder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "HUP"})
  void anInterruptedRunChangesNothing(String signal) throws Exception {
    sample().ok();
    Map<String, String> before = Tools.tree(folder);
    Process process =
        new ProcessBuilder(
                Tools.flatten(
                    Tools.LAUNCHER,
                    "sample",
                    Tools.PAPER,
                    "--cycles",
                    4,
                    "--traces",
                    1_000_000_000,
                    "--out",
                    folder,
                    "--time-limit",
                    120))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    while (process.isAlive() && Tools.tree(folder).size() < before.size() + 5) {
      Thread.sleep(20);
    }
    Tools.run(folder, "sh", "-c", "kill -s " + signal + " " + process.pid()).ok();
    assertTrue(process.waitFor() > 128);
    assertEquals(before, Tools.tree(folder));
  }

  private Outcome sample(Object... options) {
    return Cli.run("sample", Tools.PAPER, "--cycles", 4, "--out", folder, List.of(options));
  }
}
