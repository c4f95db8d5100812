package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.cli.Cli;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What can be checked of the UVM code without a simulator. */
class UvmCodeTest {
  @TempDir Path folder;

  @Test
  void slangElaboratesItForRtlAndForNetlists() {
    Path awkward = Tools.write(folder.resolve("1 odd-name.aag"), TestbenchTest.AWKWARD);
    Path names = Tools.RESOURCES.resolve("rtl/names.sv");
    for (List<Object> design :
        List.of(List.<Object>of(awkward), List.<Object>of(names, "--focus", "state"))) {
      Cli.run(
              "sample",
              design,
              "--cycles",
              4,
              "--traces",
              3,
              "--emit",
              "uvm,sv",
              "--out",
              folder.resolve("out"))
          .ok();
      HdlSimulator.elaborateWithUvm(
              "-f",
              folder.resolve("out/uvm/files.f"),
              folder.resolve("out/tb.sv"),
              design.contains(names) ? List.of(names) : List.of())
          .ok();
    }
  }

  @Test
  void theCodeDoesNotGrowWithTheTraces() {
    ToIntFunction<Integer> size =
        traces -> {
          Cli.run(
                  "sample",
                  Tools.PAPER,
                  "--cycles",
                  4,
                  "--traces",
                  traces,
                  "--emit",
                  "uvm",
                  "--out",
                  folder)
              .ok();
          return Tools.tree(folder.resolve("uvm")).entrySet().stream()
              .filter(file -> file.getKey().contains(".sv"))
              .mapToInt(file -> file.getValue().length())
              .sum();
        };
    assertEquals(size.applyAsInt(1) + "000".length(), size.applyAsInt(5000));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --uvm-item=a;b                  | --uvm-item takes a SystemVerilog name
          --uvm-map=go=x                  | need --uvm-item
          --uvm-item=t --uvm-map=goo=x    | did you mean 'go'
          --uvm-item=t --uvm-map=go=f(1)  | --uvm-map takes
          """)
  void optionsStayNames(String options, String message) {
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            4,
            "--emit",
            "uvm",
            "--out",
            folder,
            List.of(options.split(" ", -1)))
        .refused(2, message);
  }
}
