package equistim.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that the manual shows, run as they stand. */
class ManualTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```");

  @TempDir Path folder;

  /** The tests of the UVM code run the commands that take minutes; bin/verify is what runs this. */
  @ParameterizedTest
  @CsvSource({"README.md, EQUISTIM PASS 100", "docs/tutorial.md, EQUISTIM PASS 20"})
  void theCommandsWork(String page, String expected) {
    Stream.of("yosys", "iverilog").forEach(Tools::program);
    Tools.run(folder, "ln", "-s", Tools.ROOT.resolve("bin"), Tools.ROOT.resolve("examples"), ".")
        .ok();
    String script =
        BLOCK
            .matcher(Tools.read(Tools.ROOT.resolve(page)))
            .results()
            .flatMap(block -> block.group(1).lines())
            .filter(line -> !line.matches("(bin/verify|verilate-uvm|.*examples/handover/run)\\b.*"))
            .collect(Collectors.joining("\n"));
    Tools.run(
            folder,
            Map.of("TMPDIR", folder.toString()),
            "bash",
            "-euc",
            "trap 'rm \"$TMPDIR\"/{bin,examples}' EXIT\n" + script)
        .ok()
        .says(expected);
  }

  @Test
  void theReferencesLackNothing() {
    String options = Tools.read(Tools.ROOT.resolve("docs/options.md"));
    Arrays.stream(Flag.values())
        .forEach(flag -> assertTrue(options.contains("`" + flag.spelling), flag.spelling));
    String templates = Tools.read(Tools.ROOT.resolve("docs/templates.md"));
    Tools.tree(Tools.ROOT.resolve("templates"))
        .keySet()
        .forEach(name -> assertTrue(templates.contains(name.replace("uvm/", "")), name));
  }
}
