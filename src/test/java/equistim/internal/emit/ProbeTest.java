package equistim.internal.emit;

import static equistim.internal.emit.ReplayTest.DESIGNS;
import static org.junit.jupiter.api.Assertions.assertFalse;

import equistim.cli.Cli;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where the probe is bound, and what it can follow. */
class ProbeTest {
  private static final Path WRAPPED = DESIGNS.resolve("wrapped.sv");
  private static final Path PACKING = DESIGNS.resolve("packing.sv");

  @TempDir Path folder;

  @Test
  void aBenchWithoutTheWrapperHandsOver() {
    List<Object> options = List.of("--cycles", 16, "--emit", "handover");
    Cli.run(
            "sample",
            WRAPPED,
            options,
            "--top",
            "top",
            "--uvm-probe",
            "c",
            "--out",
            folder.resolve("core"))
        .ok();
    Cli.run(
            "sample",
            PACKING,
            options,
            "--uvm-probe",
            "u",
            "--focus",
            "u.writes",
            "--target",
            "u.writes == 11 && !write",
            "--out",
            folder.resolve("store"))
        .ok()
        .says("the probe in 'u' cannot see spare, outside");
    Tools.run(
            folder,
            HdlSimulator.buildWithNewVerilator(
                folder,
                List.of("-f", "core/handover/files.f", "-f", "store/handover/files.f"),
                List.of(
                    WRAPPED,
                    PACKING,
                    DESIGNS.resolve("owners_tb.sv"),
                    "--top-module",
                    "owners_tb")))
        .ok()
        .says("CORE found=1", "STORE found=1 writes=11");
  }

  @Test
  void aWrapperGetsAHintAndAWrongInstanceAnError() {
    List<Object> command =
        List.of("sample", WRAPPED, "--top", "top", "--cycles", 4, "--emit", "uvm", "--out", folder);
    Cli.run(command).ok().says("give --uvm-probe c");
    assertFalse(Cli.run(command, "--uvm-probe", "c").ok().err().contains("probe"));
    Cli.run(command, "--uvm-probe", "core").refused(2, "there is no instance named 'core'");
    Cli.run(command, "--uvm-probe", "c:a b").refused(2, "name for the clock");
  }

  @Test
  void severalClocksHaveStoredTracesOnly() {
    Path design = DESIGNS.resolve("clocks.v");
    List<Object> command =
        List.of("sample", design, ReplayTest.TWO_CLOCKS, "--cycles", 4, "--out", folder);
    Cli.run(command, "--emit", "handover").refused(2, "needs a design with one clock");
    Cli.run(command, "--emit", "uvm").ok();
    HdlSimulator.elaborateWithUvm("-f", folder.resolve("uvm/files.f"), design).ok();
  }

  @Test
  void slangElaboratesTheBenchesOfCompoundPorts() {
    Path design = DESIGNS.resolve("ports.sv");
    Cli.run(
            "sample",
            design,
            "--cycles",
            4,
            "--reset",
            "b.rst=1",
            "--focus",
            "drives",
            "--emit",
            "uvm,sv",
            "--out",
            folder)
        .ok();
    HdlSimulator.elaborateWithUvm(
            design, "-f", folder.resolve("uvm/files.f"), folder.resolve("tb.sv"))
        .ok();
  }
}
