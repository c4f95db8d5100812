package equistim.internal.bus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.error.BadInputException;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Circuit;
import equistim.internal.files.Cache;
import equistim.internal.flow.Loaded;
import equistim.internal.limits.Budget;
import equistim.testing.RtlFile;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finding ports, in one design that names them in every way that we know of. */
class PortsTest {
  private static final Budget BUDGET = Budget.unlimited();
  private static final Cache CACHE = new Cache(null, warning -> {});
  private static final Modules MODULES = new Modules(CACHE, BUDGET, warning -> {});

  private static Loaded design;

  @BeforeAll
  static void read() {
    design = RtlFile.load(Tools.RESOURCES.resolve("bus/names.sv"));
  }

  @Test
  void suggestsEachBusOnceAndNotFullAxi() {
    assertEquals(
        List.of(
            "axi4-lite=slv_",
            "axi-stream=many_",
            "apb=Cfg_",
            "wishbone=wb_",
            "valid-ready=in_",
            "valid-ready=deq",
            "valid-ready=link.",
            "valid-ready=twice_",
            "valid-ready=pipe_"),
        Suggestions.of(design.circuit()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "apb; Cfg requester Cfg_PSEL Cfg_PENABLE Cfg_PWRITE Cfg_PADDR",
        "APB=CFG; Cfg requester Cfg_PSEL Cfg_PENABLE Cfg_PWRITE Cfg_PADDR",
        "wishbone=wb; wb responder o_wb_cyc o_wb_stb o_wb_data i_wb_ack i_wb_data",
        "axi4-lite=slv; slv requester slv_req_i.ar_valid slv_resp_o.ar_ready slv_req_i.ar.addr"
            + " slv_resp_o.r_valid slv_req_i.r_ready",
        "axi-stream; many[0] requester many_tvalid[0] many_tready[0] many_tdata[7:0]"
            + " / many[1] requester many_tvalid[1] many_tready[1] many_tdata[15:8]",
        "valid-ready=in_; in requester in_valid in_ready in_data {in_last, in_tag}",
        "valid-ready=in_,sideband=; in requester in_valid in_ready in_data",
        "valid-ready=deq; deq responder deqValid deqReady deqData",
        "valid-ready=link; link requester link.valid link.ready link.data",
        "valid-ready=pipe; pipe_in requester pipe_valid_i pipe_ready_o"
            + " / pipe_out responder pipe_valid_o pipe_ready_i",
        "valid-ready=full_ar; full_ar requester full_arvalid full_arready full_arlen",
        "valid-ready=twice,data=twice_dat,sideband=; twice requester twice_valid twice_ready"
            + " twice_dat",
        "valid-ready=fifo,valid=push,ready=!full,data={word, flag}; fifo requester push !full"
            + " {word, flag}",
        "valid-ready,valid=!full,ready=push; valid_ready responder !full push",
      })
  void findsThePortsAndOurSide(String option, String expected) {
    assertEquals(
        expected,
        attach(option).buses().stream()
            .map(
                bus ->
                    bus.name()
                        + " "
                        + bus.role().label()
                        + bus.ports().values().stream()
                            .map(word -> " " + word.name())
                            .collect(Collectors.joining()))
            .collect(Collectors.joining(" / ")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "axi-lite; did you mean 'axi4-lite'",
        "valid-ready; several sets of ports fit|valid-ready=in_, valid-ready=deq",
        "valid-ready=twice; cannot tell which port is data: twice_data, twice_dat|,data=twice_data",
        "valid-ready=lone; no port for ready, beside lone_valid|candidates for ready: lone_taken"
            + "|--bus valid-ready=lone,ready=lone_taken",
        "ahb-lite; no port for htrans, haddr|the design's ports fit --bus axi4-lite=slv_",
        "apb,pselect=push; no port named 'pselect'|psel, penable",
        "apb,psel=puhs; no signal named 'puhs'|did you mean 'push'",
        "apb,psel=$past(push); earlier value",
        "apb,psel=push,psel=flag; maps 'psel' twice",
        "apb,wishbone; give --bus once for each bus",
        "valid-ready,valid=push,ready=flag; 'flag' goes the wrong way to be ready",
        "apb,pready=push; 'push' goes the wrong way to be pready",
        "apb,pwrite=word; 'word' has 8 bits, but pwrite has 1|word[0:0]",
        "axi-stream,tuser=flag; cannot be shared out among 2 buses",
        "missing.sv; cannot read missing.sv",
      })
  void saysWhatIsWrongAndHowToMapIt(String option, String parts) {
    String message = assertThrows(BadInputException.class, () -> attach(option)).getMessage();
    for (String part : parts.split("\\|", -1)) {
      assertTrue(message.contains(part), message);
    }
  }

  @Test
  void refusesTheSamePortsTwice() {
    assertTrue(
        assertThrows(BadInputException.class, () -> attach("apb", "apb=cfg"))
            .getMessage()
            .contains("already the bus 'Cfg'"));
  }

  @Test
  void theDesignsOwnRulesAreAssertions() {
    Bus bus = attach("valid-ready=deq").buses().get(0);
    assertEquals(
        List.of("ASSERT deq.requester_holds_valid", "ASSERT deq.requester_holds_payload"),
        bus.checks().stream().map(check -> check.kind() + " " + check.name()).toList());
    assertFalse(bus.checks().get(0).source().contains("/"));
  }

  @Test
  void findsABusInANetlist(@TempDir Path folder) {
    Loaded netlist =
        RtlFile.load(
            Tools.write(
                folder.resolve("sink.bench"), "INPUT(valid)\nOUTPUT(ready)\nready = DFF(valid)\n"));
    assertEquals(List.of("valid-ready"), Suggestions.of(netlist.circuit()));
  }

  private static Circuit attach(String... options) {
    return design
        .with(Arrays.stream(options).map(BusOption::parse).toList(), MODULES, warning -> {})
        .circuit();
  }
}
