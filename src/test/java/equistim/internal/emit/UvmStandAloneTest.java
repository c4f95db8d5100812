package equistim.internal.emit;

import equistim.cli.Cli;
import org.junit.jupiter.params.provider.CsvSource;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import java.util.function.ToIntFunction;
import equistim.testing.Tools;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

/** The generated environment, under the real UVM library. */
class UvmStandAloneTest {
  @TempDir Path folder;

  @Test
  void passesAndFailsOnAChangedDesign() {
    Tools.installed("verilator");
    Tools.run(folder, Tools.ROOT.resolve("examples/fifo/run"), "--emit", "uvm", "--traces", 12, "--first-trace", 5, "--out", "my out").ok();
    // A build takes minutes, so the changes are switched on at run time.
    Tools.write(folder.resolve("changed.sv"), Tools.read(Tools.FIFO)
        .replace("= mem[rd_ptr]", "= mem[rd_ptr] ^ 32'($test$plusargs(\"bad_output\"))")
        .replace("count - 1'b1", "count - 1'b1 - 4'($test$plusargs(\"bad_register\"))"));
    Tools.run(folder, Tools.ROOT.resolve("bin/verilate-uvm"), "-f", "my out/uvm/files.f", "changed.sv", "--top-module", "equistim_uvm_top").ok();
    Path simulation = folder.resolve("obj_dir/sim");
    Tools.run(folder, simulation).ok().says("played 12 trace(s)", "EQUISTIM PASS 780 cycle(s)", "UVM_ERROR :    0");
    Tools.run(folder, simulation, "+equistim_trace=14").ok().says("playing trace 14", "EQUISTIM PASS 65 cycle(s)");
    Tools.run(folder, simulation, "+equistim_trace=4").says("there is no trace 4");
    assertNotEquals(0, Tools.run(folder, simulation, "+bad_output").says("signal data_out", "EQUISTIM FAIL").status());
    assertNotEquals(0, Tools.run(folder, simulation, "+bad_register").says("signal count", "EQUISTIM FAIL").status());
  }

  @Test
  void slangElaboratesItForRtlAndForNetlists() {
    Path uvm = Path.of(Tools.installed("uvm/src"));
    Path awkward = Tools.write(folder.resolve("1 odd-name.aag"), TestbenchTest.AWKWARD);
    Path names = Tools.RESOURCES.resolve("rtl/names.sv");
    for (List<Object> design : List.of(List.<Object>of(awkward), List.<Object>of(names, "--focus", "state"))) {
      Cli.run("sample", design, "--cycles", 4, "--traces", 3, "--emit", "uvm,sv", "--out", folder.resolve("out")).ok();
      Tools.python("elaborate.py", "--timescale", "1ns/1ps", "-Wnone", "-I", uvm, uvm.resolve("uvm_pkg.sv"), "-f", folder.resolve("out/uvm/files.f"),
          folder.resolve("out/tb.sv"), design.contains(names) ? List.of(names) : List.of()).ok();
    }
  }

  @Test
  void theCodeDoesNotGrowWithTheTraces() {
    ToIntFunction<Integer> size = traces -> {
      Cli.run("sample", Tools.PAPER, "--cycles", 4, "--traces", traces, "--emit", "uvm", "--out", folder).ok();
      return Tools.tree(folder.resolve("uvm")).entrySet().stream().filter(file -> file.getKey().contains(".sv")).mapToInt(file -> file.getValue().length()).sum();
    };
    assertEquals(size.applyAsInt(1) + "000".length(), size.applyAsInt(5000));
  }

  @ParameterizedTest
  @CsvSource(delimiter = '|', textBlock = """
      --uvm-item=a;b                  | --uvm-item takes a SystemVerilog name
      --uvm-map=go=x                  | need --uvm-item
      --uvm-item=t --uvm-map=gone=x   | did you mean 'go'
      --uvm-item=t --uvm-map=go=f(1)  | --uvm-map takes
      """)
  void optionsStayNames(String options, String message) {
    Cli.run("sample", Tools.PAPER, "--cycles", 4, "--emit", "uvm", "--out", folder, List.of(options.split(" ", -1))).refused(2, message);
  }
}
