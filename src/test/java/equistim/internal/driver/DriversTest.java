package equistim.internal.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;

import equistim.cli.Cli;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What the models of drivers let a trace be, against counts that are worked out apart from them.
 */
class DriversTest {
  private static final Path TIMER = Tools.ROOT.resolve("examples/bus/apb_timer.sv");
  private static final Path THREE = Tools.RESOURCES.resolve("uvm/three_buses.sv");
  private static final int CYCLES = 14;

  @TempDir static Path folder;

  /** With only reads, the timer never waits, so an item lasts two cycles and its linger. */
  @ParameterizedTest
  @CsvSource({"0, 0, 0, 0", "1, 0, 0, 1", "2, 1, 0, 3", "0, 2, 2, 1"})
  void theTracesAreTheSchedulesOfItems(int before, int after, int linger, int startup) {
    String option =
        "apb,before=%d,after=%d,linger=%d,startup=%d".formatted(before, after, linger, startup);
    assertEquals(
        Long.toString(schedules(startup + before, 2 + linger + after + before)),
        run("count", TIMER, "--observe psel,penable --assume !pwrite --json --driver " + option)
            .ok()
            .count());
  }

  /** Status 1 is a proof that no trace meets the goal. */
  @ParameterizedTest
  @CsvSource({
    "rest=hold, --target=!psel&&paddr==3, 0",
    "rest=zero, --target=!psel&&paddr==3, 1",
    "rest=hold, --cover=penable&&!$stable(paddr), 1",
    "rest=hold, --cover=!pwrite&&!$stable(pwdata), 1"
  })
  void aPayloadChangesOnlyAsTheDriverChangesIt(String rest, String goal, int status) {
    run("count", TIMER, "--observe psel " + goal + " --driver apb," + rest).expect(status);
  }

  /** The checkers of the buses are written apart from the models, and must take nothing away. */
  @Test
  void theModelsKeepTheProtocols() {
    String drivers =
        "--observe in_valid,wb_stb,s_awvalid,s_wvalid,s_arvalid --json --driver valid-ready=in"
            + " --driver wishbone=wb --driver axi4-lite=s";
    assertEquals(
        run("count", THREE, drivers).ok().count(),
        run("count", THREE, drivers + " --bus valid-ready=in --bus wishbone=wb --bus axi4-lite=s")
            .ok()
            .count());
  }

  /** An item is a number of cycles from 1 to 3, for which a pin is high; one low cycle follows. */
  @Test
  void aUsersModelHasFieldsThatAreNoPinsAndItsTracesReplay() {
    Path design =
        Tools.write(
            folder.resolve("sink.sv"),
            """
            module sink (input logic clk, rst, go, output logic seen);
              always_ff @(posedge clk) seen <= !rst && go;
            endmodule
            """);
    Path model =
        Tools.write(
            folder.resolve("pulse.sv"),
            """
            module pulse (input logic clk, rst, start, input logic [1:0] item_length,
                          output logic go, busy, legal);
              logic [1:0] left;
              always_ff @(posedge clk) left <= rst ? 0 : start ? item_length - 1 : left - busy;
              assign busy = left != 0, go = start || busy, legal = !start || item_length != 0;
            endmodule
            """);
    long runs = 0;
    for (int pins = 0; pins < 1 << (CYCLES + 1); pins += 2) {
      runs += (pins & pins >> 1 & pins >> 2 & pins >> 3) == 0 ? 1 : 0;
    }
    List<Object> driver = List.of("--driver", model + ",after=1");
    assertEquals(
        Long.toString(runs), run("count", design, "--observe go --json", driver).ok().count());
    Path out = folder.resolve("pulses");
    run(
            "sample",
            design,
            "--observe go --traces 9 --emit sv,uvm --uvm-item pulse_item --uvm-map item_length=n",
            driver,
            "--out",
            out)
        .ok();
    HdlSimulator.ICARUS.simulate(out, design, "tb.sv").ok().says("EQUISTIM PASS 9");
    Path item =
        Tools.write(
            folder.resolve("item.sv"),
            "class pulse_item extends uvm_pkg::uvm_sequence_item; int n;"
                + " function new(string name = \"\"); endfunction"
                + " typedef uvm_pkg::uvm_object_registry #(pulse_item) type_id; endclass");
    HdlSimulator.elaborateWithUvm("--single-unit", design, item, "-f", out.resolve("uvm/files.f"))
        .ok();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --driver ahb                                       | there is no model named 'ahb'
          --driver apb,before=x                              | before takes 0 to 63 cycles
          --driver apb,rest=one                              | rest takes hold or zero
          --driver apb,befor=1                               | no port named 'befor'
          --driver wishbone                                  | --driver wishbone: found no port
          --driver apb --driver apb                          | already has the driver
          --driver apb --uvm-item t --uvm-map psel=s         | 'psel' is no field of an item
          --driver apb --uvm-item t --uvm-map paddr=         | leaves out paddr
          --driver apb --uvm-item t --uvm-sequencer a,b      | give one for each --driver
          --uvm-item t --uvm-map psel=,penable=              | as in --driver apb
          --bus apb --uvm-item t --uvm-map psel=,penable=    | as in --driver apb
          --uvm-item t --uvm-sequencer a                     | need --uvm-pins, or --driver
          --uvm-pins a;b                                     | --uvm-pins takes a SystemVerilog name
          --uvm-pins pw=top.bus                              | no interface has the input 'psel'
          --uvm-pins top.bus --uvm-item t                    | sends no item
          --uvm-pins top.bus --uvm-moment soon               | takes edge, inactive or a number
          """)
  void mistakesAreRefused(String options, String message) {
    run("sample", TIMER, "--observe lock --emit uvm " + options, "--out", folder.resolve("no"))
        .refused(2, message);
  }

  @Test
  void anInputWithoutADriverOrAFieldMustBeFixed() {
    run("count", THREE, "--driver valid-ready=in").refused(2, "no --driver drives wb_cyc");
    run(
            "sample",
            TIMER,
            "--observe lock --emit uvm --uvm-item t --uvm-map paddr= --assume paddr==1",
            "--out",
            folder.resolve("tied"))
        .ok();
  }

  /** The sets of starts from cycle {@code first} on that are at least {@code gap} apart. */
  private static long schedules(int first, int gap) {
    return first > CYCLES ? 1 : schedules(first + 1, gap) + schedules(first + gap, gap);
  }

  private static Outcome run(String command, Path design, String options, Object... more) {
    return Cli.run(
        List.of(command, design, "--cycles", CYCLES, "--cache", folder.resolve("cache")),
        List.of(options.split(" ", -1)),
        List.of(more));
  }
}
