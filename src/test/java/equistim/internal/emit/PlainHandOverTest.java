package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainHandOverTest {
  @Test
  void aBenchWithoutUvmHandsOverTwice(@TempDir Path folder) {
    Tools.run(
            folder,
            Tools.LAUNCHER,
            "sample",
            Tools.FIFO,
            "--cycles",
            24,
            "--focus",
            "count",
            "--target",
            "full && wr_ptr == 5 && !pop",
            "--emit",
            "handover")
        .ok();
    HdlSimulator.buildWithNewVerilator(
        folder,
        "-f",
        "equistim-out/handover/files.f",
        Tools.FIFO,
        Tools.RESOURCES.resolve("rtl/plain_handover_tb.sv"));
    Path simulation = folder.resolve("obj_dir/sim");
    String log =
        Tools.run(folder, simulation, "+verilator+seed+3")
            .ok()
            .says("IN RESET found=0", "the design is in reset")
            .out();
    assertEquals(
        2, log.lines().filter("HANDED OVER found=1 count=8 wr_ptr=5"::equals).count(), log);
    Tools.run(folder, simulation, "+verilator+seed+3")
        .ok()
        .says(log.lines().filter(line -> line.startsWith("SIGNATURE")).findFirst().orElseThrow());
  }
}
