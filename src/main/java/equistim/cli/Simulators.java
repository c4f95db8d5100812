package equistim.cli;

import equistim.internal.files.ChildProcess;
import equistim.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The commands with which open simulators replay a testbench. */
final class Simulators {
  /**
   * A file with no time unit gets that of the bench. Stimuli obey the assumptions only, so the
   * design's assertions are no part of the comparison.
   */
  static final String VERILATOR =
      "verilator --binary -j 0 -Wno-fatal --no-assert --timescale 1ns/1ps";

  private static final List<String> ICARUS = List.of("-g2012", "-s", "equistim_tb");
  private static final int TRIAL_SECONDS = 10;

  private Simulators() {}

  /**
   * What to run in the output folder. Icarus starts faster and knows x, but reads only a part of
   * SystemVerilog, so it is named for RTL only if it has just compiled that.
   *
   * @param sources the design's compile arguments; none for a netlist
   */
  static String replay(Path folder, List<String> sources) {
    if (sources.isEmpty() || icarusCompiles(folder, sources)) {
      return "iverilog "
          + Text.shell(ICARUS)
          + " -o sim tb.sv "
          + (sources.isEmpty() ? "dut.sv" : Text.shell(sources))
          + " && vvp sim";
    }
    // The bench comes last, since it may use types of the design's packages.
    return VERILATOR
        + " --top-module equistim_tb "
        + Text.shell(sources)
        + " tb.sv && obj_dir/Vequistim_tb";
  }

  private static boolean icarusCompiles(Path folder, List<String> sources) {
    Optional<Path> program = ChildProcess.onPath("iverilog");
    if (program.isEmpty()) {
      return false;
    }
    try {
      Path compiled = Files.createTempFile("equistim", ".vvp");
      List<String> command = new ArrayList<>(List.of(program.get().toString()));
      command.addAll(ICARUS);
      command.addAll(List.of("-o", compiled.toString(), "tb.sv"));
      command.addAll(sources);
      try {
        return succeeds(new ProcessBuilder(command).directory(folder.toFile()));
      } finally {
        Files.deleteIfExists(compiled);
      }
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean succeeds(ProcessBuilder command) throws IOException {
    Process process =
        command.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    try {
      process.getOutputStream().close();
      return process.waitFor(TRIAL_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
